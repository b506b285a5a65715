namespace Rspd.Planning;

/// <summary>Computes the plan with the greatest expected reward.</summary>
public static class Planner
{
    /// <summary>
    /// Solves an instance: exactly for one drone at a time or a few packages, and otherwise with a proved bound. The same
    /// instance always gives the same plan. For one drone with no budget this takes O(n log n) for n packages, whatever the number
    /// of epochs, and O(n) when there is no last epoch, discount or window.
    /// </summary>
    /// <exception cref="WorkLimitException">The spares or the budget need more work than <see cref="Limits"/> allows.</exception>
    /// <exception cref="OperationCanceledException">The token was cancelled.</exception>
    public static Plan Solve(Instance instance, CancellationToken cancellation = default) =>
        Solve(instance, new Work(cancellation));

    /// <summary>
    /// The same, except that once <paramref name="patience"/> has passed, a fleet's plan is no longer improved and is finished
    /// in coarser steps. Its value and its bound stay true, but it may differ from one call to the next.
    /// </summary>
    /// <exception cref="WorkLimitException">It needs more work than <see cref="Limits"/> allows.</exception>
    /// <exception cref="OperationCanceledException">The token was cancelled.</exception>
    public static Plan SolveWithin(Instance instance, TimeSpan patience, CancellationToken cancellation = default) =>
        Solve(instance, new Work(cancellation, patience));

    internal static Plan Solve(Instance instance, Work work, bool mayEnumerate = true)
    {
        work.Spend(instance.Packages.Length);
        var best = instance.Horizon.IsInfinite && instance.Discount == 1 ? BestLastingPackage(instance) : null;
        var isUnbounded = best?.Ratio is double.PositiveInfinity;

        // The best lasting package can be flown for ever, so no threshold is below its ratio and nothing worse needs ranking.
        bool Rivals(Package package) =>
            ReferenceEquals(package, best) || (package.Ratio >= best.Ratio && (isUnbounded || package.LastEpoch < long.MaxValue));

        var ranking = new Ranking(instance, instance.LossCost, best is null ? null : Rivals);
        return new Plan(
            instance.Fleet.DroneCount == 1
                ? BackwardInduction.Solve(ranking, work)
                : new FleetInduction(ranking, work, mayEnumerate).Solve(),
            isUnbounded
        );
    }

    /// <summary>
    /// The best package whose window never closes. Among equals, the one that opens first, and then the first given.
    /// </summary>
    private static Package? BestLastingPackage(Instance instance) =>
        instance
            .Packages.Where(package => package.LastEpoch == long.MaxValue && instance.Budget.Allows(package))
            .MaxBy(package => (package.Ratio, -package.FirstEpoch));
}
