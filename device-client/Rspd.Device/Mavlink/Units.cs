namespace Rspd.Device.Mavlink;

/// <summary>The scales between MAVLink's units and the contract's.</summary>
internal static class Units
{
    /// <summary>Latitudes and longitudes are integers, in degrees times this.</summary>
    public const double DegreesE7 = 1e7;

    public const double MillimetresPerMetre = 1000;
    public const double MetresPerKilometre = 1000;
    public const float MicrosecondsPerSecond = 1e6f;
}
