namespace Rspd.Planning;

/// <summary>Chooses one epoch's lists at any prices of losses, in walks over the epochs that a cap covers.</summary>
internal abstract class ListChooser(Ranking ranking, CappedEpochs epochs, Work work)
{
    private const double StepsPerEpoch = 100;

    public Ranking Ranking => ranking;

    protected Work Work => work;

    public static ListChooser For(Ranking ranking, CappedEpochs epochs, Work work) =>
        ranking.Instance.Fleet.DroneCount == 1
            ? new SingleDroneChooser(ranking, epochs, work)
            : new FleetChooser(ranking, epochs, work);

    /// <summary>Makes each epoch the current one in turn, from the last to the first, and gives its place.</summary>
    public IEnumerable<int> WalkBackward()
    {
        foreach (var period in WalkPeriodsBackward().TakeWhile(period => period.LastEpoch >= epochs.FirstEpoch))
        {
            for (var epoch = period.LastEpoch; epoch >= Math.Max(period.FirstEpoch, epochs.FirstEpoch); epoch--)
            {
                work.Spend(StepsPerEpoch);
                yield return (int)(epoch - epochs.FirstEpoch);
            }
        }
    }

    /// <summary>The lists with the greatest gain that it can find.</summary>
    public abstract EpochLists Best(double[] prices);

    /// <summary>No lists have a greater gain.</summary>
    public abstract double Bound(double[] prices);

    protected abstract IEnumerable<OfferPeriod> WalkPeriodsBackward();
}
