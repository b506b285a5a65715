namespace Rspd.Planning;

/// <summary>
/// What two common habits would earn. Each flies its packages in the best order, so only the choice of packages differs.
/// </summary>
/// <param name="FlyEverything">
/// The expected reward of flying every package that pays, or under a budget the set that pays most.
/// </param>
/// <param name="OneEpochAtATime">The expected reward of planning each epoch as if it were the last.</param>
public sealed record Habits(double FlyEverything, double OneEpochAtATime)
{
    /// <summary>Scores both habits exactly. A reward with no bound is infinite.</summary>
    /// <exception cref="WorkLimitException">It needs more work than <see cref="Limits"/> allows.</exception>
    /// <exception cref="OperationCanceledException">The token was cancelled.</exception>
    public static Habits Of(Instance instance, CancellationToken cancellation = default)
    {
        var (ranking, work) = (new Ranking(instance, floor: 0), new Work(cancellation));
        return new Habits(AtThreshold(ranking, 0, work), AtThreshold(ranking, instance.LossCost, work));
    }

    private static double AtThreshold(Ranking ranking, double threshold, Work work)
    {
        if (ranking.Instance.Fleet.DroneCount > 1)
        {
            return new FleetInduction(ranking, work).AtThreshold(threshold);
        }

        var (instance, menu) = (ranking.Instance, Menu.For(ranking, work));
        var (worths, levels) = (new Worths(instance), instance.Fleet.Airframes);
        foreach (var stretch in menu.WalkBackward())
        {
            work.Spend(Math.Pow(levels, 3));
            var stakes = menu.Best(threshold).Stakes;
            var isEndless = instance.Horizon.IsInfinite && stretch.LastEpoch == long.MaxValue;
            if (isEndless && instance.Discount == 1 && stakes.Ratio is double.PositiveInfinity)
            {
                return double.PositiveInfinity;
            }

            for (var level = 0; level < levels; level++)
            {
                worths.Fly(level, stakes);
                worths[level] = isEndless ? worths.Limit(level) : worths[level];
            }

            worths.Advance(isEndless ? 0 : stretch.LastEpoch - stretch.FirstEpoch + 1);
        }

        return worths.Value(levels - 1);
    }
}
