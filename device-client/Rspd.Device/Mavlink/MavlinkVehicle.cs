using Rspd.Device.Flight;
using Rspd.Device.Mavlink.Ports;
using Rspd.Geography;
using Rspd.Messages;
using Rspd.V1;

namespace Rspd.Device.Mavlink;

/// <summary>A real aircraft, behind ArduPilot or PX4.</summary>
public sealed class MavlinkVehicle : IVehicle
{
    // Refusals are spaced out, so that a mission with no end and nothing flyable does not fill the log at the disk's speed.
    private static readonly TimeSpan RefusalInterval = TimeSpan.FromSeconds(1);

    private readonly Autopilot _autopilot;
    private readonly Launcher _launcher;
    private readonly FlightSettings _settings;
    private (IEnumerator<string> Steps, bool IsWanted)? _routine;
    private TripWatch? _watch;
    private bool _isOwnTrip;
    private TimeSpan _mayRefuseAt;
    private string _status = "";

    public MavlinkVehicle(IPort port, FlightSettings settings, TimeProvider clock)
    {
        (_autopilot, _settings) = (new Autopilot(port, settings, clock), settings);
        _launcher = new Launcher(_autopilot, settings);
    }

    public TimeSpan Patience => TimeSpan.FromMilliseconds(20);

    public Telemetry Telemetry =>
        new Telemetry { Location = _autopilot.Position, Status = _autopilot.Pulse is null ? _autopilot.Silence : _status }
            .With(Telemetry.HeightMFieldNumber, _autopilot.HeightM)
            .With(
                Telemetry.BatteryPercentFieldNumber,
                _autopilot.Fresh<SysStatus>() is { BatteryRemaining: >= 0 } battery ? (int)battery.BatteryRemaining : null
            );

    public void Listen() =>
        _autopilot.Listen(frame =>
        {
            _watch = _watch is { HasDeparted: false } && _launcher.IsReplaced ? null : _watch;
            _watch?.Hear(frame);
            _launcher.Hear(frame);

            // Armed with no trip in hand means armed by someone else.
            _launcher.IsOverruled |= _autopilot.IsArmed && _watch is not { End: null };
        });

    public Obstacle? Inspect(Trip trip)
    {
        (_routine, _watch, _isOwnTrip) = (null, null, true);
        var wait = Unfit(trip) ?? (_autopilot.IsArmed ? "the aircraft is armed; disarm it to take a trip" : null);
        var refusal =
            wait is not null ? null
            : trip.Package.Location is not { } site ? "the package has no location"
            : Geodesy.DistanceKm(trip.Depot, site) is var km && km > _settings.MaxRangeKm
                ? $"the site is {km:0.#} km from the depot, and --max-range-km is {_settings.MaxRangeKm}"
            : null;
        _status = wait ?? "";
        if (refusal is null || _autopilot.Now < _mayRefuseAt)
        {
            return wait is null && refusal is null ? null : new Obstacle(_status);
        }

        _mayRefuseAt = _autopilot.Now + RefusalInterval;
        return new Obstacle(refusal, IsRefusal: true);
    }

    public Launching Launch(Trip trip, bool isWanted, bool needsCrew)
    {
        // A trip from before a restart may be in the air already, or may have been flown unseen. The crew must look.
        if (!_isOwnTrip)
        {
            (_isOwnTrip, _launcher.IsOverruled, _watch) = (
                true,
                true,
                new TripWatch(_autopilot, trip, _settings, isResumed: true)
            );
        }

        if (_watch is { HasDeparted: true })
        {
            (_routine, _status, _launcher.IsOverruled) = (null, "", false);
            _launcher.Abandon();
            return Launching.Departed;
        }

        _launcher.IsOverruled |= needsCrew;
        if (_routine?.IsWanted != isWanted)
        {
            string? Obstacle() =>
                Unfit(trip)
                ?? (
                    _settings.Feedback is null || _autopilot.IsGripperOpen == false
                        ? null
                        : $"load {trip.Package.Id} and close the gripper"
                );
            var routine = isWanted
                ? _launcher.Launch(trip, Obstacle, () => _watch = new TripWatch(_autopilot, trip, _settings, isResumed: false))
                : _launcher.Withdraw();
            _routine = (routine.GetEnumerator(), isWanted);
            _launcher.Abandon();
        }

        _status = _routine.Value.Steps.MoveNext() ? _routine.Value.Steps.Current : "";
        return _status.Length == 0 ? Launching.Withdrawn : Launching.Pending;
    }

    public Event? Follow(long epoch, Trip trip)
    {
        _watch ??= new TripWatch(_autopilot, trip, _settings, isResumed: true) { HasDeparted = true };
        return _watch.Next(trip.Delivered);
    }

    /// <summary>What keeps the aircraft from flying any trip from this depot.</summary>
    private string? Unfit(Trip trip)
    {
        if (trip.Depot is null || _autopilot.Pulse is null)
        {
            return trip.Depot is null
                ? "the mission has no depot; give it one with rspd mission update --depot"
                : _autopilot.Silence;
        }

        if (_autopilot is not { Home: { } home, Position: not null })
        {
            return "the autopilot has no position or home yet";
        }

        // Arming moves home to where the aircraft stands, so both must be at the depot.
        var metres = Math.Max(1000 * Geodesy.DistanceKm(home, trip.Depot), _autopilot.MetresFrom(trip.Depot) ?? 0);
        return metres > _settings.DepotRadiusM
                ? $"the aircraft or its home is about {Math.Round(metres / 10) * 10:N0} m from the depot, and --depot-radius-m is {_settings.DepotRadiusM}"
            : _autopilot.IsInFailsafe ? "the autopilot is in a failsafe"
            : TripItems.Unsupported(_autopilot.Firmware, _settings.Profile);
    }
}
