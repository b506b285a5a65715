namespace Rspd.Planning;

/// <summary>
/// <see cref="Algorithm1"/> for one drone with spares. A loss forfeits only what the last airframe adds, so with k airframes
/// the threshold is θ + β·(V(h+1, k) − V(h+1, k−1)), and each k has its own list. Level 0 is for one airframe, level 1 for
/// two, and so on.
/// </summary>
internal static class SpareInduction
{
    private const string Job = "Planning with spares";
    private const string Advice = "Use fewer spares, packages or epochs.";

    public static Policy Solve(Candidates candidates, Work work)
    {
        var ranking = new Ranking(candidates);
        var selector = ListSelector.For(ranking, work);
        RequireWithinLimits(ranking, selector.Periods.FiniteEpochs);

        var builder = new SingleDronePolicyBuilder(selector);
        var values = new MarginalValues(ranking.Instance);
        var lists = new BestList[values.Levels];
        var valuesAfter = new double[values.Levels];
        foreach (var period in selector.WalkBackward())
        {
            if (period.IsEndless)
            {
                values = InfiniteHorizon.Solve(period, selector, builder);
                continue;
            }

            var epoch = period.LastEpoch;
            while (epoch >= period.FirstEpoch)
            {
                for (var level = 0; level < values.Levels; level++)
                {
                    lists[level] = selector.BestAbove(Ties.Cutoff(values.Threshold(level)));
                    valuesAfter[level] = values[level];
                    values.SetList(level, lists[level].Expectation);
                }

                var epochs = SpareEpochSkipping.AdvanceWhileBest(values, lists, period.EpochsThrough(epoch), work);
                builder.Prepend(period, epochs, lists, valuesAfter);
                epoch -= epochs;
            }
        }

        return builder.Policy;
    }

    /// <summary>
    /// Each level's threshold passes each ratio about once, and a phase costs the cheaper of stepping and skipping.
    /// </summary>
    private static void RequireWithinLimits(Ranking ranking, double epochs)
    {
        if (epochs == 0)
        {
            return;
        }

        double levels = ranking.Instance.Fleet.Airframes;
        var phases = Math.Min(epochs, (ranking.Count + 1) * levels);
        Work.RequireEntries(phases * levels, Job, Advice);

        var stepping = epochs * levels;
        var skipping = phases * Math.Pow(levels, 3) * Math.Log2(2 + (epochs / phases));
        Work.RequireSteps(Math.Min(stepping, skipping), Job, Advice);
    }
}
