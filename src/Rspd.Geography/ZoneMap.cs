using NetTopologySuite.Algorithm;
using NetTopologySuite.Densify;
using NetTopologySuite.Geometries;
using NetTopologySuite.Index;
using NetTopologySuite.Index.IntervalRTree;
using Rspd.V1;
using Location = Rspd.V1.Location;
using Polygon = NetTopologySuite.Geometries.Polygon;

namespace Rspd.Geography;

/// <summary>
/// The zones on a plane that keeps every distance and direction from the depot, so that each leg is a straight line from
/// the origin and the antimeridian is no special place. The part of a leg inside a zone is the distance to each edge that
/// leaves the zone, less the distance to each that enters it. An overlay for every leg and zone would be far slower.
/// </summary>
public sealed class ZoneMap
{
    public const double MaxReachKm = 5000;

    private const int StepsAcrossWindow = 200;
    private const int MaxEdges = 2_000_000;

    // No degree of latitude is shorter, so a window is never too small.
    private const double MinKmPerDegree = 110;
    private const double WindowMarginDeg = 0.01;

    // Under a millimetre is rounding, as when a leg ends short of a zone.
    private const double RoundingKm = 1e-6;

    private readonly IReadOnlyList<HazardZone> _zones;
    private readonly SortedPackedIntervalRTree<Edge> _edgesByDirection = new();
    private int _edgeCount;

    internal ZoneMap(IReadOnlyList<HazardZone> zones, Location depot, double reachKm, CancellationToken cancellation)
    {
        _zones = zones;
        var window = Window(depot, reachKm);
        foreach (var (index, zone) in zones.Index())
        {
            cancellation.ThrowIfCancellationRequested();
            foreach (var polygon in Shapes.Polygons(Shapes.Clip(zone.Polygons, window)))
            {
                AddPolygon(index, polygon, depot, window.Height / StepsAcrossWindow);
            }
        }
    }

    /// <summary>Degrees that hold every leg, and never the antipode, where the plane tears.</summary>
    public static Envelope Window(Location depot, double reachKm)
    {
        var reachDeg = (reachKm / MinKmPerDegree) + WindowMarginDeg;
        var halfWidthDeg = HalfWidthDeg(depot.LatitudeDeg, reachDeg);
        return new Envelope(
            depot.LongitudeDeg - halfWidthDeg,
            depot.LongitudeDeg + halfWidthDeg,
            Math.Max(-90, depot.LatitudeDeg - reachDeg),
            Math.Min(90, depot.LatitudeDeg + reachDeg)
        );
    }

    /// <summary>For each zone, how many of the straight legs from the depot pass through it.</summary>
    public static List<int> CountLegs(
        IEnumerable<IReadOnlyList<V1.Polygon>> zones,
        Location depot,
        IEnumerable<Location> sites,
        CancellationToken cancellation
    )
    {
        var legs = sites.Select(site => Geodesy.Measure(depot, site.LatitudeDeg, site.LongitudeDeg)).ToList();
        var reachKm = Math.Min(MaxReachKm, legs.Select(leg => leg.Km).DefaultIfEmpty().Max());
        var window = Window(depot, reachKm);
        List<HazardZone> areas =
        [
            .. zones.Select(polygons => new HazardZone { Polygons = { Shapes.MayMeet(polygons, window) ? polygons : [] } }),
        ];
        var map = new ZoneMap(areas, depot, reachKm, cancellation);
        var counts = new Dictionary<HazardZone, int>(ReferenceEqualityComparer.Instance);
        foreach (var crossing in legs.SelectMany(map.Crossings))
        {
            cancellation.ThrowIfCancellationRequested();
            counts[crossing.Zone] = counts.GetValueOrDefault(crossing.Zone) + 1;
        }

        return areas.ConvertAll(counts.GetValueOrDefault);
    }

    /// <summary>The zones that a leg from the depot crosses, in the order in which they were given.</summary>
    internal List<Crossing> Crossings(PolarPoint leg)
    {
        // Edges cover the directions from −π up to, but not including, π.
        var direction = leg.Direction == Math.PI ? -Math.PI : leg.Direction;
        var ray = new Ray(leg.Km, direction);
        if (_edgeCount > 0)
        {
            _edgesByDirection.Query(direction, direction, ray);
        }

        List<Crossing> crossings = [];
        foreach (var (zoneIndex, km) in ray.KmInsideZones.Where(zone => zone.Value > RoundingKm).OrderBy(zone => zone.Key))
        {
            crossings.Add(new Crossing(_zones[zoneIndex], km));
        }

        return crossings;
    }

    /// <summary>
    /// How far in longitude a circle of radius r round the latitude φ reaches: asin(sin r / cos φ), or all the way round if
    /// it holds a pole.
    /// </summary>
    private static double HalfWidthDeg(double latitudeDeg, double radiusDeg)
    {
        if (Math.Abs(latitudeDeg) + radiusDeg >= 90)
        {
            return 180;
        }

        var sine = Math.Sin(double.DegreesToRadians(radiusDeg)) / Math.Cos(double.DegreesToRadians(latitudeDeg));
        return double.RadiansToDegrees(Math.Asin(sine));
    }

    private void AddPolygon(int zoneIndex, Polygon polygon, Location depot, double stepDeg)
    {
        foreach (var ring in Shapes.Rings(polygon))
        {
            // An edge that is straight in degrees is curved on this plane, so it is followed in short steps.
            var steps = Densifier.Densify(ring, stepDeg).Coordinates;
            var corners = Array.ConvertAll(steps, point => Geodesy.Measure(depot, point.Y, point.X));
            _edgeCount += corners.Length;
            if (_edgeCount > MaxEdges)
            {
                throw new Planning.WorkLimitException(
                    $"The zones' outlines come to more than the limit of {MaxEdges:N0} short edges. Simplify them."
                );
            }

            var isOutline = ReferenceEquals(ring, polygon.Shell);
            var hasZoneOnLeft = ring.IsCCW == isOutline;
            foreach (var (from, to) in corners.Zip(corners.Skip(1)))
            {
                AddEdge(zoneIndex, from, to, hasZoneOnLeft);
            }
        }
    }

    private void AddEdge(int zoneIndex, PolarPoint from, PolarPoint to, bool hasZoneOnLeft)
    {
        var low = Math.Min(from.Direction, to.Direction);
        var high = Math.Max(from.Direction, to.Direction);

        // Due west, directions jump from π to −π.
        var passesWest = high - low > Math.PI;
        var runsAnticlockwise = (to.Direction > from.Direction) != passesWest;
        var edge = new Edge(
            zoneIndex,
            new Coordinate(from.EastKm, from.NorthKm),
            new Coordinate(to.EastKm, to.NorthKm),
            low,
            high,
            LeavesZone: runsAnticlockwise == hasZoneOnLeft
        );
        if (passesWest)
        {
            Insert(edge with { Low = -Math.PI, High = low });
            Insert(edge with { Low = high, High = Math.PI });
        }
        else
        {
            Insert(edge);
        }
    }

    private void Insert(Edge edge) => _edgesByDirection.Insert(edge.Low, edge.High, edge);

    /// <summary>
    /// An edge that covers the directions from Low up to, but not including, High, so that a corner counts once. A leg from
    /// the depot either leaves the zone there or enters it.
    /// </summary>
    private sealed record Edge(int ZoneIndex, Coordinate From, Coordinate To, double Low, double High, bool LeavesZone);

    /// <summary>A leg, which sums its kilometres inside each zone as it is shown the edges that lie in its direction.</summary>
    private sealed class Ray(double legKm, double direction) : IItemVisitor<Edge>
    {
        private static readonly Coordinate Origin = new(0, 0);

        private readonly Coordinate _ahead = new(Math.Cos(direction), Math.Sin(direction));

        /// <summary>By the zone's index.</summary>
        public Dictionary<int, double> KmInsideZones { get; } = [];

        public void VisitItem(Edge edge)
        {
            if (direction < edge.High)
            {
                var km = Math.Min(legKm, KmTo(edge));
                var signedKm = edge.LeavesZone ? km : -km;
                KmInsideZones[edge.ZoneIndex] = KmInsideZones.GetValueOrDefault(edge.ZoneIndex) + signedKm;
            }
        }

        private double KmTo(Edge edge)
        {
            // An edge that lies along the ray meets it anywhere, but it cannot be beyond its own ends.
            var meeting = IntersectionComputer.Intersection(Origin, _ahead, edge.From, edge.To) ?? edge.From;
            var fartherEndKm = Math.Max(edge.From.Distance(Origin), edge.To.Distance(Origin));
            return Math.Min(meeting.Distance(Origin), fartherEndKm);
        }
    }
}
