using NetTopologySuite.Geometries;
using NetTopologySuite.Operation.OverlayNG;
using NetTopologySuite.Operation.Polygonize;
using Rspd.Geography;
using Rspd.Planning;

namespace Rspd.Files.Zones;

/// <summary>Makes a closed area valid. Where its rings leave a doubt, the ground stays closed.</summary>
internal static class AreaRepair
{
    /// <summary>The polygon itself if it is valid, and nothing if it encloses nothing.</summary>
    public static List<V1.Polygon> Repair(V1.Polygon area, string place)
    {
        CheckCorners(area, place);
        if (area.Rings[0].Corners.Count < Rings.MinCorners)
        {
            return [];
        }

        var outline = ToLinearRing(area.Rings[0], area.Rings[0].Corners[0].LongitudeDeg, place);
        var holes = area
            .Rings.Skip(1)
            .Where(hole => hole.Corners.Count >= Rings.MinCorners)
            .Select(hole => ToLinearRing(hole, outline.EnvelopeInternal.Centre.X, place))
            .ToArray();
        if (holes.Length == area.Rings.Count - 1 && new Polygon(outline, holes).IsValid)
        {
            return [area];
        }

        return [.. Shapes.Polygons(Rebuilt(outline, holes)).Select(ToContract)];
    }

    private static void CheckCorners(V1.Polygon area, string place)
    {
        if (area.Rings.SelectMany(ring => ring.Corners).FirstOrDefault(corner => !Rings.IsOnEarth(corner)) is { } stray)
        {
            throw new InvalidInputException(
                place,
                $"has a corner at latitude {stray.LatitudeDeg}, longitude {stray.LongitudeDeg}; corners must be in WGS 84 degrees"
            );
        }
    }

    private static LinearRing ToLinearRing(V1.Ring ring, double nearLongitudeDeg, string place)
    {
        var points = Rings.Unwrapped(ring, nearLongitudeDeg);
        if (!points[0].Equals2D(points[^1]))
        {
            throw new InvalidInputException(place, "has a ring that goes all the way round the globe, and so has no inside");
        }

        return new LinearRing(points);
    }

    /// <summary>All that any ring encloses, less each hole that is simple, lies inside and meets no other.</summary>
    private static Geometry Rebuilt(LinearRing outline, LinearRing[] holes)
    {
        var inside = Enclosed(outline);
        var holeAreas = holes.Select(Enclosed).ToList();
        List<Geometry> closed = [inside];
        List<Geometry> open = [];
        foreach (var (hole, area) in holes.Zip(holeAreas))
        {
            var meetsAnother = holeAreas.Any(other => !ReferenceEquals(other, area) && other.Intersects(area));
            var isCertain = hole.IsSimple && !meetsAnother && inside.Covers(area);
            (isCertain ? open : closed).Add(area);
        }

        return OverlayNGRobust.Overlay(Union(closed), Union(open), OverlayNG.DIFFERENCE);
    }

    /// <summary>Every face that the ring cuts off, however often and whichever way it winds round it.</summary>
    private static Geometry Enclosed(LinearRing ring)
    {
        var faces = new Polygonizer();
        faces.Add(OverlayNGRobust.Overlay(new LineString(ring.Coordinates), LineString.Empty, OverlayNG.UNION));
        return Union(faces.GetPolygons());
    }

    private static Geometry Union(IEnumerable<Geometry> areas)
    {
        var polygons = areas.SelectMany(Shapes.Polygons).ToList<Geometry>();
        return polygons.Count == 0 ? Polygon.Empty : OverlayNGRobust.Union(polygons);
    }

    private static V1.Polygon ToContract(Polygon polygon) =>
        new() { Rings = { polygon.Holes.Prepend(polygon.Shell).Select(ToContract) } };

    private static V1.Ring ToContract(LinearRing ring) =>
        Rings.Of(ring.Coordinates.Select(point => Rings.Wrapped(point.Y, point.X)));
}
