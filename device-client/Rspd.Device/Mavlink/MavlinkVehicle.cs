using Rspd.Device.Flight;
using Rspd.Device.Mavlink.Ports;
using Rspd.Geography;
using Rspd.Messages;
using Rspd.V1;

namespace Rspd.Device.Mavlink;

/// <summary>
/// A real aircraft, behind ArduPilot or PX4. The <see cref="Launcher"/> gets a trip into the air, and a
/// <see cref="TripMonitor"/> reads its events from the telemetry.
/// </summary>
public sealed class MavlinkVehicle : IVehicle
{
    // A distance in a status is this coarse, so that a wandering fix does not make a new line in the log each time.
    private const double ReportedDistanceStepM = 10;

    private static readonly TimeSpan PortPollInterval = TimeSpan.FromMilliseconds(20);

    // Refusals are spaced out, so that a mission with no end and nothing flyable does not fill the log at the disk's speed.
    private static readonly TimeSpan RefusalInterval = TimeSpan.FromSeconds(1);

    private readonly Autopilot _autopilot;
    private readonly Launcher _launcher;
    private readonly FlightSettings _settings;
    private Routine? _routine;
    private TripMonitor? _monitor;

    // False until this process has checked a trip or has taken one over from before a restart.
    private bool _hasSeenTrip;
    private TimeSpan _mayRefuseAt;
    private string _status = "";

    public MavlinkVehicle(IPort port, FlightSettings settings, TimeProvider clock)
    {
        _settings = settings;
        _autopilot = new Autopilot(port, settings, clock);
        _launcher = new Launcher(_autopilot, settings);
    }

    public TimeSpan PollDelay => PortPollInterval;

    public Telemetry Telemetry
    {
        get
        {
            var telemetry = new Telemetry
            {
                Location = _autopilot.Position,
                Status = _autopilot.HasHeartbeat ? _status : _autopilot.NoHeartbeatReason,
            };
            if (_autopilot.HeightM is { } heightM)
            {
                telemetry.HeightM = heightM;
            }

            // An autopilot that cannot tell reports -1.
            if (_autopilot.Fresh<SysStatus>() is { BatteryRemaining: >= 0 } status)
            {
                telemetry.BatteryPercent = status.BatteryRemaining;
            }

            return telemetry;
        }
    }

    public void Listen() => _autopilot.Listen(Handle);

    public PreflightFailure? CheckPreflight(Trip trip)
    {
        _routine = null;
        _monitor = null;
        _hasSeenTrip = true;

        var problem = FindAircraftProblem(trip.Depot);
        if (problem is null && _autopilot.IsArmed)
        {
            problem = "the aircraft is armed; disarm it to take a trip";
        }

        _status = problem ?? "";
        if (problem is not null)
        {
            return new PreflightFailure(problem);
        }

        if (FindPackageProblem(trip) is not { } refusal)
        {
            return null;
        }

        if (_autopilot.Now < _mayRefuseAt)
        {
            return new PreflightFailure(Reason: "");
        }

        _mayRefuseAt = _autopilot.Now + RefusalInterval;
        return new PreflightFailure(refusal, IsRefusal: true);
    }

    public LaunchState Launch(Trip trip, bool isWanted, bool needsCrew)
    {
        if (!_hasSeenTrip)
        {
            // A trip from before a restart may be in the air already, or may have been flown unseen. The crew must look.
            _hasSeenTrip = true;
            _launcher.MustCrewArm = true;
            _monitor = new TripMonitor(_autopilot, trip, _settings, isResumed: true);
        }

        if (_monitor is { HasDeparted: true })
        {
            _routine = null;
            _status = "";
            _launcher.MustCrewArm = false;
            _launcher.AbandonExchange();
            return LaunchState.Departed;
        }

        if (needsCrew)
        {
            _launcher.MustCrewArm = true;
        }

        if (_routine is null || _routine.IsLaunch != isWanted)
        {
            var statuses = isWanted ? LaunchRoutine(trip) : _launcher.Withdraw();
            _routine = new Routine(statuses.GetEnumerator(), IsLaunch: isWanted);
            _launcher.AbandonExchange();
        }

        // Only a withdrawal ever ends.
        if (!_routine.Statuses.MoveNext())
        {
            _status = "";
            return LaunchState.Withdrawn;
        }

        _status = _routine.Statuses.Current;
        return LaunchState.Pending;
    }

    public Event? Follow(long epoch, Trip trip)
    {
        _monitor ??= new TripMonitor(_autopilot, trip, _settings, isResumed: true) { HasDeparted = true };
        return _monitor.NextEvent(trip.Delivered);
    }

    private void Handle(Frame frame)
    {
        if (_monitor is { HasDeparted: false } && _launcher.IsTripReplaced)
        {
            _monitor = null;
        }

        _monitor?.Handle(frame);
        _launcher.Handle(frame);

        // Armed with no trip to fly means armed by someone else.
        var hasTripToFly = _monitor is { End: null };
        if (_autopilot.IsArmed && !hasTripToFly)
        {
            _launcher.MustCrewArm = true;
        }
    }

    private IEnumerable<string> LaunchRoutine(Trip trip)
    {
        string? FindProblem() => FindAircraftProblem(trip.Depot) ?? FindGripperProblem(trip.Package);
        void StartMonitor() => _monitor = new TripMonitor(_autopilot, trip, _settings, isResumed: false);

        return _launcher.Launch(trip, FindProblem, onUploaded: StartMonitor);
    }

    /// <summary>What keeps the aircraft from flying any trip from this depot.</summary>
    private string? FindAircraftProblem(Location? depot)
    {
        if (depot is null)
        {
            return "the mission has no depot; give it one with rspd mission update --depot";
        }

        if (!_autopilot.HasHeartbeat)
        {
            return _autopilot.NoHeartbeatReason;
        }

        if (_autopilot.Home is not { } home || _autopilot.MetresFrom(depot) is not { } aircraftMetres)
        {
            return "the autopilot has no position or home yet";
        }

        // Arming moves home to where the aircraft stands, so both must be at the depot.
        var homeMetres = Units.MetresPerKilometre * Geodesy.DistanceKm(home, depot);
        var metres = Math.Max(homeMetres, aircraftMetres);
        if (metres > _settings.DepotRadiusM)
        {
            var rounded = Math.Round(metres / ReportedDistanceStepM) * ReportedDistanceStepM;
            return $"the aircraft or its home is about {rounded:N0} m from the depot, and --depot-radius-m is {_settings.DepotRadiusM}";
        }

        if (_autopilot.IsInFailsafe)
        {
            return "the autopilot is in a failsafe";
        }

        return TripItems.Unsupported(_autopilot.Firmware, _settings.Profile);
    }

    /// <summary>Where there is feedback, it must show the gripper closed. Feedback that is not coming does not.</summary>
    private string? FindGripperProblem(Package package)
    {
        if (_settings.Feedback is null || _autopilot.IsGripperOpen is false)
        {
            return null;
        }

        return $"load {package.Id} and close the gripper";
    }

    /// <summary>What no wait can mend, so that the package is refused.</summary>
    private string? FindPackageProblem(Trip trip)
    {
        if (trip.Package.Location is null)
        {
            return "the package has no location";
        }

        return RouteRules.FindProblem(trip.Depot, trip.Package) ?? RangeLimit.FindProblem(trip, _settings.MaxRangeKm);
    }

    /// <summary>The launcher's routine that is being stepped: a launch, or else a withdrawal.</summary>
    private sealed record Routine(IEnumerator<string> Statuses, bool IsLaunch);
}
