namespace Rspd.Device.Mavlink;

/// <summary>
/// The output that drives the gripper, from 1 to 16, and its pulse width in microseconds when the gripper is open.
/// </summary>
public sealed record ServoFeedback(int Servo, int OpenPwm);

/// <summary>How the client treats its autopilot.</summary>
/// <param name="Profile">The shape of a trip.</param>
/// <param name="Feedback">If given, a release counts only when this shows it.</param>
/// <param name="SystemId">The autopilot's MAVLink system id. All others on the link are ignored.</param>
/// <param name="MaxRangeKm">A site farther than this from the depot, along its route if it has one, is refused.</param>
/// <param name="DepotRadiusM">How near the depot the aircraft must be, to start and to count as home.</param>
/// <param name="ArmsItself">Whether the client arms the aircraft, and does not wait for the crew.</param>
public sealed record FlightSettings(
    Profile Profile,
    ServoFeedback? Feedback = null,
    byte SystemId = 1,
    double MaxRangeKm = 10,
    double DepotRadiusM = 50,
    bool ArmsItself = false
);
