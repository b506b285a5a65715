using Rspd.Device.Mavlink.Checks;

namespace Rspd.Device.Mavlink;

/// <summary>
/// Gets a trip that the autopilot holds into the air. Each routine is an iterator that is stepped once per poll, and yields a
/// status that says what it is waiting for. It commands nothing once the aircraft flies.
/// </summary>
internal sealed class Launcher(Autopilot autopilot, Exchanges exchanges, FlightSettings settings)
{
    // The first parameter of MavCommand.Arm; 0 would disarm.
    private const float ArmMotors = 1;

    // A crew that arms sooner than this after a change of trip has not seen it.
    private static readonly TimeSpan TimeToNoticeChange = TimeSpan.FromSeconds(10);

    // The package that the crew was last asked to load, unless it has left since, and any that was asked for before that one.
    private string? _askedId;
    private string? _replacedId;

    // Why the autopilot last refused to arm. It stays the status through the next attempts.
    private string? _refusal;

    /// <summary>Whether only the crew may arm next, because a person or a failsafe has stepped in, or may have.</summary>
    public bool MustCrewArm { get; set; }

    private bool MayArmItself => settings.ArmsItself && !MustCrewArm;

    /// <summary>Waits for arming, and starts the mission. It never ends: the caller drops it on departure.</summary>
    /// <param name="trip">The trip.</param>
    /// <param name="findProblem">Says why the aircraft must not take off now, or gives null.</param>
    public IEnumerable<string> Launch(ClearedTrip trip, Func<string?> findProblem)
    {
        var id = trip.Check.Trip.Package.Id;
        var hasChanged = _askedId is not null && _askedId != id;
        _replacedId = hasChanged ? _askedId : _replacedId;
        _askedId = id;
        var noticedAt = autopilot.Now + (hasChanged ? TimeToNoticeChange : TimeSpan.Zero);
        string? FindUnnoticedChange() =>
            !MayArmItself && autopilot.Now < noticedAt ? $"the trip has just changed: {Loading(trip)}" : null;
        string? FindProblemOrOpenGripper() => findProblem() ?? FindUnnoticedChange() ?? FindGripperProblem(trip);

        _refusal = null;
        var loadUntil = autopilot.Now + TimeSpan.FromSeconds(settings.LoadSeconds);
        do
        {
            yield return findProblem() ?? LoadingStatus(trip);
        } while (MayArmItself && autopilot.IsDisarmed && autopilot.Now < loadUntil);

        while (true)
        {
            // With no heartbeat neither part yields anything, and this loop would never give the thread back.
            var attempt = ArmOrAskCrew(trip, FindProblemOrOpenGripper).Concat(StartIfArmed(FindProblemOrOpenGripper));
            foreach (var status in attempt.DefaultIfEmpty(autopilot.NoAircraftReason))
            {
                yield return status;
            }
        }
    }

    /// <summary>The aircraft has left with what it was loaded with.</summary>
    public void NoteDeparture()
    {
        MustCrewArm = false;
        _askedId = null;
        _replacedId = null;
    }

    private string Loading(ClearedTrip trip) =>
        _replacedId is null ? $"load {trip.Check.Trip.Package.Id}" : $"unload {_replacedId}, load {trip.Check.Trip.Package.Id}";

    private string LoadingStatus(ClearedTrip trip) =>
        MayArmItself
            ? $"{Loading(trip)} and stand clear: the aircraft arms itself after {settings.LoadSeconds} s"
            : FindGripperProblem(trip) ?? $"{Loading(trip)}, then arm";

    /// <summary>Where an output shows the gripper, it must not show it open.</summary>
    private string? FindGripperProblem(ClearedTrip trip)
    {
        if (trip.Setup.GripperOutput is not { } output)
        {
            return null;
        }

        return autopilot.IsOpen(output) switch
        {
            null => $"servo {output.Servo}, the gripper's, is off or is not reported; restart the autopilot, or run doctor",
            true => $"{Loading(trip)} and close the gripper",
            false => null,
        };
    }

    private CommandExchange CloseGripper() => exchanges.Command(MavCommand.Gripper, Gripper.Id, Gripper.Grab);

    private IEnumerable<string> ArmOrAskCrew(ClearedTrip trip, Func<string?> findProblem)
    {
        if (!autopilot.IsDisarmed)
        {
            return [];
        }

        return MayArmItself ? Arm(trip.Check.Aircraft, findProblem) : [findProblem() ?? LoadingStatus(trip)];
    }

    /// <summary>One attempt. The autopilot's own checks stay on: arming is never forced.</summary>
    private IEnumerable<string> Arm(Aircraft aircraft, Func<string?> findProblem)
    {
        bool MayCloseGripper() => autopilot.IsDisarmed && !autopilot.IsInFailsafe;
        bool MayArm() => autopilot.IsDisarmed && !MustCrewArm && findProblem() is null;

        var startedAt = autopilot.Now;
        foreach (var status in exchanges.RunInTurn([CloseGripper()], MayCloseGripper, _refusal ?? "closing the gripper"))
        {
            yield return status;
        }

        while (autopilot.IsDisarmed && findProblem() is { } problem)
        {
            yield return problem;
        }

        List<IExchange> steps = aircraft.IsArduPilot ? [exchanges.SetMode(aircraft, aircraft.Modes.SelfArming)] : [];
        steps.Add(exchanges.Command(MavCommand.Arm, ArmMotors));
        foreach (var status in exchanges.RunInTurn(steps, MayArm, _refusal ?? "arming"))
        {
            yield return status;
        }

        // Even after a success it waits, for the heartbeat that shows the aircraft armed.
        var isRefused = exchanges is { Result: not null, HasSucceeded: false };
        _refusal = isRefused ? $"the autopilot refuses to arm{autopilot.Warnings.FirstSince(startedAt)}" : null;
        foreach (var status in exchanges.PauseIfAnswered(_refusal ?? "arming").TakeWhile(_ => autopilot.IsDisarmed))
        {
            yield return status;
        }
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

        // A gripper is neither open nor closed after a boot, so it is closed to be sure. One that is closed already may refuse that.
        var closing = MayArmItself ? [] : exchanges.RunInTurn([CloseGripper()], MayStart, "closing the gripper");
        var starting = exchanges.RunInTurn([exchanges.Command(MavCommand.MissionStart)], MayStart, "starting the trip");
        foreach (var status in closing.Concat(starting))
        {
            yield return status;
        }

        while (!autopilot.IsDisarmed)
        {
            if (exchanges.HasSucceeded || autopilot.IsInMission)
            {
                yield return "taking off";
            }
            else
            {
                var problem = findProblem() ?? "disarm and arm again";
                yield return $"armed, but the trip has not started: {problem}{autopilot.Warnings.FirstSince(startedAt)}";
            }
        }

        MustCrewArm = true;
    }
}
