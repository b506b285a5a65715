using Rspd.Messages;
using Rspd.Planning;
using Rspd.V1;

namespace Rspd.Api;

/// <summary>From the library's habits, scores, simulations and decisions to the contract's.</summary>
public static class AnalysisMapping
{
    // A plan and its evaluation are computed in opposite directions, so they can differ in the last digits.
    private const double RelativeRounding = 1e-12;

    private const int MaxIdsListed = 1000;

    private static readonly int[] Percents = [1, 5, 25, 50, 75, 95, 99];

    public static V1.Habits ToContract(this Planning.Habits habits) =>
        new V1.Habits()
            .With(V1.Habits.FlyEverythingFieldNumber, habits.FlyEverything)
            .With(V1.Habits.OneEpochAtATimeFieldNumber, habits.OneEpochAtATime);

    public static V1.Evaluation ToContract(this Planning.Evaluation evaluation, Planning.Plan best, long startEpoch)
    {
        var page = Page.Fill(evaluation.Segments.SkipWhile(segment => segment.LastEpoch < startEpoch).Select(ToContract));
        var shortfall = best.ExpectedReward - evaluation.ExpectedReward;
        var isRounding = Math.Abs(shortfall) < RelativeRounding * Math.Abs(best.ExpectedReward);
        return new V1.Evaluation
        {
            LossProbability = evaluation.LossProbability,
            Segments = { page.Items },
            BreaksCap = evaluation.BreaksCap,
            TooRiskyPackageIds = { evaluation.TooRiskyPackageIds.Take(MaxIdsListed) },
            TooRiskyCount = evaluation.TooRiskyPackageIds.Count,
        }
            .With(V1.Evaluation.ExpectedRewardFieldNumber, evaluation.ExpectedReward)
            .With(V1.Evaluation.BestRewardFieldNumber, best.ExpectedReward)
            .With(V1.Evaluation.ShortfallFieldNumber, isRounding ? 0 : shortfall)
            .With(V1.Evaluation.ExpectedDeliveriesFieldNumber, evaluation.ExpectedDeliveries)
            .With(V1.Evaluation.NextEpochFieldNumber, page.HasMore ? page.Items[^1].LastEpoch + 1 : null);
    }

    public static V1.Simulation ToContract(this Planning.Simulation simulation) =>
        new()
        {
            RunCount = simulation.RunCount,
            MeanReward = simulation.MeanReward,
            MeanRewardLow = simulation.MeanReward - simulation.Margin,
            MeanRewardHigh = simulation.MeanReward + simulation.Margin,
            BelowZeroProbability = simulation.BelowZeroProbability,
            LossProbability = simulation.LossProbability,
            Percentiles =
            {
                Percents.Select(percent => new Percentile { Percent = percent, Reward = simulation.Percentile(percent) }),
            },
            Histogram =
            {
                simulation.Histogram.Select(bin => new V1.HistogramBin
                {
                    Low = bin.Low,
                    High = bin.High,
                    Count = bin.Count,
                }),
            },
        };

    public static Explanation ToContract(
        this Decision decision,
        V1.Instance instance,
        V1.Package package,
        long epoch,
        FlipPoints? flips
    ) =>
        new Explanation
        {
            Package = package,
            Epoch = epoch,
            Unreachable = instance.FindUnreachable(package.Id, epoch),
            Reason = Enum.Parse<V1.Reason>($"{decision.Reason}"),
            FlipLegLoss = flips?.Risk is { } risk
                ? new LegLoss { Outbound = risk.OutboundLoss, Inbound = risk.InboundLoss }
                : null,
        }
            .With(Explanation.RatioFieldNumber, decision.Package.Ratio)
            .With(Explanation.ThresholdFieldNumber, decision.Threshold)
            .With(Explanation.CapThresholdFieldNumber, decision.CapThreshold)
            .With(Explanation.AssignmentNumberFieldNumber, decision.AssignmentNumber)
            .With(Explanation.TripNumberFieldNumber, decision.TripNumber)
            .With(Explanation.FirstFlyingEpochFieldNumber, decision.FirstFlyingEpoch)
            .With(Explanation.FlipRewardFieldNumber, flips?.Reward);

    public static V1.FrontierPoint ToContract(this Planning.FrontierPoint point) =>
        new V1.FrontierPoint { ExpectedReward = point.ExpectedReward, LossProbability = point.LossProbability }.With(
            V1.FrontierPoint.MaxLossProbabilityFieldNumber,
            point.MaxLossProbability
        );

    public static V1.StressCase ToContract(this Planning.StressCase stress) =>
        new V1.StressCase
        {
            RiskFactor = stress.RiskFactor,
            LossProbability = stress.Score.LossProbability,
            BestLossProbability = stress.Best.LossProbability,
            BreaksCap = stress.Score.BreaksCap,
            TooRiskyCount = stress.Score.TooRiskyPackageIds.Count,
        }
            .With(V1.StressCase.ExpectedRewardFieldNumber, stress.Score.ExpectedReward)
            .With(V1.StressCase.BestRewardFieldNumber, stress.Best.ExpectedReward);

    private static V1.SegmentScore ToContract(Planning.SegmentScore score) =>
        new V1.SegmentScore
        {
            FirstEpoch = score.FirstEpoch,
            Survival = score.Survival,
            EpochLossProbability = score.EpochLossProbability,
            EpochReward = score.EpochReward,
            Assignments = { score.Assignments.Select(ToContract) },
        }
            .With(V1.SegmentScore.LastEpochFieldNumber, score.LastEpoch)
            .With(V1.SegmentScore.RiskRatioFieldNumber, score.RiskRatio);

    private static V1.AssignmentScore ToContract(Planning.AssignmentScore score) =>
        new()
        {
            PackageIds = { score.Packages.Select(package => package.Id) },
            Outcomes =
            {
                score.Outcomes.Select(outcome => new V1.Outcome
                {
                    DeliveryCount = outcome.DeliveryCount,
                    Fate = outcome.IsLost ? Fate.Lost : Fate.Home,
                    Probability = outcome.Probability,
                    Reward = outcome.Reward,
                }),
            },
        };
}
