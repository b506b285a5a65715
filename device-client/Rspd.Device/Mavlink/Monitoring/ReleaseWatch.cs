using Rspd.Device.Mavlink.Items;
using Rspd.Device.Storage;
using Rspd.V1;

namespace Rspd.Device.Mavlink.Monitoring;

/// <summary>Looks for evidence that the package has left at its site.</summary>
/// <param name="autopilot">What is watched.</param>
/// <param name="trip">The trip.</param>
/// <param name="notes">What has been seen of it, before a restart too.</param>
/// <param name="settings">If they give feedback, that alone counts: progress shows only that the release was commanded.</param>
internal sealed class ReleaseWatch(Autopilot autopilot, Trip trip, TripNotes notes, FlightSettings settings)
{
    private const double SiteRadiusM = 30;

    // On the wing it passes within a few seconds, of which some reports may be lost.
    private const double WingSiteRadiusM = 150;

    // After the release come a delay and a climb, at most, before the way back.
    private const int MaxItemsBeforeWayBack = 2;

    // The highest item that the mission is known to have begun by flying through those before it.
    private int _furthestSeq;
    private int? _assumedReleaseSeq;

    /// <summary>Whether part of the flight went unheard.</summary>
    public bool HasGap { get; set; }

    /// <summary>The delivery, once there is one.</summary>
    public TripEvent? Delivery { get; private set; }

    public bool IsAtSite => autopilot.MetresFrom(trip.Package.Location) < (notes.IsOnWing ? WingSiteRadiusM : SiteRadiusM);

    /// <summary>After a restart, the report that shows a release may be the last to come.</summary>
    public bool AwaitsOutput => HasGap && Output is not null && IsGripperOpen is null;

    /// <summary>Why there is no delivery, where no interruption explains it.</summary>
    public string Failure =>
        (HasGap, notes.WasAtSite) switch
        {
            (true, _) when IsGripperOpen is true =>
                "the gripper is open, but the trip was cut short while unheard; ask the site whether the package came",
            (true, _) => "no release was seen, and part of the trip went unheard",
            (_, true) => "the release was never confirmed",
            _ => "the site was not reached",
        };

    private int ReleaseSeq => notes.ReleaseSeq > 0 ? notes.ReleaseSeq : _assumedReleaseSeq ??= AssumeReleaseSeq();

    private bool IsPastRelease => _furthestSeq > ReleaseSeq;

    private bool WasInterrupted => notes.Cause.Length > 0;

    /// <summary>Whether the gripper is open, by the feedback or else by the output that the parameters gave. Null if neither tells.</summary>
    private bool? IsGripperOpen => Output is { } output ? autopilot.IsOpen(output) : null;

    private ServoFeedback? Output =>
        settings.Feedback ?? (notes.GripperServo > 0 ? new ServoFeedback(notes.GripperServo, notes.GripperOpenPwm) : null);

    /// <summary>
    /// After a landing the mission's progress is gone, so it must show that it ran to its end. A failsafe may open the gripper
    /// anywhere, and a crew unloads after one.
    /// </summary>
    private bool HasEndedUnheard =>
        HasGap
        && autopilot is { IsDisarmed: true, IsInFailsafe: false }
        && !WasInterrupted
        && (autopilot.IsInMission || autopilot.Link.Fresh<MissionCurrent>() is { MissionState: MavMissionState.Complete });

    public void Handle(Frame frame)
    {
        if (autopilot.IsArmed)
        {
            Track(frame);
        }

        var feedback = settings.Feedback;
        var evidence = feedback is null ? EvidenceFromProgress() : EvidenceFromServo(feedback.Servo);
        if (evidence is not null)
        {
            Delivery ??= new TripEvent
            {
                PackageId = trip.Package.Id,
                Detail = evidence,
                OnlyCommanded = feedback is null,
            };
        }
    }

    /// <summary>The item that a frame shows the mission to have begun, or 0 if it shows none.</summary>
    private static int BegunSeq(Frame frame)
    {
        if (frame.As<MissionCurrent>() is { } current)
        {
            return current.Seq;
        }

        return frame.As<MissionItemReached>() is { } reached ? reached.Seq + 1 : 0;
    }

    /// <summary>For a trip with no note of it: one whose journal is lost, or one of release 1.0, whose items were counted alike.</summary>
    private int AssumeReleaseSeq() =>
        autopilot.Aircraft is { } aircraft
        && trip.Depot is not null
        && TripItems.FindProblem(trip.Depot, trip.Package, aircraft, settings.Profile) is null
            ? TripItems.ReleaseSeq(TripItems.ForUpload(trip, aircraft, settings.Profile, marksReturn: false))
            : ushort.MaxValue;

    private void Track(Frame frame)
    {
        notes.WasAtSite |= IsAtSite;

        // A failsafe may jump to the way back, past a release that it never made.
        var seq = BegunSeq(frame);
        var mayHaveJumped =
            (WasInterrupted || autopilot.IsInFailsafe) && (notes.IsOnWing || seq > ReleaseSeq + MaxItemsBeforeWayBack);
        if (autopilot.IsInMission && !mayHaveJumped)
        {
            _furthestSeq = Math.Max(_furthestSeq, seq);
        }

        var isSurelyBeforeSite = !notes.WasAtSite && !HasGap && autopilot.Position is not null;
        notes.HasOpenedBeforeSite |= autopilot.IsGripperOpen is true && isSurelyBeforeSite;
    }

    private string? EvidenceFromProgress()
    {
        if (IsPastRelease && notes.WasAtSite)
        {
            return "the release was commanded at the site; no feedback is set up";
        }

        var hasPassedUnheard = (IsPastRelease && HasGap) || (HasEndedUnheard && IsGripperOpen is true);
        return hasPassedUnheard ? "the mission passed the release while unheard; no feedback is set up" : null;
    }

    private string? EvidenceFromServo(int servo)
    {
        if (autopilot.IsGripperOpen is not true || notes.HasOpenedBeforeSite)
        {
            return null;
        }

        if (IsAtSite)
        {
            return $"servo {servo} opened at the site";
        }

        if (IsPastRelease && (notes.WasAtSite || HasGap))
        {
            return $"servo {servo} was found open after the release";
        }

        return HasEndedUnheard ? $"servo {servo} was found open after the trip, part of which went unheard" : null;
    }
}
