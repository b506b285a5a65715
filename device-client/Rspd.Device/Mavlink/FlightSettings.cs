namespace Rspd.Device.Mavlink;

/// <summary>
/// The output that drives the gripper, from 1 to 16, and its pulse width in microseconds when the gripper is open.
/// </summary>
public sealed record ServoFeedback(int Servo, int OpenPwm)
{
    private const int ToleranceMicroseconds = 50;

    internal bool IsOpenAt(int pwm) => Math.Abs(pwm - OpenPwm) <= ToleranceMicroseconds;

    internal bool IsLike(ServoFeedback other) => Servo == other.Servo && IsOpenAt(other.OpenPwm);
}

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
)
{
    /// <summary>How long a client that arms the aircraft leaves for loading it.</summary>
    public double LoadSeconds { get; init; } = 30;

    /// <summary>What a kilometre flown takes, until the aircraft's own trips tell. Null to go by <see cref="MaxRangeKm"/>.</summary>
    public double? BatteryPercentPerKm { get; init; }

    /// <summary>What must be left after a trip.</summary>
    public double BatteryReservePercent { get; init; } = 20;

    /// <summary>How far the autopilot's altitude at the depot may be from a route's ground there.</summary>
    public double MaxAltitudeErrorM { get; init; } = 20;

    /// <summary>If given, frames are signed with it, and only those that are signed with it are heard.</summary>
    public byte[]? SigningKey { get; init; }
}
