using Rspd.Geography;
using Rspd.V1;

namespace Rspd.Device.Mavlink;

/// <summary>Between MAVLink's units and the contract's.</summary>
internal static class Units
{
    public const double MillimetresPerMetre = 1000;
    public const double MetresPerKilometre = 1000;
    public const float MicrosecondsPerSecond = 1e6f;

    /// <summary>A dilution of precision is a whole number of hundredths.</summary>
    public const double DilutionScale = 100;

    // Latitudes and longitudes are integers, in degrees times this.
    private const double DegreesE7 = 1e7;

    public static int ToDegreesE7(double degrees) => (int)Math.Round(degrees * DegreesE7);

    public static Location ToLocation(int latitude, int longitude) =>
        new() { LatitudeDeg = latitude / DegreesE7, LongitudeDeg = longitude / DegreesE7 };

    public static double Metres(Location from, Location to) => MetresPerKilometre * Geodesy.DistanceKm(from, to);

    /// <summary>To about a metre.</summary>
    public static string InWords(Location place) => $"{place.LatitudeDeg:0.00000}, {place.LongitudeDeg:0.00000}";
}
