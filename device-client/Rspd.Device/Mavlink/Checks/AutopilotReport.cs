using Rspd.Device.Mavlink.Ports;

namespace Rspd.Device.Mavlink.Checks;

public enum Health
{
    Ok,

    /// <summary>It flies, and the crew should know.</summary>
    Warning,
    Failed,
}

/// <summary>What one check has found, and what to do about it.</summary>
public sealed record Observation(string Name, Health Health, string Text, string? Advice = null);

/// <summary>The checks that need no trip, for a person who is setting an aircraft up. It asks for reports, and commands nothing.</summary>
public sealed class AutopilotReport
{
    private const string WiringAdvice =
        "Check --vehicle, --system-id, the wiring and the baud rate, and that the autopilot's port speaks MAVLink. A serial port needs the group dialout.";

    private readonly Autopilot _autopilot;
    private readonly AircraftCheck _check;
    private readonly FlightSettings _settings;
    private List<Observation> _whileHeard = [];

    public AutopilotReport(IPort port, FlightSettings settings, TimeProvider clock)
    {
        _settings = settings;
        _autopilot = new Autopilot(port, settings, clock);
        _check = new AircraftCheck(_autopilot, settings);
    }

    /// <summary>Whether it is of a kind that is flown, so that there is more to wait for.</summary>
    public bool IsRecognised => _autopilot.Aircraft is not null;

    /// <summary>Takes in what has arrived, and asks for what has not. What fails may yet pass in a later call.</summary>
    public List<Observation> Poll()
    {
        _autopilot.Listen(_check.Handle);
        if (_autopilot.Link.Fresh<Heartbeat>() is not null || _autopilot.Link.HasSignatureFault)
        {
            _whileHeard = Observe();
            return _whileHeard;
        }

        return _whileHeard.Count == 0
            ? [new("Autopilot", Health.Failed, _autopilot.NoAircraftReason, WiringAdvice)]
            :
            [
                .. _whileHeard,
                new("Link", Health.Failed, "the autopilot was heard, and then fell silent", "Check its power, and the cable."),
            ];
    }

    private static Observation Required(string name, string? problem, string otherwise) =>
        new(name, problem is null ? Health.Ok : Health.Failed, problem ?? otherwise);

    private static Observation Return(Aircraft aircraft, AircraftSetup setup)
    {
        var others = aircraft.IsVtol ? "QRTL" : "RTL, SmartRTL's fallback and a fence breach";
        string?[] warnings = [setup.StraightReturn, setup.EndlessReturn];
        return string.Join(". Also, ", warnings.OfType<string>()) is { Length: > 0 } warning
            ? new("Way home", Health.Warning, warning)
            : new(
                "Way home",
                Health.Ok,
                $"failsafes that return follow the route, on 4.6 or later; {others} cannot, and fly straight"
            );
    }

    private List<Observation> Observe()
    {
        if (_autopilot.Aircraft is not { } aircraft)
        {
            return [new("Autopilot", Health.Failed, _autopilot.NoAircraftReason)];
        }

        var place = _autopilot.Position is { } position
            ? $"{Units.InWords(position)}, {_autopilot.AltitudeM:N0} m above sea level"
            : "";
        var unsupported = aircraft.FindUnsupported(_settings.Profile);
        List<Observation> observations =
        [
            Required("Autopilot", unsupported ?? _check.FindStateProblem(), aircraft.Name),
            Required("Position", _check.FindFixProblem(), place),
            Battery(),
        ];
        if (unsupported is not null)
        {
            return observations;
        }

        if (_check.ReadSetup(aircraft) is not { } setup)
        {
            const string Advice = "Check the wire that carries commands to the autopilot.";
            return [.. observations, new("Parameters", Health.Failed, _check.NoSetupReason, Advice)];
        }

        var fence = _check.ReadFence(aircraft);
        return
        [
            .. observations,
            Required("Parameters", setup.FindProblem(), "they suit the release"),
            Release(),
            Required("Fence", fence is null ? "the autopilot does not give its fence" : null, fence?.InWords() ?? ""),
            Return(aircraft, setup),
        ];
    }

    private Observation Battery()
    {
        if (_autopilot.BatteryPercent is { } percent)
        {
            var isLow = percent <= _settings.BatteryReservePercent;
            return new(
                "Battery",
                isLow ? Health.Warning : Health.Ok,
                $"{percent}%",
                isLow ? "Charge it: that is within the reserve." : null
            );
        }

        return new(
            "Battery",
            _autopilot.IsChargeExpected ? Health.Failed : Health.Warning,
            "its charge is not reported",
            "Set up the autopilot's battery monitor."
        );
    }

    private Observation Release()
    {
        if (_settings.Feedback is { } feedback && _autopilot.IsGripperOpen is null)
        {
            const string Advice =
                "Restart the autopilot, and check that it sends SERVO_OUTPUT_RAW (for PX4's AUX outputs, SERVO_OUTPUT_RAW_1), or leave out --release-feedback.";
            return new("Release", Health.Failed, $"servo {feedback.Servo} is off, or is not reported", Advice);
        }

        if (GroundRules.BlindRelease(_settings.Profile) is { } warning)
        {
            return new("Release", Health.Warning, warning);
        }

        return _autopilot.IsGripperOpen is { } isOpen
            ? new("Release", Health.Ok, $"the gripper is {(isOpen ? "open" : "closed")}")
            : new("Release", Health.Warning, "with no --release-feedback, each delivery is marked as only commanded");
    }
}
