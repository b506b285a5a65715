using NetTopologySuite.Algorithm;
using NetTopologySuite.Algorithm.Locate;
using NetTopologySuite.Densify;
using NetTopologySuite.Geometries;
using NetTopologySuite.Operation.Buffer;
using NetTopologySuite.Operation.OverlayNG;
using NetTopologySuite.Simplify;
using Rspd.Messages;
using Rspd.V1;
using Location = Rspd.V1.Location;
using Polygon = NetTopologySuite.Geometries.Polygon;

namespace Rspd.Geography.Routing;

/// <summary>A hazard zone or a closed zone, as the router sees it.</summary>
internal sealed class ZoneArea
{
    // An edge that is straight in degrees is curved on the plane. These keep an outline well within a metre of it.
    private const double StepDeg = 0.02;
    private const double ToleranceM = 0.25;
    private const double AllowanceM = 1;

    // The chords that stand for a margin's round corner then cut off about 3 m, whatever the margin.
    private const double ChordsPerRootMetre = 0.5;
    private const int MinChords = 4;

    private readonly IReadOnlyList<V1.Polygon> _polygons;
    private readonly Dictionary<double, List<Outline>> _outlinesByRadius = [];
    private List<Outline>? _wholeOutlines;
    private Geometry? _areaInReach;

    public ZoneArea(HazardZone zone)
    {
        _polygons = zone.Polygons;
        Name = zone.Name;
        Rate = zone.LossPerKm / 1000;
        Epochs = Stretch.Of(zone.FirstEpoch, zone.LastEpoch);
    }

    public ZoneArea(NoFlyZone zone, double marginM)
    {
        _polygons = zone.Polygons;
        Name = zone.InWords();
        IsClosed = true;
        MarginM = marginM;
        Epochs = Stretch.Of(zone.FirstEpoch, zone.LastEpoch);
    }

    public string Name { get; }

    /// <summary>Per metre.</summary>
    public double Rate { get; }

    public bool IsClosed { get; }

    public double MarginM { get; }

    public Stretch Epochs { get; }

    /// <summary>Its area in degrees if it is one polygon, and otherwise empty.</summary>
    private Geometry Whole => field ??= _polygons is [var only] ? only.ToGeometry() : Polygon.Empty;

    /// <summary>False only if no part of it, or of its margin, is within the radius.</summary>
    public bool MayBeWithin(Location depot, double radiusM) => Shapes.MayMeet(_polygons, Window(depot, radiusM));

    /// <summary>Where a place lies that its outlines hold, in words that follow "lies".</summary>
    public string Whereabouts(Location place)
    {
        var around = Around(place);
        var isInside = Whole.EnvelopeInternal.Contains(around)
            ? SimplePointInAreaLocator.IsContained(around.Centre, Whole)
            : !Shapes.Clip(_polygons, around).IsEmpty;
        return isInside ? $"in the closed zone {Name}" : $"within the margin of {MarginM:N0} m round the closed zone {Name}";
    }

    /// <summary>The outlines, with the margin, of a part of it that holds all that is within the radius.</summary>
    public List<Outline> Outlines(Plane plane, double radiusM)
    {
        if (!_outlinesByRadius.TryGetValue(radiusM, out var outlines))
        {
            var part = PartWithin(plane.Depot, radiusM);

            // Most zones are one polygon that needs no cutting, and is then drawn only once.
            outlines = ReferenceEquals(part, Whole) ? _wholeOutlines ??= Draw(part, plane) : Draw(part, plane);
            _outlinesByRadius[radiusM] = outlines;
        }

        return outlines;
    }

    /// <summary>Whether a line on the airspace's plane enters it or its margin.</summary>
    public bool Meets(LineString line, Airspace airspace) =>
        AreaInReach(airspace) is { IsEmpty: false } area && area.IsWithinDistance(line, MarginM);

    /// <summary>What it adds to the hazard of a line on the airspace's plane.</summary>
    public double HazardAlong(LineString line, Airspace airspace)
    {
        var parts = Shapes.Polygons(AreaInReach(airspace)).Select(area => area.Buffer(0));
        return Rate * parts.Sum(area => OverlayNGRobust.Overlay(area, line, OverlayNG.INTERSECTION).Length);
    }

    private static Envelope Around(Location place)
    {
        const double HairDeg = 1e-7;
        var envelope = new Envelope(new Coordinate(place.LongitudeDeg, place.LatitudeDeg));
        envelope.ExpandBy(HairDeg);
        return envelope;
    }

    private static IEnumerable<Polygon> Project(Geometry inDegrees, Plane plane) =>
        Shapes
            .Polygons(inDegrees)
            .Select(area => new Polygon(Project(area.Shell, plane), [.. area.Holes.Select(hole => Project(hole, plane))]));

    private static LinearRing Project(LinearRing ring, Plane plane)
    {
        var steps = Densifier.Densify(ring, StepDeg).Coordinates;
        var points = steps.Select(step => plane.Project(step.Y, step.X)).Select(point => new Coordinate(point.X, point.Y));
        Coordinate[] projected = [.. points];
        var simplified = DouglasPeuckerLineSimplifier.Simplify(projected, ToleranceM);
        return new LinearRing(simplified.Length > LinearRing.MinimumValidSize ? simplified : projected);
    }

    private Geometry AreaInReach(Airspace airspace) =>
        _areaInReach ??= new MultiPolygon([.. Project(PartWithin(airspace.Plane.Depot, airspace.ReachM), airspace.Plane)]);

    private Envelope Window(Location depot, double radiusM) => ZoneMap.Window(depot, (radiusM + MarginM) / 1000);

    private Geometry PartWithin(Location depot, double radiusM)
    {
        var window = Window(depot, radiusM);
        if (window.Contains(Whole.EnvelopeInternal))
        {
            return Whole;
        }

        return MayBeWithin(depot, radiusM) ? Shapes.Clip(_polygons, window) : Polygon.Empty;
    }

    private List<Outline> Draw(Geometry inDegrees, Plane plane)
    {
        var areas = Project(inDegrees, plane);
        if (IsClosed)
        {
            areas = Shapes.Polygons(OverlayNGRobust.Union(areas.Select(WithMargin)) ?? Polygon.Empty);
        }

        return [.. areas.SelectMany(area => Shapes.Rings(area).Select(ring => ToOutline(ring, ring == area.Shell)))];
    }

    private Geometry WithMargin(Polygon area)
    {
        var chordsPerQuadrant = Math.Max(MinChords, (int)(ChordsPerRootMetre * Math.Sqrt(MarginM)));

        // A corner gets a whole number of chords, so that one may span half as much again as its share of a quadrant.
        var widestChord = 1.5 * Math.PI / 2 / chordsPerQuadrant;
        var farthestM = area.Coordinates.Max(corner => double.Hypot(corner.X, corner.Y)) + MarginM;
        var widthM = (MarginM * Plane.StretchWithin(farthestM) / Math.Cos(widestChord / 2)) + AllowanceM;
        return area.Buffer(
            widthM,
            new BufferParameters { QuadrantSegments = chordsPerQuadrant, SimplifyFactor = ToleranceM / widthM }
        );
    }

    private Outline ToOutline(LinearRing ring, bool isShell)
    {
        var corners = ring.Coordinates.SkipLast(1).Select(corner => new Vector(corner.X, corner.Y));
        var hasZoneOnLeft = Orientation.IsCCWArea(ring.Coordinates) == isShell;
        return new Outline([.. hasZoneOnLeft ? corners : corners.Reverse()], this);
    }
}
