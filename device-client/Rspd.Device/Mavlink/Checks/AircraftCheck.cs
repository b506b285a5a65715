using Rspd.V1;

namespace Rspd.Device.Mavlink.Checks;

/// <summary>What keeps the aircraft from flying any trip. Each answer tells the crew what to do, and is null if all is well.</summary>
internal sealed class AircraftCheck
{
    private const int MinSatellites = 6;
    private const double MaxDilution = 2.5;

    // A distance in a status is this coarse, so that a wandering fix does not make a new line in the log each time.
    private const double ReportedDistanceStepM = 10;

    private readonly Autopilot _autopilot;
    private readonly FlightSettings _settings;
    private readonly ParameterTable _parameters;
    private readonly FenceReader _fenceReader;

    public AircraftCheck(Autopilot autopilot, FlightSettings settings)
    {
        _autopilot = autopilot;
        _settings = settings;
        _parameters = new ParameterTable(autopilot);
        _fenceReader = new FenceReader(autopilot, _parameters);
    }

    /// <summary>Why <see cref="ReadSetup"/> gives null.</summary>
    public string NoSetupReason =>
        _parameters.HasAnyAnswer
            ? "reading the autopilot's parameters"
            : "waiting for the autopilot to answer for its parameters";

    public void Handle(Frame frame)
    {
        _parameters.Handle(frame);
        _fenceReader.Handle(frame);
    }

    /// <summary>For after a flight, in which anything may have been changed.</summary>
    public void Forget()
    {
        _parameters.Forget();
        _fenceReader.Forget();
    }

    /// <summary>Null until the parameters are read.</summary>
    public AircraftSetup? ReadSetup(Aircraft aircraft)
    {
        var setup = new AircraftSetup(aircraft, _parameters, _settings);
        return _parameters.Read([.. setup.Names, .. FenceReader.ParameterNames(aircraft)]) ? setup : null;
    }

    /// <inheritdoc cref="FenceReader.Read"/>
    public Fence? ReadFence(Aircraft aircraft) => _fenceReader.Read(aircraft);

    public string? FindStateProblem()
    {
        if (_autopilot.IsKilled)
        {
            return "the autopilot has cut its motors; release the kill switch, or restart it";
        }

        return _autopilot.IsInFailsafe
            ? "the autopilot is in a failsafe; mend the cause, such as a flat battery, and restart it"
            : null;
    }

    public string? FindFixProblem()
    {
        const string Advice = "wait for a better one under open sky";
        if (_autopilot.Link.Fresh<GpsRawInt>() is not { } gps)
        {
            return "waiting for the autopilot to report its position fix";
        }

        if (gps.FixType < GpsFixType.ThreeDimensional)
        {
            return "the autopilot has no position fix; wait for one under open sky";
        }

        if (gps.SatellitesVisible < MinSatellites)
        {
            return $"the position fix has fewer than {MinSatellites} satellites; {Advice}";
        }

        if (gps.Eph != ushort.MaxValue && gps.Eph / Units.DilutionScale > MaxDilution)
        {
            return $"the position fix has an HDOP over {MaxDilution}; {Advice}";
        }

        return _autopilot.Home is null || _autopilot.Position is null ? "the autopilot has no position or home yet" : null;
    }

    /// <summary>A failsafe flies to home, and arming moves that to where the aircraft stands. So both must be at the depot.</summary>
    public string? FindPlaceProblem(Location depot)
    {
        var aircraftM = _autopilot.MetresFrom(depot) ?? 0;
        var homeM = _autopilot.Home is { } home ? Units.Metres(home, depot) : 0;
        var metres = Math.Max(homeM, aircraftM);
        if (metres <= _settings.DepotRadiusM)
        {
            return null;
        }

        var rounded = Math.Round(metres / ReportedDistanceStepM) * ReportedDistanceStepM;
        var advice = aircraftM > _settings.DepotRadiusM ? "" : "; restart the autopilot here";
        return $"the aircraft or its home is about {rounded:N0} m from the depot, and --depot-radius-m is {_settings.DepotRadiusM}{advice}";
    }
}
