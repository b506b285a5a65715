using Rspd.Device.Storage;

namespace Rspd.Device.Mavlink.Monitoring;

/// <summary>Notes why a flight first left its plan, and any breach of the fence. What follows from the first cause does not replace it.</summary>
internal sealed class Interruption(Autopilot autopilot, TripNotes notes)
{
    // The reports of one trouble come in no fixed order, and its first warning may come well before the failsafe.
    private static readonly TimeSpan SettlingTime = TimeSpan.FromSeconds(3);
    private static readonly TimeSpan WarningLead = TimeSpan.FromSeconds(15);

    private TimeSpan? _beganAt;
    private Trouble _worst;
    private ushort? _breachCount;

    /// <summary>Each explains more than those before it.</summary>
    private enum Trouble
    {
        None,
        Pilot,
        Rejoined,
        Failsafe,
        NoFix,
        Breach,
    }

    /// <summary>Warnings from before this are not about the flight.</summary>
    public TimeSpan StartedAt { get; private set; } = autopilot.Now;

    /// <summary>The first warning that may explain what happened at a time, in brackets after a space. Empty if there is none.</summary>
    public string WarningAbout(TimeSpan time) =>
        autopilot.Warnings.FirstSince(time - WarningLead > StartedAt ? time - WarningLead : StartedAt);

    /// <summary>Takes a frame from before the departure, when the count of breaches is still that of earlier flights.</summary>
    public void HandleOnGround(Frame frame)
    {
        _breachCount = frame.As<FenceStatus>()?.BreachCount ?? _breachCount;
        StartedAt = autopilot.Now;
    }

    public void HandleInFlight(Frame frame)
    {
        var trouble = FindTrouble(frame);
        notes.HasBreachedFence |= trouble == Trouble.Breach;
        if (trouble != Trouble.None && notes.Cause.Length == 0)
        {
            _beganAt = autopilot.Now;
        }

        if (_beganAt is { } beganAt && autopilot.Now - beganAt <= SettlingTime)
        {
            _worst = trouble > _worst ? trouble : _worst;
            notes.Cause = InWords(_worst) + WarningAbout(beganAt);
        }
    }

    private static string InWords(Trouble trouble) =>
        trouble switch
        {
            Trouble.Breach => "the aircraft breached its fence",
            Trouble.NoFix => "the position fix was lost",
            Trouble.Failsafe => "a failsafe ended the mission",
            Trouble.Rejoined => "the aircraft was sent home along its route",
            _ => "the aircraft was taken out of the mission",
        };

    private Trouble FindTrouble(Frame frame)
    {
        if (ShowsBreach(frame))
        {
            return Trouble.Breach;
        }

        if (autopilot.IsInMission && !autopilot.IsInFailsafe)
        {
            // A QuadPlane that joins the way back is in its mission again before a heartbeat may show anything else.
            return autopilot.Warnings.HasSince(StartedAt, "Return path started") ? Trouble.Rejoined : Trouble.None;
        }

        if (!autopilot.IsFixBelieved)
        {
            return Trouble.NoFix;
        }

        return autopilot.IsInFailsafe ? Trouble.Failsafe : Trouble.Pilot;
    }

    /// <summary>ArduPilot counts its breaches, so that one which is over at once still shows.</summary>
    private bool ShowsBreach(Frame frame)
    {
        if (frame.As<FenceStatus>() is { } fence)
        {
            var isNew = fence.BreachCount > _breachCount;
            _breachCount = fence.BreachCount;
            return isNew || fence.BreachStatus != 0;
        }

        if (frame.As<SysStatus>() is { } status)
        {
            return (status.OnboardControlSensorsEnabled & ~status.OnboardControlSensorsHealth & MavSensor.Fence) != 0;
        }

        return frame.MessageId == StatusText.Id && autopilot.Warnings.HasSince(StartedAt, "breached");
    }
}
