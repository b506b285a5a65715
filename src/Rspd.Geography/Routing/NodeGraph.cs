namespace Rspd.Geography.Routing;

/// <summary>
/// The points at which the search may bend a route: the outlines' corners, more points along their edges, and a lattice that
/// carries it across open country. Each is linked to the next on its outline, and to the nearest in each direction.
/// </summary>
internal sealed class NodeGraph
{
    /// <summary>The node at the depot.</summary>
    public const int Depot = 0;

    private const int SpacingsPerRadius = 128;
    private const int MaxPointsAlongEdges = 60_000;
    private const int MinLatticeSide = 64;
    private const int MaxLatticeSide = 256;
    private const int Sectors = 16;

    // tan 22.5°, which halves an octant.
    private const double HalfOctantSlope = 0.41421356;

    private readonly RateMap _map;
    private readonly double _reachM;
    private readonly List<Bend> _nodes = [];
    private readonly List<(int, int)> _links = [];
    private readonly SquareGrid _lattice;
    private readonly Buckets<(int Node, Vector Point)> _nodesByCell;
    private readonly Buckets<int> _neighbours;

    /// <param name="map">The outlines.</param>
    /// <param name="radiusM">How far from the depot the sites may be.</param>
    /// <param name="reachM">How far from it a node may be.</param>
    /// <param name="cancellation">Stops it.</param>
    public NodeGraph(RateMap map, double radiusM, double reachM, CancellationToken cancellation)
    {
        _map = map;
        _reachM = reachM;
        SpacingM = Math.Max(radiusM / SpacingsPerRadius, map.Outlines.Sum(outline => outline.Length) / MaxPointsAlongEdges);
        _nodes.Add(map.BendAt(Router.Start));
        foreach (var outline in map.Outlines)
        {
            AddNodesOf(outline);
        }

        _lattice = new SquareGrid(radiusM, Math.Clamp((int)Math.Sqrt(_nodes.Count), MinLatticeSide, MaxLatticeSide));
        foreach (var cell in Enumerable.Range(0, _lattice.CellCount).Except([.. _nodes.Select(node => CellOf(node.Point))]))
        {
            TryAdd(map.BendAt(_lattice.Middle(cell % _lattice.Side, cell / _lattice.Side)));
        }

        Nodes = [.. _nodes];
        _nodesByCell = new(_lattice.CellCount, [.. Nodes.Select((bend, node) => (CellOf(bend.Point), (node, bend.Point)))]);
        LinkNearest(cancellation);
        _neighbours = new Buckets<int>(Nodes.Length, _links);
        _links = [];
    }

    public Bend[] Nodes { get; }

    /// <summary>The most metres between two nodes on an edge.</summary>
    public double SpacingM { get; }

    /// <summary>A neighbour may be listed twice, and may lie behind a wall.</summary>
    public ReadOnlySpan<int> NeighboursOf(int node) => _neighbours[node];

    /// <summary>The nearest node in each direction, of those in the lattice's cells round the point.</summary>
    public int[] Around(Vector point) => Around(point, new int[Sectors]).ToArray();

    private Span<int> Around(Vector point, Span<int> nearest)
    {
        Span<double> squaredDistances = stackalloc double[Sectors];
        squaredDistances.Fill(double.PositiveInfinity);
        var (ownRow, ownColumn) = Math.DivRem(CellOf(point), _lattice.Side);
        for (var row = ownRow - 1; row <= ownRow + 1; row++)
        {
            for (var column = ownColumn - 1; column <= ownColumn + 1; column++)
            {
                foreach (var other in _lattice.Has(column, row) ? _nodesByCell[_lattice.Cell(column, row)] : [])
                {
                    var step = other.Point - point;
                    var squared = step.Dot(step);
                    var sector = SectorOf(step);
                    if (squared > 0 && squared < squaredDistances[sector])
                    {
                        squaredDistances[sector] = squared;
                        nearest[sector] = other.Node;
                    }
                }
            }
        }

        var count = 0;
        for (var sector = 0; sector < Sectors; sector++)
        {
            if (double.IsFinite(squaredDistances[sector]))
            {
                nearest[count] = nearest[sector];
                count++;
            }
        }

        return nearest[..count];
    }

    /// <summary>One bit for each of four questions, which together cut the circle into equal sectors.</summary>
    private static int SectorOf(Vector step)
    {
        var x = Math.Abs(step.X);
        var y = Math.Abs(step.Y);
        var isNearAxis = double.MinNative(x, y) < HalfOctantSlope * double.MaxNative(x, y);
        return (step.X < 0 ? 8 : 0) + (step.Y < 0 ? 4 : 0) + (x < y ? 2 : 0) + (isNearAxis ? 1 : 0);
    }

    /// <summary>A point beyond the lattice belongs to the cell at its edge.</summary>
    private int CellOf(Vector point) =>
        _lattice.Cell(
            Math.Clamp(_lattice.IndexOf(point.X), 0, _lattice.Side - 1),
            Math.Clamp(_lattice.IndexOf(point.Y), 0, _lattice.Side - 1)
        );

    private void AddNodesOf(Outline outline)
    {
        var first = _nodes.Count;
        for (var corner = 0; corner < outline.Corners.Length; corner++)
        {
            var pieces = (int)Math.Ceiling((outline.Along(corner, 1) - outline.Along(corner, 0)) / SpacingM);

            // No shortest way turns in a hollow of a wall.
            var firstPiece = outline.IsWall && !outline.IsConvex(corner) ? 1 : 0;
            for (var piece = firstPiece; piece < pieces; piece++)
            {
                TryAdd(_map.BendAt(outline, outline.Along(corner, (double)piece / pieces)));
            }
        }

        for (var node = first; node < _nodes.Count; node++)
        {
            Link(node, node + 1 < _nodes.Count ? node + 1 : first);
        }
    }

    private void LinkNearest(CancellationToken cancellation)
    {
        var nearest = new int[Sectors * Nodes.Length];
        Array.Fill(nearest, -1);
        Span<int> NearestTo(int node) => nearest.AsSpan(Sectors * node, Sectors);

        _links.EnsureCapacity(_links.Count + (2 * nearest.Length));
        foreach (var (node, bend) in Nodes.Index())
        {
            cancellation.ThrowIfCancellationRequested();
            foreach (var other in Around(bend.Point, NearestTo(node)))
            {
                if (other > node || !NearestTo(other).Contains(node))
                {
                    Link(node, other);
                }
            }
        }
    }

    private void TryAdd(Bend bend)
    {
        if (bend.Point.Length <= _reachM && !_map.IsWalledIn(bend.Point))
        {
            _nodes.Add(bend);
        }
    }

    private void Link(int node, int other)
    {
        _links.Add((node, other));
        _links.Add((other, node));
    }
}
