namespace Rspd.Planning;

/// <summary>
/// What two common habits would earn. Each flies its packages in the best order, so only the choice of packages differs.
/// They keep <see cref="RiskLimits.MaxTripLoss"/>, and heed no cap.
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
        var ranking = new Ranking(Candidates.ThatPay(instance));
        var work = new Work(cancellation);
        return new Habits(
            FlyEverything: FixedThreshold.Value(ranking, threshold: 0, work),
            OneEpochAtATime: FixedThreshold.Value(ranking, threshold: instance.LossCost, work)
        );
    }
}
