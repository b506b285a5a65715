namespace Rspd.Planning;

/// <summary>Computes the plan with the greatest expected reward.</summary>
public static class Planner
{
    /// <summary>
    /// Solves an instance: exactly for one drone at a time or a few packages, and otherwise with a proved bound. The same
    /// instance always gives the same plan. For one drone with no budget this takes O(n log n) for n packages, whatever the number
    /// of epochs, and O(n) when there is no last epoch, discount or window. A cap that binds gives a plan with a proved bound.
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

    internal static Plan Solve(Instance instance, Work work, bool mayEnumerate = true) =>
        Solve(instance, Cap.Of(instance), work, mayEnumerate);

    /// <summary>Solves under this cap, or none, in place of the instance's.</summary>
    internal static Plan Solve(Instance instance, Cap? cap, Work work, bool mayEnumerate = true)
    {
        work.Spend(instance.Packages.Length);
        var candidates = Candidates.ForBestPlan(instance);
        var policy = instance.Fleet switch
        {
            { DroneCount: 1, SpareCount: 0 } => Algorithm1.Solve(candidates, work),
            { DroneCount: 1 } => SpareInduction.Solve(candidates, work),
            _ => FleetInduction.Solve(candidates, work, mayEnumerate),
        };
        return cap?.Plan(policy, work) ?? new Plan(policy, candidates.IsUnbounded);
    }
}
