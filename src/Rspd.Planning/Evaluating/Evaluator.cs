namespace Rspd.Planning;

/// <summary>Scores plans exactly. It works forward in time from the lists alone, so it also checks the solver.</summary>
public static class Evaluator
{
    /// <summary>Scores a proposal for the plan's instance, or the plan itself if there is none.</summary>
    /// <exception cref="InvalidInputException">
    /// The proposal names an unknown package, repeats one, or breaks a window or the budget.
    /// </exception>
    /// <exception cref="WorkLimitException">It needs more work than <see cref="Limits"/> allows.</exception>
    /// <exception cref="OperationCanceledException">The token was cancelled.</exception>
    public static Evaluation Evaluate(Plan plan, Proposal? proposal = null, CancellationToken cancellation = default)
    {
        var work = new Work(cancellation);
        return Score(new FlownPlan(plan, proposal, work), work);
    }

    internal static Evaluation Score(FlownPlan flownPlan, Work work)
    {
        var instance = flownPlan.Instance;
        var rewards = new ExpectedTotal(instance.Fleet, instance.Discount);
        var deliveries = new ExpectedTotal(instance.Fleet, discount: 1);

        // Each number of losses has its own segments. Every round takes the epochs until the first of them ends.
        var segments = Enumerable
            .Range(0, instance.Fleet.Airframes)
            .Select(losses => flownPlan.SegmentsAfter(losses).GetEnumerator())
            .ToArray();
        HashSet<string> tooRiskyIds = [];
        var firstLossChance = 0.0;
        var firstLossHazard = 0.0;
        var epochsDone = 0L;
        while (epochsDone < instance.Horizon.LastEpoch)
        {
            for (var losses = 0; losses < segments.Length; losses++)
            {
                var needsNextSegment = epochsDone == 0 || segments[losses].Current.LastEpoch == epochsDone;
                if (!needsNextSegment)
                {
                    continue;
                }

                segments[losses].MoveNext();
                var lists = segments[losses].Current.Lists;
                var expectation = EpochExpectation.Of(lists);
                rewards.SetLists(losses, expectation, expectation.NetReward(instance.LossCost));
                deliveries.SetLists(losses, expectation, lists.Sum(ExpectedDeliveries));
                tooRiskyIds.UnionWith(TooRiskyIds(lists, instance.RiskLimits));
                if (losses == 0)
                {
                    firstLossChance = expectation.AnyLoss;
                }
            }

            var lastEpoch = segments.Min(segment => segment.Current.LastEpoch);
            var epochs = lastEpoch - epochsDone;
            work.Spend(StepsToAdvance(segments.Length, epochs));
            if (instance.Horizon.IsEndless(lastEpoch))
            {
                rewards.AdvanceForEver();
                deliveries.AdvanceForEver();
            }
            else
            {
                rewards.Advance(epochs);
                deliveries.Advance(epochs);
            }

            firstLossHazard += Hazard.OfEpochs(firstLossChance, instance.Horizon.Length(epochsDone + 1, lastEpoch));
            epochsDone = lastEpoch;
        }

        var lossProbability = Hazard.ToChance(firstLossHazard);
        return new Evaluation(rewards.Value, lossProbability, deliveries.Value, ScoreSegments(flownPlan))
        {
            BreaksCap = !instance.RiskLimits.AllowsMission(lossProbability),
            TooRiskyPackageIds = [.. tooRiskyIds],
        };
    }

    private static IEnumerable<string> TooRiskyIds(Package[][] lists, RiskLimits limits) =>
        limits.MaxTripLoss is null
            ? []
            : lists.SelectMany(list => list).Where(package => !limits.AllowsTrip(package.Risk)).Select(package => package.Id);

    /// <summary>A list's expected deliveries are its expected reward if every package pays 1.</summary>
    private static double ExpectedDeliveries(Package[] list) =>
        Expectation.Of(list.Select(package => package with { Reward = 1 })).Reward;

    /// <summary>The cheaper of stepping and skipping.</summary>
    private static double StepsToAdvance(int levels, long epochs) =>
        Math.Min(epochs, Math.Pow(levels, 2) * Math.Log2(epochs)) * levels;

    private static IEnumerable<SegmentScore> ScoreSegments(FlownPlan flownPlan)
    {
        var horizon = flownPlan.Instance.Horizon;
        var lossCost = flownPlan.Instance.LossCost;
        var hazard = 0.0;
        foreach (var segment in flownPlan.SegmentsAfter(losses: 0))
        {
            var expectation = EpochExpectation.Of(segment.Lists);
            yield return new SegmentScore(
                segment.FirstEpoch,
                LastEpoch: horizon.IsEndless(segment.LastEpoch) ? null : segment.LastEpoch,
                Survival: Math.Exp(-hazard),
                EpochLossProbability: expectation.AnyLoss,
                EpochReward: expectation.NetReward(lossCost),
                Assignments: [.. segment.Lists.Select(list => ScoreList(list, lossCost))]
            );
            hazard += Hazard.OfEpochs(expectation.AnyLoss, horizon.Length(segment.FirstEpoch, segment.LastEpoch));
        }
    }

    private static AssignmentScore ScoreList(Package[] list, double lossCost) =>
        new(list, [.. Outcome.Of(list, lossCost).Where(outcome => outcome.Probability > 0)]);
}
