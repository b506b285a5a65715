using System.Numerics;

namespace Rspd.Planning;

/// <summary>
/// Gives the R and Q of any prefix of the ranking, and follows a window's opening or closing, in O(log n) where a scan would
/// take O(n). It is a segment tree: node 1 is the root, node i has children 2i and 2i + 1, and a leaf covers a few ranks.
/// </summary>
internal sealed class PrefixTree
{
    private const int Root = 1;
    private const int RanksPerLeaf = 16;

    private readonly Expectation[] _trips;
    private readonly OfferPeriods _periods;
    private readonly int _firstLeaf;
    private readonly Summary[] _nodes;

    public PrefixTree(Ranking ranking, OfferPeriods periods)
    {
        _trips = ranking.Trips;
        _periods = periods;
        _firstLeaf = (int)BitOperations.RoundUpToPowerOf2((uint)(ranking.Count / RanksPerLeaf) + 1);
        _nodes = GC.AllocateUninitializedArray<Summary>(2 * _firstLeaf);
        for (var node = _nodes.Length - 1; node >= Root; node--)
        {
            Recompute(node);
        }
    }

    /// <summary>The offered packages whose ratio is above the threshold.</summary>
    public Prefix Above(double threshold)
    {
        var flown = Summary.Empty;
        var nextRatio = double.NegativeInfinity;
        var node = Root;
        while (node < _firstLeaf)
        {
            var left = 2 * node;
            var right = left + 1;
            if (_nodes[right].BestRatio > threshold)
            {
                flown = flown.Then(_nodes[left]);
                node = right;
                continue;
            }

            if (!_nodes[right].IsEmpty)
            {
                nextRatio = _nodes[right].BestRatio;
            }

            node = left;
        }

        flown = flown.Then(SummarizeLeaf(node, threshold));
        var length = flown.LastRank + 1;
        return new Prefix(flown.Expectation, length, BestRatioInLeaf(node, fromRank: length) ?? nextRatio);
    }

    /// <summary>Takes account of a package that has been offered or withdrawn.</summary>
    public void Update(int rank)
    {
        for (var node = _firstLeaf + (rank / RanksPerLeaf); node >= Root; node /= 2)
        {
            Recompute(node);
        }
    }

    private void Recompute(int node)
    {
        if (node < _firstLeaf)
        {
            _nodes[node] = _nodes[2 * node].Then(_nodes[(2 * node) + 1]);
        }
        else
        {
            _nodes[node] = SummarizeLeaf(node, double.NegativeInfinity);
        }
    }

    /// <summary>A leaf's offered packages whose ratio is above the threshold.</summary>
    private Summary SummarizeLeaf(int leaf, double threshold)
    {
        var summary = Summary.Empty;
        var end = EndRank(leaf);
        for (var rank = StartRank(leaf); rank < end; rank++)
        {
            if (!_periods.IsOffered(rank))
            {
                continue;
            }

            var ratio = _trips[rank].Ratio;
            if (ratio <= threshold)
            {
                break;
            }

            summary = summary.Then(new Summary(_trips[rank], ratio, rank));
        }

        return summary;
    }

    private double? BestRatioInLeaf(int leaf, int fromRank)
    {
        for (var rank = Math.Max(fromRank, StartRank(leaf)); rank < EndRank(leaf); rank++)
        {
            if (_periods.IsOffered(rank))
            {
                return _trips[rank].Ratio;
            }
        }

        return null;
    }

    private int StartRank(int leaf) => (leaf - _firstLeaf) * RanksPerLeaf;

    private int EndRank(int leaf) => Math.Min(StartRank(leaf) + RanksPerLeaf, _trips.Length);

    /// <summary>The offered packages among the best ranks.</summary>
    /// <param name="Expectation">Their R and Q.</param>
    /// <param name="Length">The number of ranks, offered or not, up to the last of them.</param>
    /// <param name="NextRatio">The ratio of the next offered package, or −∞ if there is none.</param>
    public readonly record struct Prefix(Expectation Expectation, int Length, double NextRatio);

    /// <summary>The offered packages among some consecutive ranks.</summary>
    private readonly record struct Summary(Expectation Expectation, double BestRatio, int LastRank)
    {
        public static Summary Empty => new(default, double.NegativeInfinity, LastRank: -1);

        public bool IsEmpty => LastRank < 0;

        public Summary Then(Summary next) =>
            new(Expectation.Then(next.Expectation), IsEmpty ? next.BestRatio : BestRatio, Math.Max(LastRank, next.LastRank));
    }
}
