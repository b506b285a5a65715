namespace Rspd.Planning;

/// <summary>The value of choosing every epoch's lists by one threshold, whatever the later epochs are worth.</summary>
internal static class FixedThreshold
{
    // A comparison does not need as long a search as the plan itself.
    private const double MaxSearchSteps = 1e6;

    /// <summary>The exact value from epoch 1. Infinite if it has no bound.</summary>
    public static double Value(Ranking ranking, double threshold, Work work) =>
        ranking.Instance.Fleet.DroneCount == 1 ? ForOneDrone(ranking, threshold, work) : ForFleet(ranking, threshold, work);

    private static double ForOneDrone(Ranking ranking, double threshold, Work work)
    {
        var instance = ranking.Instance;
        var selector = ListSelector.For(ranking, work);
        var values = new MarginalValues(instance);
        foreach (var period in selector.WalkBackward())
        {
            work.Spend(Math.Pow(values.Levels, 3));
            var list = selector.BestAbove(threshold).Expectation;
            if (period.IsEndless && instance.Discount == 1 && list.Ratio is double.PositiveInfinity)
            {
                return double.PositiveInfinity;
            }

            for (var level = 0; level < values.Levels; level++)
            {
                values.SetList(level, list);
                if (period.IsEndless)
                {
                    values[level] = values.Limit(level);
                }
            }

            if (!period.IsEndless)
            {
                values.Advance(period.EpochCount);
            }
        }

        return values.Total(values.Levels - 1);
    }

    private static double ForFleet(Ranking ranking, double threshold, Work work)
    {
        var instance = ranking.Instance;
        var periods = new OfferPeriods(ranking);
        var effort = new FleetEffort(ranking, periods, work);
        var solvers = new EpochSolverFactory(ranking, work);
        var values = new FleetValues(instance);
        foreach (var period in periods.WalkBackward())
        {
            var solver = solvers.Create([.. periods.OfferedRanks]);
            var lists = new EpochExpectation([]);
            for (var level = 0; level < instance.Fleet.Airframes; level++)
            {
                // A spare adds no drone to those that fly, so its level keeps the lists of the one below.
                if (level < instance.Fleet.DroneCount)
                {
                    double[] prices = [.. Enumerable.Repeat(threshold, level + 1)];
                    lists = solver.Best(prices, hint: null, Math.Min(effort.SearchSteps, MaxSearchSteps)).Total;
                }

                if (period.IsEndless && instance.Discount == 1 && lists is { AnyLoss: 0, Reward: > 0 })
                {
                    return double.PositiveInfinity;
                }

                values.SetLists(level, lists);
                if (period.IsEndless)
                {
                    values.ByLevel[level] = values.Limit(level);
                }
            }

            if (!period.IsEndless)
            {
                values.Advance(period.EpochCount);
            }
        }

        return values.ByLevel[^1];
    }
}
