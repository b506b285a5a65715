namespace Rspd.Planning;

/// <summary>The horizon, cut wherever a window opens or closes. It is walked from the last period to the first.</summary>
/// <remarks>With any window it can be walked only once.</remarks>
internal sealed class OfferPeriods
{
    private readonly Horizon _horizon;

    // By rank: whether the package is not on offer in the current period.
    private readonly bool[] _isWithdrawn;

    // By rising epoch.
    private readonly List<WindowEdge> _edges = [];

    public OfferPeriods(Ranking ranking)
    {
        _horizon = ranking.Instance.Horizon;
        _isWithdrawn = new bool[ranking.Count];
        if (ranking.HasWindows)
        {
            FindEdges(ranking);
        }

        Remaining = _edges.DistinctBy(edge => edge.AfterEpoch).Count() + 1;
        var lastEdge = _edges.Count == 0 ? 0 : _edges[^1].AfterEpoch;
        FiniteEpochs = _horizon.EpochCount ?? lastEdge;
    }

    /// <summary>How many periods the walk has yet to reach.</summary>
    public int Remaining { get; private set; }

    /// <summary>The number of epochs outside the endless period, if there is one.</summary>
    public long FiniteEpochs { get; }

    /// <summary>The ranks on offer in the current period, rising.</summary>
    public IEnumerable<int> OfferedRanks => Enumerable.Range(0, _isWithdrawn.Length).Where(IsOffered);

    public bool IsOffered(int rank) => !_isWithdrawn[rank];

    /// <summary>Makes each period the current one in turn, and reports each rank that it offers or withdraws.</summary>
    public IEnumerable<OfferPeriod> WalkBackward(Action<int>? onOfferChanged = null)
    {
        var edge = _edges.Count - 1;
        var last = _horizon.LastEpoch;
        while (last >= 1)
        {
            var bestChangedRank = OfferPeriod.NoChange;
            while (edge >= 0 && _edges[edge].AfterEpoch == last)
            {
                var rank = _edges[edge].Rank;
                bestChangedRank = Math.Min(bestChangedRank, rank);
                _isWithdrawn[rank] = !_isWithdrawn[rank];
                onOfferChanged?.Invoke(rank);
                edge--;
            }

            Remaining = Math.Max(0, Remaining - 1);
            var first = edge >= 0 ? _edges[edge].AfterEpoch + 1 : 1;
            yield return new OfferPeriod(first, last, _horizon.IsEndless(last), bestChangedRank);
            last = first - 1;
        }
    }

    private void FindEdges(Ranking ranking)
    {
        for (var rank = 0; rank < ranking.Count; rank++)
        {
            var package = ranking[rank];
            if (package.FirstEpoch > 1)
            {
                _edges.Add(new WindowEdge(package.FirstEpoch - 1, rank));
            }

            if (package.LastEpoch < _horizon.LastEpoch)
            {
                _edges.Add(new WindowEdge(package.LastEpoch, rank));
                _isWithdrawn[rank] = true;
            }
        }

        _edges.Sort();
    }

    /// <summary>A package's window opens or closes right after an epoch.</summary>
    private readonly record struct WindowEdge(long AfterEpoch, int Rank) : IComparable<WindowEdge>
    {
        public int CompareTo(WindowEdge other) => (AfterEpoch, Rank).CompareTo((other.AfterEpoch, other.Rank));
    }
}
