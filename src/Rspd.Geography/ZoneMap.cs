using NetTopologySuite.Algorithm;
using NetTopologySuite.Densify;
using NetTopologySuite.Geometries;
using NetTopologySuite.Index;
using NetTopologySuite.Index.IntervalRTree;
using Rspd.Messages;
using Rspd.V1;
using Location = Rspd.V1.Location;

namespace Rspd.Geography;

/// <summary>
/// The zones on a plane that keeps every distance and direction from the depot, so that each leg is a straight line from
/// the origin and the antimeridian is no special place. The part of a leg inside a zone is the distance to each edge that
/// leaves the zone, less the distance to each that enters it. An overlay for every leg and zone would be far slower.
/// </summary>
public sealed class ZoneMap
{
    public const double MaxReachKm = 5000;

    private const int StepsAcross = 200;
    private const int MaxEdges = 2_000_000;

    // Edges by the range of directions in which they lie.
    private readonly SortedPackedIntervalRTree<Edge> _edges = new();
    private int _edgeCount;

    public ZoneMap(IEnumerable<HazardZone> zones, Location depot, double reachKm, CancellationToken cancellation)
    {
        var window = Window(depot, reachKm);
        foreach (var (index, zone) in zones.Index())
        {
            cancellation.ThrowIfCancellationRequested();
            foreach (var polygon in Shapes.Polygons(Shapes.Clip(zone.Polygons, window)))
            {
                foreach (var ring in polygon.Holes.Prepend(polygon.Shell))
                {
                    // An edge that is straight in degrees is curved on this plane, so it is followed in short steps.
                    var points = Densifier.Densify(ring, window.Height / StepsAcross).Coordinates;
                    Add(
                        index,
                        [.. points.Select(point => Geodesy.Measure(depot, point.Y, point.X))],
                        ring.IsCCW == ReferenceEquals(ring, polygon.Shell) ? 1 : -1
                    );
                }
            }
        }
    }

    /// <summary>The kilometres of a leg that lie inside each zone that it crosses, by the zone's position.</summary>
    public List<(int Zone, double Km)> Crossings(double legKm, double direction)
    {
        var ray = new Ray(legKm, direction == Math.PI ? -Math.PI : direction);
        if (_edgeCount > 0)
        {
            _edges.Query(ray.Direction, ray.Direction, ray);
        }

        // Under a millimetre is rounding, as when a leg ends short of a zone.
        return [.. ray.Inside.Where(zone => zone.Value > 1e-6).Select(zone => (zone.Key, zone.Value)).Order()];
    }

    /// <summary>Degrees that hold every leg, and never the antipode, where the plane tears.</summary>
    public static Envelope Window(Location depot, double reachKm)
    {
        var reach = (reachKm / 110) + 0.01;
        var across =
            Math.Abs(depot.LatitudeDeg) + reach >= 90
                ? 180
                : double.RadiansToDegrees(
                    Math.Asin(Math.Sin(double.DegreesToRadians(reach)) / Math.Cos(double.DegreesToRadians(depot.LatitudeDeg)))
                );
        return new Envelope(
            depot.LongitudeDeg - across,
            depot.LongitudeDeg + across,
            Math.Max(-90, depot.LatitudeDeg - reach),
            Math.Min(90, depot.LatitudeDeg + reach)
        );
    }

    /// <summary>Adds a ring, which has the zone on its left if <paramref name="side"/> is 1.</summary>
    private void Add(int zone, PolarPoint[] ring, int side)
    {
        static Coordinate OnPlane(PolarPoint point) =>
            new(point.Km * Math.Cos(point.Direction), point.Km * Math.Sin(point.Direction));

        if ((_edgeCount += ring.Length) > MaxEdges)
        {
            throw new Planning.WorkLimitException(
                $"The zones' outlines come to more than the limit of {MaxEdges:N0} short edges. Simplify them."
            );
        }

        foreach (var (from, to) in ring.Zip(ring.Skip(1)))
        {
            var (low, high) = (Math.Min(from.Direction, to.Direction), Math.Max(from.Direction, to.Direction));
            var wraps = high - low > Math.PI;
            var edge = new Edge(
                zone,
                OnPlane(from),
                OnPlane(to),
                low,
                high,
                (to.Direction > from.Direction) != wraps ? side : -side
            );
            foreach (var (min, max) in wraps ? [(-Math.PI, low), (high, Math.PI)] : new[] { (low, high) })
            {
                _edges.Insert(min, max, edge with { Low = min, High = max });
            }
        }
    }

    /// <summary>
    /// An edge that covers the directions from Low up to, but not including, High, so that a corner counts once.
    /// </summary>
    private sealed record Edge(int Zone, Coordinate From, Coordinate To, double Low, double High, int Sign);

    private sealed class Ray(double legKm, double direction) : IItemVisitor<Edge>
    {
        private static readonly Coordinate Origin = new(0, 0);

        private readonly Coordinate _ahead = new(Math.Cos(direction), Math.Sin(direction));

        public double Direction => direction;

        public Dictionary<int, double> Inside { get; } = [];

        public void VisitItem(Edge edge)
        {
            if (direction < edge.High)
            {
                // An edge that lies along the ray meets it anywhere, but it cannot be beyond its own ends.
                var meeting = IntersectionComputer.Intersection(Origin, _ahead, edge.From, edge.To) ?? edge.From;
                var km = Math.Min(meeting.Distance(Origin), Math.Max(edge.From.Distance(Origin), edge.To.Distance(Origin)));
                Inside[edge.Zone] = Inside.GetValueOrDefault(edge.Zone) + (edge.Sign * Math.Min(legKm, km));
            }
        }
    }
}
