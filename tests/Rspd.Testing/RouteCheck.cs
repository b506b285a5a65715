using System.Buffers.Binary;
using Rspd.V1;

namespace Rspd.Testing;

/// <summary>A point of a flown route, and the metres since the point before.</summary>
internal readonly record struct Step(Location Place, double AltitudeM, double LengthM);

/// <summary>
/// Measures routes with none of the router's code: it walks them in short steps through space, and asks at each what is there.
/// </summary>
internal static class RouteCheck
{
    private const double RadiusM = 6_378_137;
    private const double Squash = 1 - 0.00669437999014;

    public static List<Step> Walk(IReadOnlyList<Waypoint> waypoints, double stepM)
    {
        List<Step> steps = [new(waypoints[0].Location, waypoints[0].AltitudeM, 0)];
        foreach (var (from, to) in waypoints.Zip(waypoints.Skip(1)))
        {
            var start = InSpace(from.Location);
            var end = InSpace(to.Location);
            var count = 1 + (int)(Metres(from.Location, to.Location) / stepM);
            for (var step = 1.0; step <= count; step++)
            {
                var share = step / count;
                var place = OnGround([.. start.Zip(end, (a, b) => double.Lerp(a, b, share))]);
                steps.Add(new Step(place, double.Lerp(from.AltitudeM, to.AltitudeM, share), Metres(steps[^1].Place, place)));
            }
        }

        return steps;
    }

    /// <summary>The chord, which for steps of up to a few kilometres is the distance over the ground.</summary>
    public static double Metres(Location from, Location to) =>
        Math.Sqrt(InSpace(from).Zip(InSpace(to), (a, b) => (a - b) * (a - b)).Sum());

    public static double Hazard(List<Step> steps, double lossPerKm, IReadOnlyList<HazardZone> zones) =>
        steps.Sum(step =>
            step.LengthM / 1000 * (lossPerKm + zones.Where(zone => Holds(zone.Polygons, step.Place)).Sum(zone => zone.LossPerKm))
        );

    public static double StatedHazard(Package package) => -Math.Log(1 - package.LegLoss.Outbound);

    /// <summary>By counting the edges that pass east of the place.</summary>
    public static bool Holds(IEnumerable<Polygon> polygons, Location place) =>
        polygons.Any(polygon =>
            Edges(polygon, place)
                .Count(edge =>
                    edge.From.Y > 0 != edge.To.Y > 0
                    && edge.From.X + (edge.From.Y / (edge.From.Y - edge.To.Y) * (edge.To.X - edge.From.X)) > 0
                ) % 2
            == 1
        );

    /// <summary>0 inside. It is exact only for borders within a few kilometres.</summary>
    public static double MetresFrom(IReadOnlyList<Polygon> polygons, Location place)
    {
        static double FromOrigin((Offset From, Offset To) edge)
        {
            var x = edge.To.X - edge.From.X;
            var y = edge.To.Y - edge.From.Y;
            var share = Math.Clamp(-((edge.From.X * x) + (edge.From.Y * y)) / Math.Max(1e-9, (x * x) + (y * y)), 0, 1);
            return double.Hypot(edge.From.X + (share * x), edge.From.Y + (share * y));
        }

        return Holds(polygons, place) ? 0 : polygons.SelectMany(polygon => Edges(polygon, place)).Min(FromOrigin);
    }

    /// <summary>Blended from the four heights round the place. NaN if one of them is not known.</summary>
    public static double GroundAt(Terrain terrain, Location place)
    {
        var row = (terrain.NorthDeg - place.LatitudeDeg) / terrain.RowStepDeg;
        var column = (place.LongitudeDeg - terrain.WestDeg + 720) % 360 / terrain.ColumnStepDeg;
        double At(int down, int right)
        {
            var isOnGrid = row >= 0 && (int)row + down < terrain.RowCount && (int)column + right < terrain.ColumnCount;
            var index = (((int)row + down) * terrain.ColumnCount) + (int)column + right;
            var height = isOnGrid ? BinaryPrimitives.ReadInt16LittleEndian(terrain.Heights.Span[(2 * index)..]) : short.MinValue;
            return height < -500 ? double.NaN : height;
        }

        return double.Lerp(double.Lerp(At(0, 0), At(0, 1), column % 1), double.Lerp(At(1, 0), At(1, 1), column % 1), row % 1);
    }

    /// <summary>In metres east and north of a place.</summary>
    private static IEnumerable<(Offset From, Offset To)> Edges(Polygon polygon, Location place)
    {
        var (sin, cos) = Math.SinCos(double.DegreesToRadians(place.LatitudeDeg));
        var bulge = 1 - ((1 - Squash) * sin * sin);
        var eastM = double.DegreesToRadians(RadiusM * cos / Math.Sqrt(bulge));
        var northM = double.DegreesToRadians(RadiusM * Squash / Math.Pow(bulge, 1.5));
        Offset OffsetOf(Location corner) =>
            new(
                eastM * Math.IEEERemainder(corner.LongitudeDeg - place.LongitudeDeg, 360),
                northM * (corner.LatitudeDeg - place.LatitudeDeg)
            );

        foreach (var ring in polygon.Rings)
        {
            var previous = OffsetOf(ring.Corners[^1]);
            foreach (var corner in ring.Corners.Select(OffsetOf))
            {
                yield return (previous, corner);
                previous = corner;
            }
        }
    }

    private static double[] InSpace(Location place)
    {
        var (sin, cos) = Math.SinCos(double.DegreesToRadians(place.LatitudeDeg));
        var (east, outward) = Math.SinCos(double.DegreesToRadians(place.LongitudeDeg));
        var verticalM = RadiusM / Math.Sqrt(1 - ((1 - Squash) * sin * sin));
        return [verticalM * cos * outward, verticalM * cos * east, verticalM * Squash * sin];
    }

    private static Location OnGround(double[] point) =>
        new()
        {
            LatitudeDeg = double.RadiansToDegrees(Math.Atan2(point[2], Squash * double.Hypot(point[0], point[1]))),
            LongitudeDeg = double.RadiansToDegrees(Math.Atan2(point[1], point[0])),
        };

    private readonly record struct Offset(double X, double Y);
}
