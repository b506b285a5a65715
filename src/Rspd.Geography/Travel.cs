using Rspd.V1;

namespace Rspd.Geography;

/// <summary>The inverse of <see cref="Geodesy.Measure"/>, which works on the sphere of reduced latitudes.</summary>
public static class Travel
{
    private const double EquatorialRadiusM = 1000 * Geodesy.EquatorialRadiusKm;
    private const double TurnDeg = 360;
    private const double AxisRatio = 1 - Geodesy.Flattening;

    // Each correction leaves less than a three-hundredth of the error before it.
    private const int Corrections = 2;

    // Below this the first guess is right to 4 mm, and a measured distance may be 0.
    private const double MinCorrectedM = 1;

    /// <summary>The place at a distance and in a direction, which is as in <see cref="PolarPoint"/>.</summary>
    public static Location From(Location start, double direction, double distanceM)
    {
        var arc = distanceM / EquatorialRadiusM;
        var end = OnSphere(start, direction, arc);
        for (var round = 0; round < Corrections && distanceM >= MinCorrectedM; round++)
        {
            arc *= distanceM / (1000 * Geodesy.DistanceKm(start, end));
            end = OnSphere(start, direction, arc);
        }

        return end;
    }

    /// <summary>The direction of a true bearing. The sphere stretches the meridian, which turns it by up to 0.1°.</summary>
    public static double DirectionOf(Location start, double bearingDeg)
    {
        var (sinStart, cosStart) = Math.SinCos(Geodesy.ReducedLatitude(start.LatitudeDeg));

        // So that -90 and 270 give the very same direction.
        var withinTurnDeg = bearingDeg - (TurnDeg * Math.Floor(bearingDeg / TurnDeg));
        var (east, north) = Math.SinCos(double.DegreesToRadians(withinTurnDeg));
        return Math.Atan2(north / double.Hypot(sinStart, AxisRatio * cosStart), east);
    }

    private static Location OnSphere(Location start, double direction, double arc)
    {
        var (sinStart, cosStart) = Math.SinCos(Geodesy.ReducedLatitude(start.LatitudeDeg));
        var (sinArc, cosArc) = Math.SinCos(arc);
        var (north, east) = Math.SinCos(direction);

        // The end as a unit vector, with x through the start's meridian and z through the north pole.
        var x = (cosStart * cosArc) - (sinStart * sinArc * north);
        var y = sinArc * east;
        var z = (sinStart * cosArc) + (cosStart * sinArc * north);
        var latitudeDeg = double.RadiansToDegrees(Math.Atan2(z, AxisRatio * double.Hypot(x, y)));
        var longitudeDeg = start.LongitudeDeg + double.RadiansToDegrees(Math.Atan2(y, x));
        return new Location { LatitudeDeg = latitudeDeg, LongitudeDeg = Math.IEEERemainder(longitudeDeg, TurnDeg) };
    }
}
