namespace Rspd.Planning;

/// <summary>
/// With no budget, the best list is every offered package whose ratio is above the threshold (Corollary 1). That is a
/// prefix of the ranking, and each epoch's list contains the one before (Corollary 2), so no list is ever copied.
/// </summary>
internal sealed class PrefixSelector : ListSelector
{
    private readonly PrefixTree _tree;

    public PrefixSelector(Ranking ranking)
        : base(ranking) => _tree = new PrefixTree(ranking, Periods);

    public override BestList BestAbove(double threshold)
    {
        // The same as taking packages from the top of the ranking while γ > threshold. For speed, a tree keeps their sums.
        var prefix = _tree.Above(threshold);

        // The list stays best while the threshold lies between the best ratio that it leaves out and its own worst.
        var worstRatio = prefix.Length == 0 ? double.PositiveInfinity : Ranking.Trips[prefix.Length - 1].Ratio;
        return new BestList(prefix.Expectation, Ranking.Indexes.AsMemory(0, prefix.Length), prefix.NextRatio, worstRatio);
    }

    public override bool AreSame(ReadOnlyMemory<int> list, ReadOnlyMemory<int> other, int bestChangedRank) =>
        list.Length == other.Length && bestChangedRank >= list.Length;

    protected override void OnOfferChanged(int rank) => _tree.Update(rank);
}
