using Rspd.V1;

namespace Rspd.Device.Mavlink;

/// <summary>Geometry on a flat map round one place, such as an autopilot keeps.</summary>
internal static class LocalPlane
{
    private const double MetresPerDegree = 111_320;

    /// <summary>To the nearest point of the line between two others.</summary>
    public static double MetresFromLine(Location place, Location from, Location to)
    {
        var start = OffsetOf(from, place);
        var end = OffsetOf(to, place);
        var eastM = end.EastM - start.EastM;
        var northM = end.NorthM - start.NorthM;
        var squaredLength = (eastM * eastM) + (northM * northM);
        var share = squaredLength == 0 ? 0 : Math.Clamp(-((start.EastM * eastM) + (start.NorthM * northM)) / squaredLength, 0, 1);
        return double.Hypot(start.EastM + (share * eastM), start.NorthM + (share * northM));
    }

    /// <summary>To the polygon's border: positive inside it, and negative outside.</summary>
    public static double MetresInside(Location place, IReadOnlyList<Location> corners)
    {
        var isInside = false;
        var metres = double.PositiveInfinity;
        var previous = corners[^1];
        foreach (var corner in corners)
        {
            isInside ^= PassesEastOf(OffsetOf(previous, place), OffsetOf(corner, place));
            metres = Math.Min(metres, MetresFromLine(place, previous, corner));
            previous = corner;
        }

        return isInside ? metres : -metres;
    }

    private static bool PassesEastOf(Offset from, Offset to) =>
        from.NorthM > 0 != to.NorthM > 0 && double.Lerp(from.EastM, to.EastM, from.NorthM / (from.NorthM - to.NorthM)) > 0;

    private static Offset OffsetOf(Location point, Location origin)
    {
        var eastDeg = Math.IEEERemainder(point.LongitudeDeg - origin.LongitudeDeg, 360);
        var eastM = MetresPerDegree * eastDeg * Math.Cos(double.DegreesToRadians(origin.LatitudeDeg));
        return new Offset(eastM, MetresPerDegree * (point.LatitudeDeg - origin.LatitudeDeg));
    }

    private readonly record struct Offset(double EastM, double NorthM);
}
