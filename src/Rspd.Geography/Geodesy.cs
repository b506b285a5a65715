using Rspd.V1;

namespace Rspd.Geography;

/// <summary>Distances on the WGS 84 ellipsoid. A sphere would be wrong by 0.56% along a meridian near the equator.</summary>
public static class Geodesy
{
    internal const double EquatorialRadiusKm = 6378.137;
    internal const double Flattening = 1 / 298.257223563;

    public static double DistanceKm(Location from, Location to) => Measure(from, to.LatitudeDeg, to.LongitudeDeg).Km;

    /// <summary>The distance to a place with its latitude and longitude exchanged. Infinite if there is no such place.</summary>
    public static double KmIfSwapped(Location from, Location to) =>
        Math.Abs(to.LongitudeDeg) <= 90
            ? Measure(from, latitudeDeg: to.LongitudeDeg, longitudeDeg: to.LatitudeDeg).Km
            : double.PositiveInfinity;

    /// <summary>One way, along its waypoints.</summary>
    public static double LengthKm(Route route) =>
        route.Waypoints.Zip(route.Waypoints.Skip(1), (from, to) => DistanceKm(from.Location, to.Location)).Sum();

    /// <summary>The distance by Lambert's formula, and the starting direction in radians, anticlockwise from east.</summary>
    /// <remarks>
    /// With β₁ and β₂ the reduced latitudes, σ the arc between the two places on a sphere, P = (β₁ + β₂) / 2 and
    /// Q = (β₂ − β₁) / 2, the distance is a (σ − f/2 (X + Y)) for the equatorial radius a and the flattening f, where
    /// X = (σ − sin σ) (sin P cos Q / cos(σ/2))² and Y = (σ + sin σ) (cos P sin Q / sin(σ/2))².
    /// </remarks>
    public static PolarPoint Measure(Location from, double latitudeDeg, double longitudeDeg)
    {
        var start = ReducedLatitude(from.LatitudeDeg);
        var end = ReducedLatitude(latitudeDeg);
        var (sinStart, cosStart) = Math.SinCos(start);
        var (sinEnd, cosEnd) = Math.SinCos(end);
        var (sinApart, cosApart) = Math.SinCos(double.DegreesToRadians(longitudeDeg - from.LongitudeDeg));

        // The end as a unit vector on the sphere, in the axes of someone who stands at the start.
        var east = cosEnd * sinApart;
        var north = (cosStart * sinEnd) - (sinStart * cosEnd * cosApart);
        var up = (sinStart * sinEnd) + (cosStart * cosEnd * cosApart);
        var arc = Math.Atan2(double.Hypot(east, north), up);

        var (sinP, cosP) = Math.SinCos((start + end) / 2);
        var (sinQ, cosQ) = Math.SinCos((end - start) / 2);
        var x = (arc - Math.Sin(arc)) * SquaredRatio(sinP * cosQ, Math.Cos(arc / 2));
        var y = (arc + Math.Sin(arc)) * SquaredRatio(cosP * sinQ, Math.Sin(arc / 2));
        var km = EquatorialRadiusKm * (arc - (Flattening / 2 * (x + y)));
        return new PolarPoint(km, Math.Atan2(north, east));
    }

    /// <summary>β in radians, from tan β = (1 − f) tan φ.</summary>
    internal static double ReducedLatitude(double latitudeDeg) =>
        Math.Atan((1 - Flattening) * Math.Tan(double.DegreesToRadians(latitudeDeg)));

    /// <summary>From 0 to 1. The ratio is 0/0 at the start and at its antipode, where 1 is taken.</summary>
    private static double SquaredRatio(double part, double whole) => Math.Abs(part) < whole ? Math.Pow(part / whole, 2) : 1;
}
