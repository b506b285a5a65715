using System.IO.Hashing;
using System.Text;
using Rspd.Device.Flight;
using Rspd.Device.Mavlink.Items;
using Rspd.Device.Storage;
using Rspd.Messages;
using Rspd.V1;

namespace Rspd.Device.Mavlink.Checks;

/// <summary>
/// Whether a recognised aircraft at the depot may fly one trip. What no wait can mend refuses the trip, and the rest makes the
/// drone wait. It is asked again and again until the take-off.
/// </summary>
internal sealed class TripCheck
{
    // How far each kind strays from its path, as in a turn.
    private const double CopterStrayM = 5;
    private const double VtolStrayM = 100;
    private const int FullBatteryPercent = 100;

    private readonly Autopilot _autopilot;
    private readonly FlightSettings _settings;
    private readonly Action<string> _warn;
    private readonly FlightPath _path;
    private readonly TerrainSurvey? _survey;
    private Fence? _fence;
    private string? _breach;

    /// <summary>The trip must be one for which items can be made.</summary>
    public TripCheck(Autopilot autopilot, Aircraft aircraft, Trip trip, FlightSettings settings, Action<string> warn)
    {
        _autopilot = autopilot;
        _settings = settings;
        _warn = warn;
        Aircraft = aircraft;
        Trip = trip;
        _path = FlightPath.Of(trip.Depot, trip.Package, settings.Profile);
        _survey = aircraft.IsArduPilot ? new TerrainSurvey(autopilot.Link, _path) : null;
    }

    public Aircraft Aircraft { get; }

    public Trip Trip { get; }

    public double EffortKm => BatteryNeed.EffortKm(_path);

    /// <summary>Stands for the trip's way and heights, under the fence that it was last checked against.</summary>
    public string RouteKey { get; private set; } = "";

    private Profile Profile => _settings.Profile;

    private bool HasAltitudes => _path.Frame == MavFrame.AboveSea;

    /// <summary>How much too high the autopilot reads, if the route has altitudes.</summary>
    private double AltitudeErrorM => (_autopilot.AltitudeM ?? 0) - _path.StartGroundM;

    /// <summary>Of a route with altitudes.</summary>
    private double ClearanceM => Trip.Package.Route.ClearanceM();

    public void Handle(Frame frame) => _survey?.Handle(frame);

    public PreflightFailure? FindFailure(AircraftSetup setup, Fence fence, Logbook logbook)
    {
        if (_survey?.Poll() == false)
        {
            return new PreflightFailure("reading the autopilot's terrain");
        }

        if (FindAltitudeProblem() is { } problem)
        {
            return new PreflightFailure(problem);
        }

        if ((FindGroundProblem() ?? FindClimbProblem(setup) ?? FindFenceProblem(fence, logbook)) is { } refusal)
        {
            return new PreflightFailure(refusal, IsRefusal: true);
        }

        var failure = FindBatteryFailure(logbook);
        if (failure is null)
        {
            Warn(setup);
        }

        return failure;
    }

    private void Warn(AircraftSetup setup)
    {
        string?[] warnings =
        [
            HasAltitudes || _survey is { IsWhole: true } ? null : GroundRules.UnknownGround(Profile),
            GroundRules.BlindRelease(Profile),
            Trip.Package.Route is null ? null : setup.StraightReturn,
            setup.EndlessReturn,
            _autopilot.BatteryPercent is null
                ? "the autopilot does not report its battery's charge, so that is not checked"
                : null,
        ];
        foreach (var warning in warnings.OfType<string>())
        {
            _warn(warning);
        }
    }

    private string? FindAltitudeProblem()
    {
        if (!HasAltitudes)
        {
            return null;
        }

        const string Advice = "restart it with a good fix, or check the terrain";
        var figures =
            $"the autopilot's altitude is {_autopilot.AltitudeM:N0} m, the route's ground at the depot {_path.StartGroundM:N0} m";
        if (Math.Abs(AltitudeErrorM) > _settings.MaxAltitudeErrorM)
        {
            return $"{figures}, and --max-altitude-error-m {_settings.MaxAltitudeErrorM}; {Advice}";
        }

        return ClearanceM - AltitudeErrorM < GroundRules.LeastOf(ClearanceM)
            ? $"{figures}, which leaves too little of its {ClearanceM:N0} m of clearance; {Advice}, or raise --min-clearance-m"
            : null;
    }

    private string? FindGroundProblem()
    {
        var samples = _survey?.Samples ?? [];
        return HasAltitudes
            ? GroundRules.FindProblem(samples, _path, _path.StartGroundM + AltitudeErrorM, ClearanceM)
                ?? GroundRules.FindProblem(AltitudeErrorM, Profile)
            : GroundRules.FindProblem(samples, Profile);
    }

    /// <summary>A wing that cannot make a climb flies on below it.</summary>
    private string? FindClimbProblem(AircraftSetup setup) =>
        _path.SteepestGradient > setup.MaxGradient
            ? $"the route climbs at {100 * _path.SteepestGradient:0}%, and the aircraft at {100 * setup.MaxGradient:0}% "
                + "(TECS_CLMB_MAX over AIRSPEED_CRUISE); lower the mission's --max-climb-percent"
            : null;

    private string? FindFenceProblem(Fence fence, Logbook logbook)
    {
        if (fence.Description != _fence?.Description)
        {
            _fence = fence;
            _breach = FindBreach(fence);
            var points = _path.Points.Select(point => $"{Units.InWords(point.Location)} {point.HeightM};");
            var text = $"{string.Concat(points)} {_path.Frame} {fence.Description}";
            RouteKey = $"{XxHash64.HashToUInt64(Encoding.UTF8.GetBytes(text)):x16}";
        }

        const string Breached = "this route has breached the autopilot's fence before; change the route or the fence";
        return _breach ?? (logbook.BreachedRouteKeys.Contains(RouteKey) ? Breached : null);
    }

    private string? FindBreach(Fence fence)
    {
        var lowestM = _path.Points.Min(point => point.HeightM);
        var highestM = _path.Points.Max(point => point.HeightM);
        if (Profile.Release == ReleaseMethod.Gripper)
        {
            lowestM = Math.Min(lowestM, _path.EndGroundM + Profile.ReleaseHeightM);
        }

        if (_path.Frame == MavFrame.AboveTerrain && _survey is { Samples.Count: > 0 })
        {
            lowestM += _survey.Samples.Min(sample => sample.RiseM);
            highestM += _survey.Samples.Max(sample => sample.RiseM);
        }

        var strayM = Aircraft.IsVtol ? VtolStrayM : CopterStrayM;
        return fence.FindBreach(_path, strayM, lowestM - _path.StartGroundM, highestM - _path.StartGroundM);
    }

    /// <summary>A flat battery is no fault of the trip's. It is refused only if a full one would not do.</summary>
    private PreflightFailure? FindBatteryFailure(Logbook logbook)
    {
        if (_autopilot.BatteryPercent is not { } percent)
        {
            return _autopilot.IsChargeExpected
                ? new PreflightFailure("the autopilot does not report its battery's charge; set up its monitor")
                : null;
        }

        var need = BatteryNeed.Of(EffortKm, logbook.BatteryUses, _settings);
        var neededPercent = Math.Ceiling(need.Percent + _settings.BatteryReservePercent);
        var figures =
            $"{Trip.Package.Id} needs {neededPercent}% of the battery, by {need.Source}, with {_settings.BatteryReservePercent}% in reserve";
        if (neededPercent > FullBatteryPercent)
        {
            return new PreflightFailure(figures, IsRefusal: true);
        }

        return percent < neededPercent
            ? new PreflightFailure($"charge or change the battery: it has {percent}%, and {figures}")
            : null;
    }
}
