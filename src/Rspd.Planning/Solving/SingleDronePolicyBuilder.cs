namespace Rspd.Planning;

/// <summary>Records the phases of a <see cref="SingleDronePolicy"/> as a solver finds them, from the last to the first.</summary>
internal sealed class SingleDronePolicyBuilder(ListSelector selector)
{
    private readonly PhaseList[] _earliest = new PhaseList[selector.Ranking.Instance.Fleet.Airframes];

    public SingleDronePolicy Policy { get; } = new(selector.Ranking);

    /// <summary>Adds the phase before those already there.</summary>
    /// <param name="period">The period in which it lies.</param>
    /// <param name="epochs">Its length.</param>
    /// <param name="lists">By level: what it flies.</param>
    /// <param name="valuesAfter">By level: the <see cref="MarginalValues"/> just after it.</param>
    public void Prepend(OfferPeriod period, long epochs, ReadOnlySpan<BestList> lists, ReadOnlySpan<double> valuesAfter)
    {
        var lastEpoch = Policy.LastEpoch(Policy.PhaseCount);
        var bestChangedRank = lastEpoch == period.LastEpoch ? period.BestChangedRank : OfferPeriod.NoChange;
        for (var level = 0; level < lists.Length; level++)
        {
            ref readonly var list = ref lists[level];
            var continues = Policy.PhaseCount > 0 && selector.AreSame(list.Indexes, _earliest[level].Indexes, bestChangedRank);
            _earliest[level] = new PhaseList(list.Expectation, list.Indexes, valuesAfter[level], continues);
        }

        Policy.Prepend(lastEpoch - epochs + 1, _earliest);
    }
}
