using Rspd.V1;

namespace Rspd.Geography;

/// <summary>Distances on the WGS 84 ellipsoid. A sphere would be wrong by 0.56% along a meridian near the equator.</summary>
public static class Geodesy
{
    private const double EquatorialRadiusKm = 6378.137;
    private const double Flattening = 1 / 298.257223563;

    public static double DistanceKm(Location from, Location to) => Measure(from, to.LatitudeDeg, to.LongitudeDeg).Km;

    /// <summary>The distance by Lambert's formula, and the starting direction in radians, anticlockwise from east.</summary>
    public static PolarPoint Measure(Location from, double latitudeDeg, double longitudeDeg)
    {
        var (start, end) = (Reduced(from.LatitudeDeg), Reduced(latitudeDeg));
        var (sinStart, cosStart) = Math.SinCos(start);
        var (sinEnd, cosEnd) = Math.SinCos(end);
        var (sinApart, cosApart) = Math.SinCos(double.DegreesToRadians(longitudeDeg - from.LongitudeDeg));
        var (east, north) = (cosEnd * sinApart, (cosStart * sinEnd) - (sinStart * cosEnd * cosApart));
        var arc = Math.Atan2(double.Hypot(east, north), (sinStart * sinEnd) + (cosStart * cosEnd * cosApart));

        // Each share lies from 0 to 1, and is 0/0 at the start or at its antipode.
        static double Share(double part, double whole) => Math.Abs(part) < whole ? Math.Pow(part / whole, 2) : 1;
        var (mean, half) = (Math.SinCos((start + end) / 2), Math.SinCos((end - start) / 2));
        var correction =
            ((arc - Math.Sin(arc)) * Share(mean.Sin * half.Cos, Math.Cos(arc / 2)))
            + ((arc + Math.Sin(arc)) * Share(mean.Cos * half.Sin, Math.Sin(arc / 2)));
        return new PolarPoint(EquatorialRadiusKm * (arc - (Flattening / 2 * correction)), Math.Atan2(north, east));
    }

    private static double Reduced(double latitudeDeg) =>
        Math.Atan((1 - Flattening) * Math.Tan(double.DegreesToRadians(latitudeDeg)));
}
