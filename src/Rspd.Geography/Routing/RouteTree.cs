namespace Rspd.Geography.Routing;

/// <summary>
/// The cheapest way found from the depot to every node, which serves every site. It is Dijkstra's search, in which a node
/// may also be reached in one straight line from its neighbour's parent, as in Theta*. So lines run at any angle.
/// </summary>
internal sealed class RouteTree
{
    // A way is replaced only by one that is cheaper by this share, so that the straighter of two equal ways stays.
    private const double MinGain = 1e-7;

    // Once a node's neighbours have built on it, a smaller gain is not worth passing on to them.
    private const double MinGainOnceSettled = 5e-4;

    // Sliding may put another way ahead, if it is nearly as cheap and comes from elsewhere.
    private const int MaxWays = 2;
    private const double NearlyAsCheap = 1.004;
    private const int SpacingsApart = 4;

    private readonly NodeGraph _graph;
    private readonly Costs _costs;
    private readonly double[] _costTo;
    private readonly int[] _parents;

    public RouteTree(NodeGraph graph, Costs costs, CancellationToken cancellation)
    {
        _graph = graph;
        _costs = costs;
        _costTo = new double[graph.Nodes.Length];
        _parents = new int[graph.Nodes.Length];
        Array.Fill(_costTo, double.PositiveInfinity);
        _costTo[NodeGraph.Depot] = 0;
        Search(cancellation);
    }

    /// <summary>The ways to a point that are worth improving, cheapest first. Empty if there is none.</summary>
    public List<List<Bend>> WaysTo(Vector point)
    {
        var end = _costs.Map.BendAt(point);
        var around = _graph.Around(point);
        var arrivals = Arrivals(around.Select(node => _parents[node]).Concat(around).Distinct(), end);
        if (arrivals.Count == 0)
        {
            arrivals = Arrivals(Enumerable.Range(0, _costTo.Length), end);
        }

        List<int> lastNodes = [];
        foreach (var (node, cost) in arrivals)
        {
            var isApart = lastNodes.TrueForAll(other => Distance(node, other) > SpacingsApart * _graph.SpacingM);
            if (isApart && lastNodes.Count < MaxWays && cost <= NearlyAsCheap * arrivals[0].Cost)
            {
                lastNodes.Add(node);
            }
        }

        return lastNodes.ConvertAll(node => WayThrough(node, end));
    }

    private void Search(CancellationToken cancellation)
    {
        var nodes = _graph.Nodes;
        var points = Array.ConvertAll(nodes, node => node.Point);
        var metresPerCost = 1 / _costs.Price;
        var isSettled = new bool[nodes.Length];

        // For each node, the node from which it was last tried, plus one. Most of its neighbours have the same parent.
        var lastParents = new int[nodes.Length];
        var lastNeighbours = new int[nodes.Length];
        PriorityQueue<int, double> queue = new([(NodeGraph.Depot, 0)]);

        void Try(int from, int to, int[] lastTried)
        {
            if (lastTried[to] == from + 1)
            {
                return;
            }

            // No line costs less than its length at the price.
            var toBeat = _costTo[to] * (1 - (isSettled[to] ? MinGainOnceSettled : MinGain));
            var affordableM = (toBeat - _costTo[from]) * metresPerCost;
            var line = points[to] - points[from];
            if (affordableM <= 0 || line.Dot(line) >= affordableM * affordableM)
            {
                return;
            }

            lastTried[to] = from + 1;
            var cost = _costTo[from] + _costs.Of(nodes[from], nodes[to]);
            if (cost < toBeat)
            {
                _costTo[to] = cost;
                _parents[to] = from;
                queue.Enqueue(to, cost);
            }
        }

        while (queue.TryDequeue(out var node, out var cost))
        {
            cancellation.ThrowIfCancellationRequested();
            if (cost > _costTo[node])
            {
                continue;
            }

            isSettled[node] = true;
            foreach (var neighbour in _graph.NeighboursOf(node))
            {
                Try(_parents[node], neighbour, lastParents);
                Try(node, neighbour, lastNeighbours);
            }
        }
    }

    private double Distance(int node, int other) => _graph.Nodes[node].Point.DistanceTo(_graph.Nodes[other].Point);

    /// <summary>Those of the nodes from which a straight line reaches the end, each with the whole cost, cheapest first.</summary>
    private List<(int Node, double Cost)> Arrivals(IEnumerable<int> nodes, Bend end) =>
        [
            .. nodes
                .Where(node => double.IsFinite(_costTo[node]))
                .Select(node => (Node: node, Cost: _costTo[node] + _costs.Of(_graph.Nodes[node], end)))
                .Where(arrival => double.IsFinite(arrival.Cost))
                .OrderBy(arrival => arrival.Cost),
        ];

    private List<Bend> WayThrough(int lastNode, Bend end)
    {
        List<Bend> bends = [end];
        for (var node = lastNode; node != NodeGraph.Depot; node = _parents[node])
        {
            bends.Add(_graph.Nodes[node]);
        }

        bends.Add(_graph.Nodes[NodeGraph.Depot]);
        bends.Reverse();
        return bends;
    }
}
