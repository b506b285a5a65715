using System.Globalization;

namespace Rspd.Planning;

/// <summary>What the plan under one cap earns and risks.</summary>
/// <param name="MaxLossProbability">The cap that gives the plan. Null for the best plan without one.</param>
/// <param name="ExpectedReward">That of the plan.</param>
/// <param name="LossProbability">Its chance of losing any drone.</param>
public sealed record FrontierPoint(double? MaxLossProbability, double ExpectedReward, double LossProbability);

/// <summary>What each further chance of a loss would earn.</summary>
public static class Frontier
{
    // For a figure that nobody asked for, which must not hold up the plan.
    private const double MaxStepsAside = 1e9;

    /// <summary>The most points that may be asked for.</summary>
    public static int MaxPoints => 200;

    /// <summary>
    /// The plans for caps from 0 up to none, by rising cap, and that for the instance's own cap. Caps have three digits, and lie
    /// closest together near 0. One whose plan earns no more than that of a lower cap is left out.
    /// </summary>
    /// <param name="plan">The instance's plan.</param>
    /// <param name="pointCount">How many caps to try, from 2 to <see cref="MaxPoints"/>.</param>
    /// <param name="cancellation">Stops it.</param>
    /// <exception cref="InvalidInputException">The count is out of bounds, or the horizon is too long for a cap.</exception>
    /// <exception cref="WorkLimitException">It needs more work than <see cref="Limits"/> allows.</exception>
    /// <exception cref="OperationCanceledException">The token was cancelled.</exception>
    public static IReadOnlyList<FrontierPoint> Of(Plan plan, int pointCount, CancellationToken cancellation = default)
    {
        if (pointCount < 2 || pointCount > MaxPoints)
        {
            throw new InvalidInputException("point_count", $"is {pointCount}; it must be from 2 to {MaxPoints}");
        }

        if (!CanBeCapped(plan))
        {
            var epochCount = new FieldPath("epoch_count");
            var tooLong = Violation.Of(
                epochCount,
                $"must be a number of at most {Limits.MaxCappedEpochs}, as the frontier is made of plans with a cap"
            );
            throw new InvalidInputException([tooLong]);
        }

        return Points(plan, pointCount, new Work(cancellation));
    }

    /// <summary>The same, or null if the horizon is too long for a cap, or it would take more than a few seconds' work.</summary>
    /// <exception cref="OperationCanceledException">The token was cancelled.</exception>
    public static IReadOnlyList<FrontierPoint>? IfQuick(Plan plan, int pointCount, CancellationToken cancellation = default) =>
        IfQuick(plan, work => Points(plan, pointCount, work), cancellation);

    /// <summary>
    /// The point of one cap below the plan's chance of loss. Null as for <see cref="IfQuick(Plan, int, CancellationToken)"/>.
    /// </summary>
    /// <exception cref="OperationCanceledException">The token was cancelled.</exception>
    public static FrontierPoint? PointIfQuick(Plan plan, double maxLossProbability, CancellationToken cancellation = default) =>
        IfQuick(plan, work => PointOf(SolverFor(plan, work), plan, maxLossProbability), cancellation);

    private static T? IfQuick<T>(Plan plan, Func<Work, T> compute, CancellationToken cancellation)
        where T : class
    {
        try
        {
            return CanBeCapped(plan) ? compute(new Work(cancellation) { MaxSteps = MaxStepsAside }) : null;
        }
        catch (WorkLimitException)
        {
            return null;
        }
    }

    private static bool CanBeCapped(Plan plan) => plan.Instance.Horizon.EpochCount <= Limits.MaxCappedEpochs;

    private static CapSolver SolverFor(Plan plan, Work work) =>
        new(new CappedEpochs(plan.Uncapped, firstEpoch: 1, plan.Policy.TopLevel, work), work);

    private static FrontierPoint PointOf(CapSolver solver, Plan plan, double cap)
    {
        var capped = solver.Solve(new Cap(cap, FirstEpoch: 1, plan.Policy.TopLevel)).Plan;
        return new FrontierPoint(cap, capped.Value, capped.LossProbability);
    }

    private static List<FrontierPoint> Points(Plan plan, int pointCount, Work work)
    {
        var uncapped = plan.WithoutCap();
        var ownCap = plan.IsCapBinding ? plan.Cap?.LossProbability : null;
        var solver = SolverFor(plan, work);
        var caps = Enumerable
            .Range(0, pointCount - 1)
            .Select(step => Rounded(uncapped.LossProbability * Math.Pow(step / (pointCount - 1.0), 2)))
            .Where(cap => cap < uncapped.LossProbability);

        List<FrontierPoint> points = [];
        foreach (var cap in caps.Concat(ownCap is { } own ? [own] : []).Distinct().Order())
        {
            var point = PointOf(solver, plan, cap);
            if (cap == ownCap || points.TrueForAll(lower => point.ExpectedReward > lower.ExpectedReward))
            {
                points.Add(point);
            }
        }

        return [.. points, new FrontierPoint(null, uncapped.ExpectedReward, uncapped.LossProbability)];
    }

    private static double Rounded(double cap) =>
        double.Parse(cap.ToString("G3", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);
}
