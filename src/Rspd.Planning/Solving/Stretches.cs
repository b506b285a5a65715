namespace Rspd.Planning;

/// <summary>Epochs in which the same packages are on offer.</summary>
/// <param name="FirstEpoch">The first of them.</param>
/// <param name="LastEpoch">The last of them.</param>
/// <param name="BestChangedRank">The best rank whose window opens or closes right after these epochs.</param>
internal readonly record struct Stretch(long FirstEpoch, long LastEpoch, int BestChangedRank);

/// <summary>The horizon, cut wherever a window opens or closes. It is walked once, from the last stretch to the first.</summary>
internal sealed class Stretches
{
    private readonly long _lastEpoch;

    // The epochs after which a window opens or closes, in order.
    private readonly List<(long Epoch, int Rank)> _edges = [];

    public Stretches(Ranking ranking)
    {
        (_lastEpoch, IsWithdrawn) = (ranking.Instance.Horizon.LastEpoch, new bool[ranking.Count]);
        for (var rank = 0; ranking.HasWindows && rank < ranking.Count; rank++)
        {
            if (ranking[rank].FirstEpoch > 1)
            {
                _edges.Add((ranking[rank].FirstEpoch - 1, rank));
            }

            if (IsWithdrawn[rank] = ranking[rank].LastEpoch < _lastEpoch)
            {
                _edges.Add((ranking[rank].LastEpoch, rank));
            }
        }

        _edges.Sort();
        Left = _edges.DistinctBy(edge => edge.Epoch).Count() + 1;
        ChangingEpochs = ranking.Instance.Horizon.EpochCount ?? _edges.LastOrDefault().Epoch;
    }

    /// <summary>By rank: whether the package is not on offer in the current stretch.</summary>
    public bool[] IsWithdrawn { get; }

    /// <summary>How many stretches the walk has yet to reach.</summary>
    public int Left { get; private set; }

    /// <summary>All the epochs or, with no last one, those before the stretch that has no end.</summary>
    public long ChangingEpochs { get; }

    public IEnumerable<int> Offered => Enumerable.Range(0, IsWithdrawn.Length).Where(rank => !IsWithdrawn[rank]);

    public IEnumerable<Stretch> WalkBackward(Action<int>? onOfferChanged = null)
    {
        var next = _edges.Count - 1;
        for (var last = _lastEpoch; last >= 1; )
        {
            var bestChanged = int.MaxValue;
            for (; next >= 0 && _edges[next].Epoch == last; next--)
            {
                var rank = _edges[next].Rank;
                (bestChanged, IsWithdrawn[rank]) = (Math.Min(bestChanged, rank), !IsWithdrawn[rank]);
                onOfferChanged?.Invoke(rank);
            }

            Left--;
            var first = next >= 0 ? _edges[next].Epoch + 1 : 1;
            yield return new Stretch(first, last, bestChanged);
            last = first - 1;
        }
    }
}
