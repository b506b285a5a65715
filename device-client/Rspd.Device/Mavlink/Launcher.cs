using Rspd.V1;

namespace Rspd.Device.Mavlink;

/// <summary>
/// Gets one trip from the ground into the air, or out of the autopilot again. Each routine is stepped once per poll, and
/// yields what it is waiting for. It uploads only while the aircraft is disarmed, and commands nothing once it flies.
/// </summary>
internal sealed class Launcher(Autopilot autopilot, FlightSettings settings)
{
    private const int Unsupported = 3;
    private const uint Guided = 4;

    private static readonly TimeSpan Pause = TimeSpan.FromSeconds(5);

    private IExchange? _exchange;
    private int? _result;
    private (int Total, TimeSpan SettledAt) _uploaded;
    private bool _isReplaced;

    /// <summary>Whether the autopilot may hold a trip, or part of one. Nothing is known after a restart.</summary>
    public bool MayHoldTrip { get; private set; } = true;

    /// <summary>Whether another station has put its own mission in place of the trip.</summary>
    public bool IsReplaced => _isReplaced && _uploaded.Total > 0;

    /// <summary>Whether the pilot or a failsafe has had the last word, so that only the crew may arm next.</summary>
    public bool IsOverruled { get; set; }

    public void Hear(Frame frame)
    {
        (_exchange is UploadExchange && !autopilot.IsDisarmed ? null : _exchange)?.Hear(frame);

        // Another station's upload shows in its answer or, from another link, in a changed count. ArduPilot does not count home.
        _isReplaced |=
            (
                frame.As<MissionAck>() is { Type: 0, MissionType: 0 } ack
                && !autopilot.IsForUs(ack.TargetSystem, ack.TargetComponent)
            )
            || (
                frame.As<MissionCurrent>() is { Total: > 0 } current
                && autopilot.Now > _uploaded.SettledAt
                && current.Total != _uploaded.Total
            );
    }

    /// <summary>Stops listening for the answer to a routine that is no longer stepped.</summary>
    public void Abandon() => _exchange = null;

    /// <param name="trip">The trip.</param>
    /// <param name="obstacle">What stands in the way, if anything.</param>
    /// <param name="onUploaded">Called when the autopilot holds the whole trip.</param>
    public IEnumerable<string> Launch(Trip trip, Func<string?> obstacle, Action onUploaded)
    {
        string? Obstacle() => _isReplaced ? "another station has changed the autopilot's mission" : obstacle();

        while (true)
        {
            foreach (var status in Upload(() => TripItems.For(trip, autopilot.Firmware, settings.Profile), "uploading the trip"))
            {
                yield return status;
            }

            (_isReplaced, _uploaded) = (
                false,
                (
                    TripItems.For(trip.Depot, trip.Package.Location, settings.Profile).Count,
                    autopilot.Now + TimeSpan.FromSeconds(2)
                )
            );
            onUploaded();
            while (!_isReplaced)
            {
                var waiting =
                    !autopilot.IsDisarmed ? []
                    : settings.ArmsItself && !IsOverruled ? Arm(Obstacle)
                    : [obstacle() ?? $"load {trip.Package.Id}, then arm"];
                foreach (var status in waiting.Concat(Start(Obstacle)).DefaultIfEmpty(autopilot.Silence))
                {
                    yield return status;
                }
            }

            IsOverruled = true;
        }
    }

    public IEnumerable<string> Withdraw()
    {
        foreach (var status in MayHoldTrip ? Upload(() => [], "taking the trip back") : [])
        {
            yield return status;
        }

        MayHoldTrip = false;
    }

    private IEnumerable<string> Upload(Func<List<MissionItemInt>> items, string doing)
    {
        while (true)
        {
            while (!autopilot.IsDisarmed)
            {
                yield return autopilot.IsArmed ? $"disarm before {doing}" : autopilot.Silence;
            }

            // PX4 may start a mission that arrives while it is in mission mode. Either firmware would resume an interrupted one.
            var (since, list) = (autopilot.Now, items());
            IExchange[] steps =
            [
                .. autopilot is { Firmware: Firmware.Px4, IsInMission: true }
                    ? [new CommandExchange(autopilot, MavCommand.SetMode, 1, 4, 3)]
                    : Array.Empty<IExchange>(),
                new UploadExchange(autopilot, list),
                .. list.Count > 0 ? [new CommandExchange(autopilot, MavCommand.SetMissionCurrent)] : Array.Empty<IExchange>(),
            ];
            MayHoldTrip = true;
            foreach (var status in Run(steps, () => autopilot.IsDisarmed, doing))
            {
                yield return status;
            }

            if (
                _result == 0
                || (
                    _result == Unsupported
                    && _exchange is CommandExchange
                    && _exchange == steps[^1]
                    && autopilot.Fresh<MissionCurrent>()?.Seq <= 1
                )
            )
            {
                yield break;
            }

            foreach (var status in Rest($"the autopilot refused {doing}, with code {_result}{autopilot.WarningSince(since)}"))
            {
                yield return status;
            }
        }
    }

    /// <summary>One attempt. The autopilot's own checks stay on: arming is never forced.</summary>
    private IEnumerable<string> Arm(Func<string?> obstacle)
    {
        var since = autopilot.Now;
        foreach (
            var status in Run(
                [new CommandExchange(autopilot, MavCommand.Gripper, 1, 1)],
                () => autopilot.IsDisarmed && !autopilot.IsInFailsafe,
                "closing the gripper"
            )
        )
        {
            yield return status;
        }

        while (autopilot.IsDisarmed && !_isReplaced && obstacle() is { } reason)
        {
            yield return reason;
        }

        // ArduPilot does not arm in its mission mode.
        IExchange[] steps =
        [
            .. autopilot.Firmware == Firmware.ArduPilot
                ? [new CommandExchange(autopilot, MavCommand.SetMode, 1, Guided)]
                : Array.Empty<IExchange>(),
            new CommandExchange(autopilot, MavCommand.Arm, 1),
        ];
        foreach (var status in Run(steps, () => autopilot.IsDisarmed && !IsOverruled && obstacle() is null, "arming"))
        {
            yield return status;
        }

        foreach (
            var status in Rest(_result == 0 ? "arming" : $"the autopilot refuses to arm{autopilot.WarningSince(since)}")
                .TakeWhile(_ => autopilot.IsDisarmed)
        )
        {
            yield return status;
        }
    }

    /// <summary>
    /// Being armed is the signal to go. The mission is started once, and only while nobody else has done anything since.
    /// </summary>
    private IEnumerable<string> Start(Func<string?> obstacle)
    {
        var (since, mode) = (autopilot.Now, autopilot.Pulse?.CustomMode);
        if (!autopilot.IsArmed)
        {
            yield break;
        }

        bool IsUntouched() =>
            autopilot is { IsArmed: true, IsAirborne: false } && autopilot.Pulse?.CustomMode == mode && obstacle() is null;
        foreach (var status in Run([new CommandExchange(autopilot, MavCommand.MissionStart)], IsUntouched, "starting the trip"))
        {
            yield return status;
        }

        while (!autopilot.IsDisarmed)
        {
            yield return _result == 0 || autopilot.IsInMission
                ? "taking off"
                : $"armed, but the trip has not started: {obstacle() ?? "disarm and arm again"}{autopilot.WarningSince(since)}";
        }

        IsOverruled = true;
    }

    /// <summary>
    /// Runs exchanges in turn while each succeeds and the condition holds. The last result stays in <see cref="_result"/>.
    /// </summary>
    private IEnumerable<string> Run(IExchange[] exchanges, Func<bool> mayGoOn, string doing)
    {
        foreach (var exchange in exchanges)
        {
            for ((_exchange, _result) = (exchange, null); mayGoOn() && (_result = exchange.Poll()) is null; )
            {
                yield return doing;
            }

            if (_result != 0)
            {
                yield break;
            }
        }
    }

    private IEnumerable<string> Rest(string reason)
    {
        for (var until = autopilot.Now + Pause; _result is not null && autopilot.Now < until; )
        {
            yield return reason;
        }
    }
}
