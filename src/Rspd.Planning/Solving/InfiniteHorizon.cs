namespace Rspd.Planning;

/// <summary>
/// The period with no last epoch, for one drone at a time. Its best plan flies the same list in every epoch (Corollary 4).
/// </summary>
internal static class InfiniteHorizon
{
    /// <summary>Adds the period to the policy as one phase, and returns the values at the start of any of its epochs.</summary>
    public static MarginalValues Solve(OfferPeriod period, ListSelector selector, SingleDronePolicyBuilder builder)
    {
        var values = new MarginalValues(selector.Ranking.Instance);
        var lists = new BestList[values.Levels];
        for (var level = 0; level < values.Levels; level++)
        {
            lists[level] = IteratePolicies(selector, values, level);
        }

        builder.Prepend(period, period.EpochCount, lists, values.ByLevel);
        return values;
    }

    /// <summary>
    /// Values a list as if flown for ever, V = (R − θ·Q) / (1 − β·(1 − Q)), which is Lemma 6 with a discount. Then chooses
    /// again by that value, until it rises no more.
    /// </summary>
    private static BestList IteratePolicies(ListSelector selector, MarginalValues values, int level)
    {
        while (true)
        {
            var list = selector.BestAbove(Ties.Cutoff(values.Threshold(level)));
            values.SetList(level, list.Expectation);
            var value = values.Limit(level);
            if (value <= values[level])
            {
                return list;
            }

            values[level] = value;
        }
    }
}
