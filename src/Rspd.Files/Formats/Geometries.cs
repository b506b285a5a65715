using NetTopologySuite.Geometries;
using Rspd.Files.Projections;
using Rspd.Files.Tables;
using Rspd.Geography;

namespace Rspd.Files.Formats;

/// <summary>Shapes from files that keep few rules, and the one place that stands for a shape.</summary>
internal static class Geometries
{
    // Three corners, and the first again.
    private const int MinPointsOfRing = 4;

    public static Geometry Collect(IEnumerable<Geometry> parts) => new GeometryCollection([.. parts]);

    public static LineString Line(Coordinate[] points) => points.Length < 2 ? LineString.Empty : new LineString(points);

    /// <summary>Closed if it was not. Null if it has too few corners to enclose anything.</summary>
    public static LinearRing? Ring(Coordinate[] corners)
    {
        var isOpen = corners.Length > 0 && !corners[0].Equals2D(corners[^1]);
        Coordinate[] points = isOpen ? [.. corners, corners[0]] : corners;
        return points.Length < MinPointsOfRing ? null : new LinearRing(points);
    }

    /// <summary>Its points, lines and polygons, however deep its collections lie.</summary>
    public static IEnumerable<Geometry> Parts(Geometry geometry)
    {
        var pending = new Stack<Geometry>([geometry]);
        while (pending.TryPop(out var next))
        {
            if (next is not GeometryCollection collection)
            {
                yield return next;
                continue;
            }

            foreach (var member in collection.Geometries.Reverse())
            {
                pending.Push(member);
            }
        }
    }

    /// <summary>A point inside its largest area, or else its most central point. An open line has no one place.</summary>
    public static ShapePlace PlaceOf(Geometry? geometry)
    {
        if (geometry is Point { IsEmpty: false } single)
        {
            return new ShapePlace(ShapeKind.Point, single.Coordinate);
        }

        List<Geometry> parts = geometry is null ? [] : [.. Parts(geometry).Where(part => !part.IsEmpty)];
        if (parts.Any(part => !part.Coordinates.All(corner => corner.IsValid)))
        {
            return new ShapePlace(ShapeKind.None);
        }

        var areas = parts.OfType<Polygon>().ToList();
        var points = parts.OfType<Point>().ToArray();
        if (areas.Count == 0 && points.Length > 0)
        {
            return new ShapePlace(ShapeKind.Point, new MultiPoint(points).InteriorPoint.Coordinate);
        }

        if (parts is [LineString { IsClosed: true } outline] && Ring(outline.Coordinates) is { } ring)
        {
            areas.Add(new Polygon(ring));
        }

        if (areas.SelectMany(Mended).MaxBy(area => area.Area) is { IsEmpty: false } largest)
        {
            return new ShapePlace(ShapeKind.Area, largest.InteriorPoint.Coordinate);
        }

        return new ShapePlace(parts.Count > 0 && areas.Count == 0 ? ShapeKind.Line : ShapeKind.None);
    }

    /// <summary>By way of the contract's form, which mends an area in degrees that crosses itself or the antimeridian.</summary>
    private static IEnumerable<Geometry> Mended(Polygon area)
    {
        if (CoordinateSystem.IsInMetres(area.Coordinate))
        {
            return [area];
        }

        var polygons = Shapes.ToContract(area).ToList();
        return Shapes.CanBeDrawn(polygons) ? polygons.Select(Shapes.ToGeometry) : [area];
    }
}

/// <summary>What kind a shape is, and the point that stands for it, if one does.</summary>
internal readonly record struct ShapePlace(ShapeKind Kind, Coordinate? Point = null);
