using NetTopologySuite.Geometries;
using Rspd.V1;
using Location = Rspd.V1.Location;

namespace Rspd.Files.Zones;

/// <summary>The contract's rings, whose edges take the short way round the globe.</summary>
internal static class Rings
{
    public const int MinCorners = 3;

    // Of a line's length.
    private const double MaxGapShare = 0.01;

    private const int TurnDeg = 360;
    private const int AntimeridianDeg = 180;

    public static Ring Of(IEnumerable<Location> corners) => new() { Corners = { corners } };

    /// <summary>Whether a line ends where it starts, or as nearly as one that is drawn by hand or walked does.</summary>
    public static bool IsClosed(Ring line)
    {
        static double Degrees(Location from, Location to) =>
            double.Hypot(to.LatitudeDeg - from.LatitudeDeg, Math.IEEERemainder(to.LongitudeDeg - from.LongitudeDeg, TurnDeg));

        var corners = line.Corners;
        return corners.Count > MinCorners
            && Degrees(corners[0], corners[^1]) <= MaxGapShare * corners.Zip(corners.Skip(1), Degrees).Sum();
    }

    public static bool IsOnEarth(Location place) =>
        Math.Abs(place.LatitudeDeg) <= 90 && Math.Abs(place.LongitudeDeg) <= AntimeridianDeg;

    /// <summary>The place, with its longitude brought within ±180.</summary>
    public static Location Wrapped(double latitudeDeg, double longitudeDeg) =>
        new() { LatitudeDeg = latitudeDeg, LongitudeDeg = Math.IEEERemainder(longitudeDeg, TurnDeg) };

    /// <summary>
    /// The corners and then the first again, with longitudes that run on past ±180. The two ends differ only if the ring
    /// goes round a pole.
    /// </summary>
    public static Coordinate[] Unwrapped(Ring ring, double nearLongitudeDeg)
    {
        // A ring with every corner on the antimeridian is a band round the globe, as in Shapes.
        var isBand = ring.Corners.All(corner => Math.Abs(corner.LongitudeDeg) == AntimeridianDeg);
        List<Coordinate> points = [];
        var previousDeg = nearLongitudeDeg;
        foreach (var corner in ring.Corners.Append(ring.Corners[0]))
        {
            var turns = isBand ? 0 : Math.Round((corner.LongitudeDeg - previousDeg) / TurnDeg);
            previousDeg = corner.LongitudeDeg - (turns * TurnDeg);
            points.Add(new Coordinate(previousDeg, corner.LatitudeDeg));
        }

        return [.. points];
    }
}
