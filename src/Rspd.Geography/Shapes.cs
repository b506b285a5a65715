using NetTopologySuite.Algorithm;
using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Utilities;
using NetTopologySuite.Operation.OverlayNG;
using Rspd.Messages;
using Polygon = NetTopologySuite.Geometries.Polygon;

namespace Rspd.Geography;

/// <summary>Between the contract's polygons and NetTopologySuite's, in degrees.</summary>
public static class Shapes
{
    private const int TurnDeg = 360;
    private const int AntimeridianDeg = 180;

    // An area and a window may each run up to a turn past the antimeridian.
    private const int MaxTurnsApart = 2;
    private const int MinCornersOfRing = 3;

    /// <summary>Whether there is a polygon, and each ring has enough corners, all of them on the earth.</summary>
    public static bool CanBeDrawn(IReadOnlyList<V1.Polygon> polygons) =>
        polygons.Count > 0 && polygons.All(polygon => polygon.Rings.Count > 0 && polygon.Rings.All(CanBeDrawn));

    public static int CornerCount(IEnumerable<V1.Polygon> polygons) =>
        polygons.Sum(polygon => polygon.Rings.Sum(ring => ring.Corners.Count));

    /// <summary>False only if the polygons miss the window. It is far quicker than <see cref="Clip"/>.</summary>
    public static bool MayMeet(IEnumerable<V1.Polygon> polygons, Envelope window) =>
        polygons
            .SelectMany(polygon => polygon.Rings)
            .Any(ring =>
            {
                // A later ring that lies outside the first is no hole, and counts as part of a hazard zone.
                var box = Unwrapped(ring, ring.Corners[0].LongitudeDeg).EnvelopeInternal;
                var apartDeg = Math.Abs(Math.IEEERemainder(box.Centre.X - window.Centre.X, TurnDeg));
                return box.MinY <= window.MaxY && box.MaxY >= window.MinY && apartDeg <= (box.Width + window.Width) / 2;
            });

    /// <summary>A valid area whose longitudes run on past ±180 where an edge crosses the antimeridian.</summary>
    public static Geometry ToGeometry(this V1.Polygon polygon)
    {
        var outline = Unwrapped(polygon.Rings[0], polygon.Rings[0].Corners[0].LongitudeDeg);
        var holes = polygon.Rings.Skip(1).Select(hole => Unwrapped(hole, outline.EnvelopeInternal.Centre.X));
        return GeometryFixer.Fix(new Polygon(outline, [.. holes]));
    }

    public static IEnumerable<V1.Polygon> ToContract(Geometry area) =>
        Polygons(area).Select(polygon => new V1.Polygon { Rings = { Rings(polygon).Select(ToRing) } });

    /// <summary>A longitude from 180 to 360, east or west, is brought within ±180.</summary>
    public static V1.Location ToLocation(Coordinate point)
    {
        var isPastAntimeridian = Math.Abs(point.X) is > AntimeridianDeg and <= TurnDeg;
        var longitudeDeg = isPastAntimeridian ? Math.IEEERemainder(point.X, TurnDeg) : point.X;
        return new V1.Location { LatitudeDeg = point.Y, LongitudeDeg = longitudeDeg };
    }

    public static IEnumerable<Polygon> Polygons(Geometry geometry) =>
        PolygonExtracter.GetPolygons(geometry).Cast<Polygon>().Where(polygon => !polygon.IsEmpty);

    /// <summary>The part of the polygons, each counted once, that lies in a window, which may itself run past ±180.</summary>
    public static Geometry Clip(IEnumerable<V1.Polygon> polygons, Envelope window)
    {
        var frame = GeometryFactory.Default.ToGeometry(window);
        List<Geometry> parts = [];
        foreach (var area in polygons.Select(ToGeometry))
        {
            for (var turns = -MaxTurnsApart; turns <= MaxTurnsApart; turns++)
            {
                var moved = AffineTransformation.TranslationInstance(TurnDeg * turns, 0).Transform(area);
                if (moved.EnvelopeInternal.Intersects(window))
                {
                    parts.AddRange(Polygons(OverlayNGRobust.Overlay(moved, frame, OverlayNG.INTERSECTION)));
                }
            }
        }

        return OverlayNGRobust.Union(parts) ?? Polygon.Empty;
    }

    /// <summary>Whether a polygon that can be drawn is only a line or a point. One that crosses itself may sum to no area, and have some.</summary>
    internal static bool HasNoArea(V1.Polygon polygon)
    {
        const double RoundingSquareDeg = 1e-12;
        var outline = Unwrapped(polygon.Rings[0], polygon.Rings[0].Corners[0].LongitudeDeg);
        return Area.OfRing(outline.CoordinateSequence) < RoundingSquareDeg && polygon.ToGeometry().IsEmpty;
    }

    /// <summary>The outline, and then the holes.</summary>
    internal static IEnumerable<LinearRing> Rings(Polygon polygon) => polygon.Holes.Prepend(polygon.Shell);

    private static bool CanBeDrawn(V1.Ring ring) =>
        ring.Corners.Count >= MinCornersOfRing && ring.Corners.All(Locations.IsOnEarth);

    private static V1.Ring ToRing(LinearRing ring) => new() { Corners = { ring.Coordinates.Select(ToLocation) } };

    /// <summary>The ring with each corner moved by whole turns, so that every edge goes the short way round.</summary>
    private static LinearRing Unwrapped(V1.Ring ring, double nearLongitudeDeg)
    {
        List<Coordinate> points = [];
        var previousDeg = nearLongitudeDeg;
        var shiftDeg = 0.0;
        foreach (var corner in ring.Corners)
        {
            // An edge from -180 to 180 is meant to go all the way round, unless it is a corner on the antimeridian given twice.
            var jumpDeg = corner.LongitudeDeg - previousDeg;
            var goesAllTheWayRound =
                Math.Abs(jumpDeg) == TurnDeg && ring.Corners.All(other => Math.Abs(other.LongitudeDeg) == AntimeridianDeg);
            if (!goesAllTheWayRound)
            {
                shiftDeg -= TurnDeg * Math.Round(jumpDeg / TurnDeg, MidpointRounding.ToEven);
            }

            points.Add(new Coordinate(corner.LongitudeDeg + shiftDeg, corner.LatitudeDeg));
            previousDeg = corner.LongitudeDeg;
        }

        return new LinearRing([.. points, points[0].Copy()]);
    }
}
