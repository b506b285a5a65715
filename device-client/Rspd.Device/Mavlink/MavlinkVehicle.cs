using Rspd.Device.Flight;
using Rspd.Device.Mavlink.Checks;
using Rspd.Device.Mavlink.Items;
using Rspd.Device.Mavlink.Monitoring;
using Rspd.Device.Mavlink.Ports;
using Rspd.Device.Storage;
using Rspd.V1;

namespace Rspd.Device.Mavlink;

/// <summary>
/// A real aircraft, behind ArduPilot or PX4. A trip passes the <see cref="Preflight"/>, the <see cref="Uploader"/> and the
/// <see cref="Launcher"/>, and a <see cref="TripMonitor"/> then reads its events from the telemetry.
/// </summary>
public sealed class MavlinkVehicle : IVehicle
{
    private const int MaxBreachesKept = 200;
    private const string ArmedTooSoon = "the aircraft is armed; disarm it to take a trip";

    private static readonly TimeSpan PortPollInterval = TimeSpan.FromMilliseconds(20);
    private static readonly TimeSpan DisarmInterval = TimeSpan.FromSeconds(1);

    // Refusals are spaced out, so that a mission with no end and nothing flyable does not fill the log at the disk's speed.
    private static readonly TimeSpan RefusalInterval = TimeSpan.FromSeconds(1);

    private readonly FlightSettings _settings;
    private readonly Autopilot _autopilot;
    private readonly Preflight _preflight;
    private readonly Exchanges _exchanges;
    private readonly Uploader _uploader;
    private readonly Launcher _launcher;
    private Routine? _routine;
    private TripMonitor? _monitor;
    private Takeoff? _takeoff;

    // False until this process has checked a trip or has taken one over from before a restart.
    private bool _hasSeenTrip;

    // Whether the trip that is boarding has since failed a check that no wait can mend.
    private bool _isTripRefused;
    private TimeSpan _mayRefuseAt;
    private TimeSpan _mayDisarmAt;
    private string _status = "";

    /// <param name="port">Where the autopilot is.</param>
    /// <param name="settings">How to treat it.</param>
    /// <param name="clock">The time.</param>
    /// <param name="log">Takes a line for each thing that the crew should know, and that does not keep a trip from flying.</param>
    public MavlinkVehicle(IPort port, FlightSettings settings, TimeProvider clock, Action<string> log)
    {
        HashSet<string> warnings = [];
        void WarnOnce(string warning)
        {
            if (warnings.Add(warning))
            {
                log($"Warning: {warning}.");
            }
        }

        _settings = settings;
        _autopilot = new Autopilot(port, settings, clock);
        _preflight = new Preflight(_autopilot, settings, WarnOnce);
        _exchanges = new Exchanges(_autopilot);
        _uploader = new Uploader(_autopilot, _exchanges, WarnOnce);
        _launcher = new Launcher(_autopilot, _exchanges, settings);
    }

    public TimeSpan PollDelay => PortPollInterval;

    public Logbook Logbook { get; set; } = new();

    public Telemetry Telemetry
    {
        get
        {
            var telemetry = new Telemetry
            {
                Location = _autopilot.Position,
                Status = _autopilot.Aircraft is null ? _autopilot.NoAircraftReason : _status,
            };
            if (_autopilot.HeightM is { } heightM)
            {
                telemetry.HeightM = heightM;
            }

            if (_autopilot.BatteryPercent is { } percent)
            {
                telemetry.BatteryPercent = percent;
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
        _isTripRefused = false;
        Logbook.Trip = null;

        var isArmed = _autopilot is { Aircraft: not null, IsArmed: true };
        var failure = isArmed ? new PreflightFailure(ArmedTooSoon) : _preflight.Check(trip, Logbook);
        _status = failure is { IsRefusal: false } ? failure.Reason : "";
        if (failure is not { IsRefusal: true })
        {
            return failure;
        }

        if (_autopilot.Now < _mayRefuseAt)
        {
            return new PreflightFailure(Reason: "");
        }

        _mayRefuseAt = _autopilot.Now + RefusalInterval;
        return failure;
    }

    public LaunchState Launch(Trip trip, bool isWanted, bool needsCrew)
    {
        if (!_hasSeenTrip)
        {
            // A trip from before a restart may be in the air already, or may have been flown unseen. The crew must look.
            _hasSeenTrip = true;
            _launcher.MustCrewArm = true;
            _monitor = Resume(trip);
        }

        if (_monitor is { HasDeparted: true })
        {
            Depart(_monitor.Notes);
            return LaunchState.Departed;
        }

        _launcher.MustCrewArm |= needsCrew || _uploader.IsTripReplaced;
        var isLaunch = isWanted && !_isTripRefused;
        if (_routine is null || _routine.IsLaunch != isLaunch || (isLaunch && _uploader.IsTripReplaced))
        {
            _uploader.ForgetTrip();
            _exchanges.Abandon();
            _routine = new Routine((isLaunch ? LaunchRoutine(trip) : _uploader.Withdraw()).GetEnumerator(), isLaunch);
        }

        // Only a withdrawal ever ends.
        var hasEnded = !_routine.Statuses.MoveNext();
        _status = hasEnded ? "" : _routine.Statuses.Current;
        return hasEnded ? LaunchState.Withdrawn : LaunchState.Pending;
    }

    public Event? Follow(long epoch, Trip trip)
    {
        _monitor ??= Resume(trip);
        _monitor.HasDeparted = true;
        _status = _monitor is { LandedAway: { } landing, End: null } ? $"landed away: {landing.Detail}" : "";
        Learn(_monitor);
        if (_monitor.IsIdlingAtDepot && _autopilot.Aircraft is { IsQuadPlane: true } && _autopilot.Now >= _mayDisarmAt)
        {
            // It is not forced, so an autopilot that believes itself to be flying refuses.
            _mayDisarmAt = _autopilot.Now + DisarmInterval;
            _autopilot.Link.SendCommand(MavCommand.Arm, param1: 0, param2: 0);
        }

        return _monitor.NextEvent(trip);
    }

    private void Handle(Frame frame)
    {
        _uploader.Handle(frame);
        if (_monitor is { HasDeparted: false } && _uploader.IsTripReplaced)
        {
            _monitor = null;
        }

        _monitor?.Handle(frame);
        _exchanges.Handle(frame);
        _preflight.Handle(frame);

        // Armed with no trip to fly means armed by someone else.
        var hasTripToFly = _monitor is { End: null };
        _launcher.MustCrewArm |= _autopilot.IsArmed && !hasTripToFly;
    }

    private IEnumerable<string> LaunchRoutine(Trip trip)
    {
        string? FindProblem()
        {
            var failure = _preflight.Check(trip, Logbook);
            _isTripRefused |= failure is { IsRefusal: true } && _autopilot.IsDisarmed;
            return failure?.Reason;
        }

        ClearedTrip? cleared;
        while (FindProblem() is var problem && (cleared = _preflight.Cleared) is null)
        {
            yield return _autopilot.IsArmed ? ArmedTooSoon : problem ?? "";
        }

        var aircraft = cleared.Check.Aircraft;
        var marksReturn = trip.Package.Route is not null && cleared.Setup.MarksReturn;
        var items = TripItems.ForUpload(trip, aircraft, _settings.Profile, marksReturn);
        Logbook.Trip = new TripNotes
        {
            ReleaseSeq = TripItems.ReleaseSeq(items),
            RouteKey = cleared.Check.RouteKey,
            GripperServo = cleared.Setup.GripperOutput?.Servo ?? 0,
            GripperOpenPwm = cleared.Setup.GripperOutput?.OpenPwm ?? 0,
            IsOnWing = _settings.Profile.Release == ReleaseMethod.Wing,
        };

        // The notes reach the disk before this goes on.
        yield return "uploading the trip";
        foreach (var status in _uploader.Upload(items, aircraft))
        {
            yield return status;
        }

        _monitor = new TripMonitor(_autopilot, trip, Logbook.Trip, _settings, isResumed: false);
        foreach (var status in _launcher.Launch(cleared, FindProblem))
        {
            yield return status;
        }
    }

    private void Depart(TripNotes notes)
    {
        Logbook.Trip = notes;
        if (_preflight.LastChecked is { } check)
        {
            notes.RouteKey = check.RouteKey;
            _takeoff = _autopilot.BatteryPercent is { } percent ? new Takeoff(check.EffortKm, percent) : null;
        }

        _routine = null;
        _status = "";
        _launcher.NoteDeparture();
        _exchanges.Abandon();
        _preflight.Forget();
    }

    private TripMonitor Resume(Trip trip)
    {
        Logbook.Trip ??= new TripNotes { IsOnWing = _settings.Profile.Release == ReleaseMethod.Wing };
        return new TripMonitor(_autopilot, trip, Logbook.Trip, _settings, isResumed: true);
    }

    /// <summary>Keeps what later trips need to know of this one.</summary>
    private void Learn(TripMonitor monitor)
    {
        var notes = monitor.Notes;
        var breached = Logbook.BreachedRouteKeys;
        if (notes is { HasBreachedFence: true, RouteKey.Length: > 0 } && !breached.Contains(notes.RouteKey))
        {
            breached.Add(notes.RouteKey);
            if (breached.Count > MaxBreachesKept)
            {
                breached.RemoveAt(0);
            }
        }

        if (monitor.End is not null && _takeoff is { } takeoff)
        {
            _takeoff = null;
            if (monitor is { End.Returned.Detail: "", HasGap: false } && _autopilot.BatteryPercent is { } percent)
            {
                BatteryNeed.Learn(Logbook, takeoff.EffortKm, takeoff.BatteryPercent - percent);
            }
        }
    }

    /// <summary>It does not outlast a restart, during which the battery may have been changed.</summary>
    private sealed record Takeoff(double EffortKm, int BatteryPercent);

    /// <summary>The routine that is being stepped: a launch, or else a withdrawal.</summary>
    private sealed record Routine(IEnumerator<string> Statuses, bool IsLaunch);
}
