using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Utilities;
using NetTopologySuite.Operation.OverlayNG;
using Rspd.Messages;
using Polygon = NetTopologySuite.Geometries.Polygon;

namespace Rspd.Geography;

/// <summary>Between the contract's polygons and NetTopologySuite's, in degrees.</summary>
public static class Shapes
{
    /// <summary>A valid area whose longitudes run on past ±180 where an edge crosses the antimeridian.</summary>
    public static Geometry ToGeometry(this V1.Polygon polygon)
    {
        var outline = Unwrapped(polygon.Rings[0], polygon.Rings[0].Corners[0].LongitudeDeg);
        return GeometryFixer.Fix(
            new Polygon(outline, [.. polygon.Rings.Skip(1).Select(hole => Unwrapped(hole, outline.EnvelopeInternal.Centre.X))])
        );
    }

    public static IEnumerable<V1.Polygon> ToContract(Geometry area) =>
        Polygons(area)
            .Select(polygon => new V1.Polygon
            {
                Rings =
                {
                    polygon
                        .Holes.Prepend(polygon.Shell)
                        .Select(ring => new V1.Ring { Corners = { ring.Coordinates.Select(ToLocation) } }),
                },
            });

    public static V1.Location ToLocation(Coordinate point) =>
        new()
        {
            LatitudeDeg = point.Y,
            LongitudeDeg = Math.Abs(point.X) is > 180 and <= 360 ? Math.IEEERemainder(point.X, 360) : point.X,
        };

    public static IEnumerable<Polygon> Polygons(Geometry geometry) =>
        PolygonExtracter.GetPolygons(geometry).Cast<Polygon>().Where(polygon => !polygon.IsEmpty);

    /// <summary>The part of the polygons, each counted once, that lies in a window, which may itself run past ±180.</summary>
    public static Geometry Clip(IEnumerable<V1.Polygon> polygons, Envelope window)
    {
        var frame = GeometryFactory.Default.ToGeometry(window);
        var parts =
            from area in polygons.Select(ToGeometry)
            from turns in Enumerable.Range(-2, 5)
            let moved = AffineTransformation.TranslationInstance(360 * turns, 0).Transform(area)
            where moved.EnvelopeInternal.Intersects(window)
            from part in Polygons(OverlayNGRobust.Overlay(moved, frame, OverlayNG.INTERSECTION))
            select (Geometry)part;
        return OverlayNGRobust.Union(parts.ToList()) ?? Polygon.Empty;
    }

    private static LinearRing Unwrapped(V1.Ring ring, double nearLongitude)
    {
        List<Coordinate> points = [];
        var (previous, shift) = (nearLongitude, 0.0);
        foreach (var corner in ring.Corners)
        {
            // An edge from -180 to 180 is meant to go all the way round, unless it is a corner on the antimeridian given twice.
            var jump = corner.LongitudeDeg - previous;
            var isWholeWay = Math.Abs(jump) == 360 && ring.Corners.All(other => Math.Abs(other.LongitudeDeg) == 180);
            shift -= isWholeWay ? 0 : 360 * Math.Round(jump / 360, MidpointRounding.ToEven);
            points.Add(new Coordinate((previous = corner.LongitudeDeg) + shift, corner.LatitudeDeg));
        }

        return new LinearRing([.. points, points[0].Copy()]);
    }
}
