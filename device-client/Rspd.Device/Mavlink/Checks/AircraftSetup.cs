namespace Rspd.Device.Mavlink.Checks;

/// <summary>What an aircraft's parameters mean for a delivery. Each firmware has its own.</summary>
internal sealed class AircraftSetup(Aircraft aircraft, ParameterTable parameters, FlightSettings settings)
{
    private const int ContinueAfterLandBit = 2;
    private const int RespectTakeoffFrameBit = 3;
    private const int ServoGripper = 1;
    private const int GripperFunction = 28;

    // The action of ArduCopter's failsafes, and the kind of a QuadPlane's return, that join a marked way back.
    private const int CopterJoinsReturn = 6;
    private const int PlaneJoinsReturn = 4;

    // A QuadPlane's return circles home at 0, and at more than 1 it passes over RTL_AUTOLAND.
    private const int PlaneLandsAtHome = 1;

    private static readonly string[] CopterFailsafes = ["BATT_FS_LOW_ACT", "BATT_FS_CRT_ACT", "FS_THR_ENABLE", "FS_GCS_ENABLE"];

    // No action, and those that land on the spot. A battery's actions are numbered differently from a link's.
    private static readonly double?[] BatteryActionsThatStay = [null, 0, 1, 5, 7];
    private static readonly double?[] LinkActionsThatStay = [null, 0, 3, 7];

    private static readonly string[] ServoFunctions =
    [
        .. Enumerable.Range(1, 2 * Servos.Count).Select(servo => $"SERVO{servo}_FUNCTION"),
    ];

    public IEnumerable<string> Names
    {
        get
        {
            if (!aircraft.IsArduPilot)
            {
                return ["PD_GRIPPER_EN", "PD_GRIPPER_TYPE"];
            }

            string[] ofAirframe = aircraft.IsVtol
                ? ["Q_OPTIONS", "Q_RTL_MODE", "RTL_AUTOLAND", "AIRSPEED_CRUISE", "TECS_CLMB_MAX"]
                : ["Q_ENABLE", .. CopterFailsafes];
            return ["GRIP_ENABLE", "GRIP_TYPE", "GRIP_RELEASE", "MIS_OPTIONS", .. ofAirframe, .. ServoFunctions];
        }
    }

    /// <summary>The output that shows whether the gripper is open: as it is set up, or as the parameters give it. Null if none does.</summary>
    public ServoFeedback? GripperOutput => settings.Feedback ?? GripperServos.FirstOrDefault();

    /// <summary>Whether a route's way back is to be marked. A QuadPlane that does not use the mark will not arm with it.</summary>
    public bool MarksReturn => aircraft.IsArduPilot && (!aircraft.IsVtol || parameters["RTL_AUTOLAND"] == PlaneJoinsReturn);

    /// <summary>The steepest climb on the wing in still air. Null if it hovers, or does not say.</summary>
    public double? MaxGradient => parameters["AIRSPEED_CRUISE"] is > 0 and var speed ? parameters["TECS_CLMB_MAX"] / speed : null;

    /// <summary>Which failsafes return in a straight line, and what to set against that. Null if none does.</summary>
    public string? StraightReturn
    {
        get
        {
            const string Straight = "returns in a straight line, through whatever a route avoids";
            if (!aircraft.IsArduPilot)
            {
                return $"a failsafe {Straight}; PX4 cannot join the way back";
            }

            if (aircraft.IsVtol)
            {
                var joins = MarksReturn && parameters["Q_RTL_MODE"] <= PlaneLandsAtHome;
                return joins
                    ? null
                    : $"a failsafe {Straight}; set RTL_AUTOLAND to {PlaneJoinsReturn} and Q_RTL_MODE to 1 (4.6 or later)";
            }

            var straight = Array.FindAll(CopterFailsafes, ReturnsStraight);
            return straight.Length == 0
                ? null
                : $"a failsafe {Straight}; set {string.Join(", ", straight)} to {CopterJoinsReturn} (4.6 or later)";
        }
    }

    /// <summary>Null unless a failsafe would leave it circling until its battery is flat.</summary>
    public string? EndlessReturn =>
        aircraft.IsQuadPlane && parameters["Q_RTL_MODE"] == 0
            ? $"a straight return circles home and never lands; set Q_RTL_MODE to {PlaneLandsAtHome}"
            : null;

    private IEnumerable<ServoFeedback> GripperServos =>
        parameters["GRIP_TYPE"] == ServoGripper && parameters["GRIP_RELEASE"] is { } pwm
            ? Enumerable
                .Range(1, ServoFunctions.Length)
                .Where(servo => parameters[ServoFunctions[servo - 1]] == GripperFunction)
                .Select(servo => new ServoFeedback(servo, (int)pwm))
            : [];

    /// <summary>All that the crew must set before the release can work. Null if nothing.</summary>
    public string? FindProblem()
    {
        var problems = (aircraft.IsArduPilot ? ArduPilotProblems() : Px4Problems()).ToList();
        return problems.Count == 0 ? null : string.Join(". Also, ", problems);
    }

    private IEnumerable<string> Px4Problems()
    {
        if (parameters["PD_GRIPPER_EN"] == 0 || parameters["PD_GRIPPER_TYPE"] is null or < 0)
        {
            yield return "the autopilot has no gripper; set PD_GRIPPER_TYPE, and PD_GRIPPER_EN if it has that";
        }
    }

    private IEnumerable<string> ArduPilotProblems()
    {
        if (!aircraft.IsVtol && parameters["Q_ENABLE"] is not null)
        {
            yield return "the aircraft is a QuadPlane that reports itself as a multicopter; set Q_MAV_TYPE to 0";
        }

        if (parameters["GRIP_ENABLE"] is null or 0 || parameters["GRIP_TYPE"] == 0)
        {
            yield return "the autopilot has no gripper; set GRIP_ENABLE to 1 and GRIP_TYPE, and restart it";
        }

        if (
            settings.Feedback is { } feedback
            && GripperServos.ToList() is [var first, ..] servos
            && !servos.Exists(feedback.IsLike)
        )
        {
            yield return $"--release-feedback is not the autopilot's gripper; give servo:{first.Servo}:{first.OpenPwm}";
        }

        var lands = settings.Profile.Release == ReleaseMethod.Land;
        if (lands && !parameters.HasBit("MIS_OPTIONS", ContinueAfterLandBit))
        {
            var value = (parameters["MIS_OPTIONS"] ?? 0) + (1 << ContinueAfterLandBit);
            yield return $"the aircraft would stay at the site; set MIS_OPTIONS to {value}, so that the mission goes on after a landing";
        }

        if (lands && parameters.HasBit("Q_OPTIONS", RespectTakeoffFrameBit))
        {
            var value = parameters["Q_OPTIONS"] - (1 << RespectTakeoffFrameBit);
            yield return $"the take-off from the site would have the wrong height; set Q_OPTIONS to {value}";
        }
    }

    private bool ReturnsStraight(string failsafe)
    {
        var staying = failsafe.StartsWith("BATT", StringComparison.Ordinal) ? BatteryActionsThatStay : LinkActionsThatStay;
        return parameters[failsafe] != CopterJoinsReturn && !staying.Contains(parameters[failsafe]);
    }
}
