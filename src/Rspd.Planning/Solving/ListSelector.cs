namespace Rspd.Planning;

/// <summary>Finds one drone's best list for any threshold, among the packages on offer in the current period.</summary>
internal abstract class ListSelector(Ranking ranking)
{
    public Ranking Ranking => ranking;

    public OfferPeriods Periods { get; } = new(ranking);

    public static ListSelector For(Ranking ranking, Work work) =>
        ranking.Instance.Budget.IsLimited ? new KnapsackSelector(ranking, work) : new PrefixSelector(ranking);

    /// <summary>
    /// The list with the greatest <see cref="Expectation.Gain"/>: every package whose ratio is above the threshold or, under
    /// a budget, the best set of them that fits.
    /// </summary>
    public abstract BestList BestAbove(double threshold);

    /// <summary>Whether the lists of two neighbouring epochs fly the same packages.</summary>
    /// <param name="list">The <see cref="BestList.Indexes"/> of one.</param>
    /// <param name="other">Those of the other.</param>
    /// <param name="bestChangedRank">The best rank whose window opens or closes between the two epochs.</param>
    public abstract bool AreSame(ReadOnlyMemory<int> list, ReadOnlyMemory<int> other, int bestChangedRank);

    /// <summary>Makes each period the current one in turn, from the last to the first.</summary>
    public IEnumerable<OfferPeriod> WalkBackward() => Periods.WalkBackward(OnOfferChanged);

    protected abstract void OnOfferChanged(int rank);
}
