using Rspd.Planning;
using Rspd.V1;

namespace Rspd.Api;

/// <summary>The planner's calls that weigh reward against risk, as plain functions.</summary>
public static class RiskCalls
{
    public const int DefaultPointCount = 30;
    public const int MinPointCount = 2;

    private const int MaxFactorCount = 20;

    // A plan with no cap and more than the first of these chances of a loss is shown beside the plan capped at the second.
    private const double HighLossProbability = 0.25;
    private const double SaferCap = 0.1;

    public static FrontierResponse Frontier(FrontierRequest request, CancellationToken cancellation)
    {
        var pointCount = request.HasPointCount ? request.PointCount : DefaultPointCount;
        var instance = new RequestCheck()
            .Range("point_count", pointCount, MinPointCount, Planning.Frontier.MaxPoints)
            .ToModelOrThrow(request.Instance);
        var points = Planning.Frontier.Of(Planner.Solve(instance, cancellation), pointCount, cancellation);
        return new FrontierResponse { Points = { points.Select(point => point.ToContract()) } };
    }

    public static StressResponse Stress(StressRequest request, CancellationToken cancellation)
    {
        var factors = request.RiskFactors.Count > 0 ? request.RiskFactors : Planning.StressCase.UsualFactors;
        var check = new RequestCheck().That(
            factors.Count <= MaxFactorCount,
            "risk_factors",
            $"holds {factors.Count}; the limit is {MaxFactorCount}"
        );
        foreach (var (index, factor) in factors.Take(MaxFactorCount).Index())
        {
            check.RiskFactor($"risk_factors[{index}]", factor);
        }

        var plan = Planner.Solve(check.ToModelOrThrow(request.Instance), cancellation);
        var proposal = request.Plan?.ToProposal();
        return new StressResponse
        {
            Cases = { factors.Select(factor => Planning.StressCase.Of(plan, factor, proposal, cancellation).ToContract()) },
        };
    }

    /// <summary>What the cap costs, or what a cap would. Null if neither is worth saying.</summary>
    internal static V1.FrontierPoint? AlternativeTo(Planning.Plan plan, CancellationToken cancellation)
    {
        if (plan.IsCapBinding)
        {
            var uncapped = plan.WithoutCap();
            return new Planning.FrontierPoint(null, uncapped.ExpectedReward, uncapped.LossProbability).ToContract();
        }

        var isHigh = plan.Instance.RiskLimits.MaxLossProbability is null && plan.LossProbability > HighLossProbability;
        return isHigh ? Planning.Frontier.PointIfQuick(plan, SaferCap, cancellation)?.ToContract() : null;
    }
}
