namespace Rspd.Planning;

/// <summary>How a plan fares if the risk figures are all wrong by one factor.</summary>
/// <param name="RiskFactor">The true hazards, as a multiple of the figures.</param>
/// <param name="Score">The plan's exact score under the true risks.</param>
/// <param name="Best">The plan that the true risks would have given, within the same limits.</param>
public sealed record StressCase(double RiskFactor, Evaluation Score, Plan Best)
{
    /// <summary>The least factor.</summary>
    public static double MinFactor => 1e-3;

    /// <summary>The greatest factor.</summary>
    public static double MaxFactor => 1e3;

    /// <summary>The figures as given, and a half, twice and five times those.</summary>
    public static IReadOnlyList<double> UsualFactors { get; } = [0.5, 1, 2, 5];

    /// <summary>Scores a proposal for the plan's instance, or the plan itself, and solves for the true risks.</summary>
    /// <exception cref="InvalidInputException">The factor is out of bounds, or the proposal cannot be flown.</exception>
    /// <exception cref="WorkLimitException">It needs more work than <see cref="Limits"/> allows.</exception>
    /// <exception cref="OperationCanceledException">The token was cancelled.</exception>
    public static StressCase Of(Plan plan, double riskFactor, Proposal? proposal = null, CancellationToken cancellation = default)
    {
        var isInRange = riskFactor >= MinFactor && riskFactor <= MaxFactor;
        if (!isInRange)
        {
            throw new InvalidInputException("risk_factor", $"is {riskFactor}; it must be from {MinFactor} to {MaxFactor}");
        }

        var work = new Work(cancellation);
        var score = Evaluator.Score(new FlownPlan(plan, proposal, work, riskFactor), work);
        var best = riskFactor == 1 ? plan : Planner.Solve(plan.Instance.WithRisksTimes(riskFactor), cancellation);
        return new StressCase(riskFactor, score, best);
    }
}
