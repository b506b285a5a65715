using Rspd.V1;

namespace Rspd.Device.Mavlink;

/// <summary>
/// Gets one trip from the ground into the air, or out of the autopilot again. Each routine is an iterator that is stepped once
/// per poll, and yields a status that says what it is waiting for. It uploads only while the aircraft is disarmed, and commands
/// nothing once it flies.
/// </summary>
internal sealed class Launcher(Autopilot autopilot, FlightSettings settings)
{
    // The first parameter of MavCommand.Arm; 0 would disarm.
    private const float ArmMotors = 1;

    // The take-off is item 1 on ArduPilot and item 0 on PX4.
    private const int MaxTakeoffSeq = 1;

    private static readonly TimeSpan RetryPause = TimeSpan.FromSeconds(5);

    // For this long after an upload, the autopilot's reports may still count the items of the mission before it.
    private static readonly TimeSpan CountSettlingTime = TimeSpan.FromSeconds(2);

    // The last exchange begun, and its result. The result is null while it runs, and stays so if it is broken off.
    private IExchange? _exchange;
    private int? _result;

    // Without ArduPilot's item for home, which it does not count. 0 until the first upload.
    private int _uploadedCount;
    private TimeSpan _countSettledAt;
    private bool _hasSeenOtherMission;

    // Whether the autopilot may hold a trip, or part of one. Nothing is known after a restart.
    private bool _mayHoldTrip = true;

    /// <summary>Whether another station has put its own mission in place of the trip.</summary>
    public bool IsTripReplaced => _hasSeenOtherMission && _uploadedCount > 0;

    /// <summary>Whether only the crew may arm next, because a person or a failsafe has stepped in, or may have.</summary>
    public bool MustCrewArm { get; set; }

    public void Handle(Frame frame)
    {
        // An upload answers requests by itself, and must not unless the aircraft is known to be disarmed.
        if (_exchange is not UploadExchange || autopilot.IsDisarmed)
        {
            _exchange?.Handle(frame);
        }

        if (ShowsOtherMission(frame))
        {
            _hasSeenOtherMission = true;
        }
    }

    /// <summary>Stops listening for the answer to a routine that is no longer stepped.</summary>
    public void AbandonExchange() => _exchange = null;

    /// <summary>Uploads, waits for arming, and starts the mission. It never ends: the caller drops it on departure.</summary>
    /// <param name="trip">The trip.</param>
    /// <param name="findAircraftProblem">Says why the aircraft must not take off now, or gives null.</param>
    /// <param name="onUploaded">Called when the autopilot holds the whole trip.</param>
    public IEnumerable<string> Launch(Trip trip, Func<string?> findAircraftProblem, Action onUploaded)
    {
        string? FindProblem() =>
            _hasSeenOtherMission ? "another station has changed the autopilot's mission" : findAircraftProblem();

        while (true)
        {
            foreach (
                var status in Upload(() => TripItems.ForUpload(trip, autopilot.Firmware, settings.Profile), "uploading the trip")
            )
            {
                yield return status;
            }

            _hasSeenOtherMission = false;
            _uploadedCount = TripItems.For(trip.Depot, trip.Package, settings.Profile).Count;
            _countSettledAt = autopilot.Now + CountSettlingTime;
            onUploaded();

            while (!_hasSeenOtherMission)
            {
                // With no heartbeat neither part yields anything, and this loop would never give the thread back.
                var attempt = ArmOrAskCrew(trip, FindProblem).Concat(StartIfArmed(FindProblem));
                foreach (var status in attempt.DefaultIfEmpty(autopilot.NoHeartbeatReason))
                {
                    yield return status;
                }
            }

            MustCrewArm = true;
        }
    }

    /// <summary>Clears the autopilot's mission, and then ends.</summary>
    public IEnumerable<string> Withdraw()
    {
        if (!_mayHoldTrip)
        {
            yield break;
        }

        foreach (var status in Upload(() => [], "taking the trip back"))
        {
            yield return status;
        }

        _mayHoldTrip = false;
    }

    /// <summary>Another station's upload shows in the answer to it or, from another link, in a changed count.</summary>
    private bool ShowsOtherMission(Frame frame)
    {
        if (frame.As<MissionAck>() is { Type: MavMissionResult.Accepted, MissionType: MavMissionType.Mission } ack)
        {
            return !autopilot.IsForUs(ack.TargetSystem, ack.TargetComponent);
        }

        if (frame.As<MissionCurrent>() is { Total: > 0 } current)
        {
            return autopilot.Now > _countSettledAt && current.Total != _uploadedCount;
        }

        return false;
    }

    /// <summary>Tries until the autopilot holds the items, which are made only once its firmware is known.</summary>
    private IEnumerable<string> Upload(Func<List<MissionItemInt>> makeItems, string activity)
    {
        while (true)
        {
            while (!autopilot.IsDisarmed)
            {
                yield return autopilot.IsArmed ? $"disarm before {activity}" : autopilot.NoHeartbeatReason;
            }

            var startedAt = autopilot.Now;
            var exchanges = UploadExchanges(makeItems());
            _mayHoldTrip = true;
            foreach (var status in RunInTurn(exchanges, () => autopilot.IsDisarmed, activity))
            {
                yield return status;
            }

            if (_result == IExchange.Accepted || IsRewindUnsupportedAndNeedless())
            {
                yield break;
            }

            var warning = autopilot.WarningSince(startedAt);
            foreach (var status in PauseIfAnswered($"the autopilot refused {activity}, with code {_result}{warning}"))
            {
                yield return status;
            }
        }
    }

    private List<IExchange> UploadExchanges(List<MissionItemInt> items)
    {
        List<IExchange> exchanges = [];
        if (autopilot.Firmware == Firmware.Px4 && autopilot.IsInMission)
        {
            // PX4 may start a mission that arrives while it is in mission mode.
            exchanges.Add(SetMode(Px4Mode.MainAuto, Px4Mode.SubHold));
        }

        exchanges.Add(new UploadExchange(autopilot, items));
        if (items.Count > 0)
        {
            // Rewinds to item 0, since either firmware would resume an interrupted mission.
            exchanges.Add(new CommandExchange(autopilot, MavCommand.SetMissionCurrent));
        }

        return exchanges;
    }

    private bool IsRewindUnsupportedAndNeedless() =>
        _exchange is CommandExchange { Command: MavCommand.SetMissionCurrent }
        && _result == MavResult.Unsupported
        && autopilot.Fresh<MissionCurrent>() is { Seq: <= MaxTakeoffSeq };

    private IEnumerable<string> ArmOrAskCrew(Trip trip, Func<string?> findProblem)
    {
        if (!autopilot.IsDisarmed)
        {
            return [];
        }

        if (settings.ArmsItself && !MustCrewArm)
        {
            return Arm(findProblem);
        }

        return [findProblem() ?? $"load {trip.Package.Id}, then arm"];
    }

    /// <summary>One attempt. The autopilot's own checks stay on: arming is never forced.</summary>
    private IEnumerable<string> Arm(Func<string?> findProblem)
    {
        bool MayCloseGripper() => autopilot.IsDisarmed && !autopilot.IsInFailsafe;
        bool MayArm() => autopilot.IsDisarmed && !MustCrewArm && findProblem() is null;

        var startedAt = autopilot.Now;
        var closeGripper = new CommandExchange(autopilot, MavCommand.Gripper, Gripper.Id, Gripper.Grab);
        foreach (var status in RunInTurn([closeGripper], MayCloseGripper, "closing the gripper"))
        {
            yield return status;
        }

        while (autopilot.IsDisarmed && !_hasSeenOtherMission && findProblem() is { } problem)
        {
            yield return problem;
        }

        foreach (var status in RunInTurn(ArmExchanges(), MayArm, "arming"))
        {
            yield return status;
        }

        // Even after a success it waits, for the heartbeat that shows the aircraft armed.
        var warning = autopilot.WarningSince(startedAt);
        var outcome = _result == IExchange.Accepted ? "arming" : $"the autopilot refuses to arm{warning}";
        foreach (var status in PauseIfAnswered(outcome).TakeWhile(_ => autopilot.IsDisarmed))
        {
            yield return status;
        }
    }

    private List<IExchange> ArmExchanges()
    {
        List<IExchange> exchanges = [];
        if (autopilot.Firmware == Firmware.ArduPilot)
        {
            // ArduPilot does not arm in its mission mode.
            exchanges.Add(SetMode(CopterMode.Guided));
        }

        exchanges.Add(new CommandExchange(autopilot, MavCommand.Arm, ArmMotors));
        return exchanges;
    }

    /// <summary>
    /// Being armed is the signal to go. The mission is started once, and only while nobody else has done anything since. The
    /// routine ends only if the aircraft is disarmed again.
    /// </summary>
    private IEnumerable<string> StartIfArmed(Func<string?> findProblem)
    {
        if (!autopilot.IsArmed)
        {
            yield break;
        }

        var startedAt = autopilot.Now;
        var modeWhenArmed = autopilot.Mode;
        bool MayStart() => autopilot.IsArmed && !autopilot.IsAirborne && autopilot.Mode == modeWhenArmed && findProblem() is null;

        var startMission = new CommandExchange(autopilot, MavCommand.MissionStart);
        foreach (var status in RunInTurn([startMission], MayStart, "starting the trip"))
        {
            yield return status;
        }

        while (!autopilot.IsDisarmed)
        {
            if (_result == IExchange.Accepted || autopilot.IsInMission)
            {
                yield return "taking off";
            }
            else
            {
                var problem = findProblem() ?? "disarm and arm again";
                var warning = autopilot.WarningSince(startedAt);
                yield return $"armed, but the trip has not started: {problem}{warning}";
            }
        }

        MustCrewArm = true;
    }

    private CommandExchange SetMode(uint mode, uint px4Submode = 0) =>
        new(autopilot, MavCommand.SetMode, MavModeFlag.CustomModeEnabled, mode, px4Submode);

    /// <summary>
    /// Runs exchanges in turn while each succeeds and the condition holds. The last result stays in <see cref="_result"/>.
    /// </summary>
    private IEnumerable<string> RunInTurn(List<IExchange> exchanges, Func<bool> mayGoOn, string status)
    {
        foreach (var exchange in exchanges)
        {
            _exchange = exchange;
            _result = null;
            while (mayGoOn())
            {
                _result = exchange.Poll();
                if (_result is not null)
                {
                    break;
                }

                yield return status;
            }

            if (_result is not IExchange.Accepted)
            {
                yield break;
            }
        }
    }

    /// <summary>Spaces out attempts. One that was broken off before its answer needs no pause.</summary>
    private IEnumerable<string> PauseIfAnswered(string status)
    {
        var until = autopilot.Now + RetryPause;
        while (_result is not null && autopilot.Now < until)
        {
            yield return status;
        }
    }
}
