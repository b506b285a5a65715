namespace Rspd.Planning;

/// <summary>The best list for one threshold.</summary>
/// <param name="Stakes">What the list stands to win and lose.</param>
/// <param name="List">Positions in <see cref="Instance.Packages"/>, in flying order. Those not on offer in the epoch are skipped.</param>
/// <param name="Low">The list is known to be the best from this threshold...</param>
/// <param name="High">...up to this one.</param>
internal readonly record struct Choice(Stakes Stakes, ReadOnlyMemory<int> List, double Low, double High);

/// <summary>Epochs in which the same packages are on offer.</summary>
/// <param name="FirstEpoch">The first of them.</param>
/// <param name="LastEpoch">The last of them.</param>
/// <param name="BestChangedRank">The best rank whose window opens or closes right after these epochs.</param>
internal readonly record struct Stretch(long FirstEpoch, long LastEpoch, int BestChangedRank);

/// <summary>The packages on offer in one stretch of epochs, and the best list of them for any threshold.</summary>
internal abstract class Menu
{
    protected Menu(Ranking ranking)
    {
        Ranking = ranking;
        IsWithdrawn = new bool[ranking.Count];
        for (var rank = 0; ranking.HasWindows && rank < ranking.Count; rank++)
        {
            IsWithdrawn[rank] = ranking[rank].LastEpoch < ranking.Instance.Horizon.LastEpoch;
        }
    }

    protected Ranking Ranking { get; }

    /// <summary>By rank: whether the package is not on offer in the current stretch.</summary>
    protected bool[] IsWithdrawn { get; }

    /// <summary>How many stretches the walk has yet to reach.</summary>
    protected int StretchesLeft { get; private set; }

    public static Menu For(Ranking ranking, Work work) =>
        ranking.Instance.Budget.IsLimited ? new BudgetMenu(ranking, work) : new PrefixMenu(ranking);

    /// <summary>The list with the greatest <see cref="Stakes.Gain"/>.</summary>
    public abstract Choice Best(double threshold);

    /// <summary>Whether two lists fly the same packages, given that no window ranked above the given rank lies between them.</summary>
    public abstract bool AreSame(ReadOnlyMemory<int> list, ReadOnlyMemory<int> other, int bestChangedRank);

    /// <summary>Walks from the last stretch to the first. While one is current, the menu offers its packages.</summary>
    public IEnumerable<Stretch> WalkBackward()
    {
        var changes = WindowEdges();
        var next = changes.Count - 1;
        StretchesLeft = changes.DistinctBy(change => change.Epoch).Count() + 1;
        for (var last = Ranking.Instance.Horizon.LastEpoch; last >= 1;)
        {
            var bestChanged = int.MaxValue;
            for (; next >= 0 && changes[next].Epoch == last; next--)
            {
                var rank = changes[next].Rank;
                bestChanged = Math.Min(bestChanged, rank);
                IsWithdrawn[rank] = !IsWithdrawn[rank];
                OnOfferChanged(rank);
            }

            StretchesLeft--;
            var first = next >= 0 ? changes[next].Epoch + 1 : 1;
            yield return new Stretch(first, last, bestChanged);
            last = first - 1;
        }
    }

    protected abstract void OnOfferChanged(int rank);

    /// <summary>The epochs after which a window opens or closes, in order.</summary>
    private List<(long Epoch, int Rank)> WindowEdges()
    {
        List<(long Epoch, int Rank)> edges = [];
        for (var rank = 0; Ranking.HasWindows && rank < Ranking.Count; rank++)
        {
            if (Ranking[rank].FirstEpoch > 1)
            {
                edges.Add((Ranking[rank].FirstEpoch - 1, rank));
            }

            if (Ranking[rank].LastEpoch < Ranking.Instance.Horizon.LastEpoch)
            {
                edges.Add((Ranking[rank].LastEpoch, rank));
            }
        }

        edges.Sort();
        return edges;
    }
}
