using Rspd.Device.Mavlink.Items;

namespace Rspd.Device.Mavlink;

/// <summary>Puts a trip into the autopilot, or takes it out again, and only while the aircraft is disarmed.</summary>
internal sealed class Uploader(Autopilot autopilot, Exchanges exchanges, Action<string> warn)
{
    // The take-off is item 1 on ArduPilot and item 0 on PX4.
    private const int MaxTakeoffSeq = 1;

    // For this long after an upload, the autopilot's reports may still count the items of the mission before it.
    private static readonly TimeSpan CountSettlingTime = TimeSpan.FromSeconds(2);

    // Without ArduPilot's item for home, which it does not count. 0 until the first upload.
    private int _uploadedCount;
    private TimeSpan _countSettledAt;

    // Whether the autopilot may hold a trip, or part of one. Nothing is known after a restart.
    private bool _mayHoldTrip = true;
    private bool _isFirmwareOld;

    /// <summary>Whether another station has put its own mission in place of the trip.</summary>
    public bool IsTripReplaced { get; private set; }

    public void Handle(Frame frame) => IsTripReplaced |= _uploadedCount > 0 && ShowsOtherMission(frame);

    /// <summary>Stops watching over the trip that was uploaded, as another routine begins.</summary>
    public void ForgetTrip()
    {
        _uploadedCount = 0;
        IsTripReplaced = false;
    }

    /// <summary>Tries until the autopilot has given the same items back.</summary>
    public IEnumerable<string> Upload(List<MissionItemInt> items, Aircraft aircraft)
    {
        var homeCount = aircraft.IsArduPilot ? 1 : 0;
        while (true)
        {
            foreach (var status in Put(items, "uploading the trip"))
            {
                yield return status;
            }

            var download = new DownloadExchange(autopilot.Link, MavMissionType.Mission);
            foreach (var status in exchanges.RunInTurn([download], () => autopilot.IsDisarmed, "reading the trip back"))
            {
                yield return status;
            }

            if (FindDifference(items, download.Items, homeCount) is not { } difference)
            {
                break;
            }

            foreach (
                var status in exchanges.PauseIfAnswered($"do not arm: {difference}; if that persists, restart the autopilot")
            )
            {
                yield return status;
            }
        }

        _uploadedCount = items.Count - homeCount;
        _countSettledAt = autopilot.Now + CountSettlingTime;
    }

    /// <summary>Clears the autopilot's mission, and then ends.</summary>
    public IEnumerable<string> Withdraw()
    {
        foreach (var status in _mayHoldTrip ? Put([], "taking the trip back") : [])
        {
            yield return status;
        }

        _mayHoldTrip = false;
    }

    private static bool NeedsNewFirmware(MissionItemInt item) =>
        (MavCommand)item.Command is MavCommand.ReturnPathStart or MavCommand.AuxiliaryFunction;

    /// <summary>ArduPilot gives its own home for the first item.</summary>
    private static string? FindDifference(List<MissionItemInt> sent, List<MissionItemInt> stored, int homeCount)
    {
        if (stored.Count != sent.Count)
        {
            return $"the autopilot gave back {stored.Count} of the trip's {sent.Count} items";
        }

        var seq = Enumerable
            .Range(homeCount, sent.Count - homeCount)
            .FirstOrDefault(seq => !sent[seq].IsStoredAs(stored[seq]), -1);
        return seq < 0 ? null : $"item {seq} of the trip came back from the autopilot changed";
    }

    /// <summary>Another station's upload shows in the answer to it or, from another link, in a changed count.</summary>
    private bool ShowsOtherMission(Frame frame)
    {
        if (frame.As<MissionAck>() is { Type: MavMissionResult.Accepted, MissionType: MavMissionType.Mission } ack)
        {
            return !autopilot.Link.IsForUs(ack.TargetSystem, ack.TargetComponent);
        }

        return frame.As<MissionCurrent>() is { Total: > 0 } current
            && autopilot.Now > _countSettledAt
            && current.Total != _uploadedCount;
    }

    /// <summary>Tries until the autopilot has taken the items. It takes those that the firmware is too old for out of the list.</summary>
    private IEnumerable<string> Put(List<MissionItemInt> items, string activity)
    {
        while (true)
        {
            Aircraft? aircraft;
            while ((aircraft = autopilot.Aircraft) is null || autopilot.IsArmed)
            {
                yield return aircraft is null ? autopilot.NoAircraftReason : $"disarm before {activity}";
            }

            if (_isFirmwareOld && items.RemoveAll(NeedsNewFirmware) > 0)
            {
                warn("the firmware is older than 4.6, so a failsafe returns in a straight line, through whatever a route avoids");
            }

            var startedAt = autopilot.Now;
            _mayHoldTrip = true;
            foreach (var status in exchanges.RunInTurn(StepsOf(items, aircraft), () => autopilot.IsDisarmed, activity))
            {
                yield return status;
            }

            if (exchanges.HasSucceeded || IsRewindUnsupportedAndNeedless())
            {
                yield break;
            }

            _isFirmwareOld |= exchanges is { Current: UploadExchange, Result: MavMissionResult.Unsupported };
            var warning = autopilot.Warnings.FirstSince(startedAt);
            foreach (
                var status in exchanges.PauseIfAnswered(
                    $"the autopilot refused {activity}, with code {exchanges.Result}{warning}"
                )
            )
            {
                yield return status;
            }
        }
    }

    private List<IExchange> StepsOf(List<MissionItemInt> items, Aircraft aircraft)
    {
        // In the mode that the last trip has left, a copter does not arm, and the others may take off as soon as they do.
        List<IExchange> steps = [];
        var needsStandby = items.Count > 0 || (!aircraft.IsArduPilot && autopilot.IsInMission);
        if (needsStandby && autopilot.Mode is { } mode && !aircraft.Modes.IsStandby(mode))
        {
            steps.Add(exchanges.SetMode(aircraft, aircraft.Modes.Standby));
        }

        steps.Add(new UploadExchange(autopilot.Link, items));
        if (items.Count > 0)
        {
            // Rewinds to item 0, since either firmware would resume an interrupted mission.
            steps.Add(exchanges.Command(MavCommand.SetMissionCurrent));
        }

        return steps;
    }

    private bool IsRewindUnsupportedAndNeedless() =>
        exchanges is { Current: CommandExchange { Command: MavCommand.SetMissionCurrent }, Result: MavResult.Unsupported }
        && autopilot.Link.Fresh<MissionCurrent>() is { Seq: <= MaxTakeoffSeq };
}
