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
        var (instance, work) = (plan.Instance, new Work(cancellation));
        var course = new Course(plan, proposal, work);
        var stints = Enumerable
            .Range(0, instance.Fleet.Airframes)
            .Select(losses => course.Stints(losses).GetEnumerator())
            .ToArray();
        var (rewards, deliveries) = (new Tally(instance.Fleet, instance.Discount), new Tally(instance.Fleet, 1));
        var (hazard, epochLossProbability) = (0.0, 0.0);
        for (var done = 0L; done < instance.Horizon.LastEpoch; )
        {
            for (var losses = 0; losses < stints.Length; losses++)
            {
                if ((done == 0 || stints[losses].Current.LastEpoch == done) && stints[losses].MoveNext())
                {
                    var lists = stints[losses].Current.Lists;
                    var odds = new EpochOdds([.. lists.Select(Stakes.Of)]);
                    rewards.Set(losses, odds, odds.NetReward(instance.LossCost));
                    deliveries.Set(
                        losses,
                        odds,
                        lists.Sum(list => Stakes.Of(list.Select(package => package with { Reward = 1 })).Reward)
                    );
                    epochLossProbability = losses == 0 ? odds.AnyLoss : epochLossProbability;
                }
            }

            var shortest = stints.Select(stint => stint.Current).OrderBy(stint => stint.LastEpoch).First();
            var (length, epochs) = (course.EpochsLeft(shortest, done + 1), shortest.LastEpoch - done);
            work.Spend(Math.Min(epochs, Math.Pow(stints.Length, 2) * Math.Log2(epochs)) * stints.Length);
            rewards.Run(double.IsFinite(length) ? epochs : null);
            deliveries.Run(double.IsFinite(length) ? epochs : null);
            (hazard, done) = (hazard + Geometric.Hazard(epochLossProbability, length), shortest.LastEpoch);
        }

        return new Evaluation(rewards.Total, Geometric.Leak(hazard), deliveries.Total, Scores(course));
    }

    private static IEnumerable<SegmentScore> Scores(Course course)
    {
        var (hazard, lossCost) = (0.0, course.Instance.LossCost);
        foreach (var stint in course.Stints(losses: 0))
        {
            var (odds, length) = (new EpochOdds([.. stint.Lists.Select(Stakes.Of)]), course.EpochsLeft(stint, stint.FirstEpoch));
            yield return new SegmentScore(
                stint.FirstEpoch,
                double.IsFinite(length) ? stint.LastEpoch : null,
                Math.Exp(-hazard),
                odds.AnyLoss,
                odds.NetReward(lossCost),
                [
                    .. stint.Lists.Select(list => new AssignmentScore(
                        list,
                        [.. Outcome.Of(list, lossCost).Where(outcome => outcome.Probability > 0)]
                    )),
                ]
            );
            hazard += Geometric.Hazard(odds.AnyLoss, length);
        }
    }

    /// <summary>Follows the chance of each number of losses through time, and sums an amount per epoch over it.</summary>
    private sealed class Tally(Fleet fleet, double discount)
    {
        private readonly Cascade _cascade = new(fleet.Airframes, discount, fleet.DroneCount);
        private readonly double[] _chances = [1, .. new double[fleet.Airframes - 1]];
        private readonly double[] _amounts = new double[fleet.Airframes];

        public double Total { get; private set; }

        public void Set(int losses, EpochOdds odds, double amount)
        {
            _cascade.SetLeaving(losses, odds.AnyLoss);
            for (var more = 1; more <= fleet.DroneCount; more++)
            {
                _cascade.SetShare(losses, losses + more, odds.LossChances.ElementAtOrDefault(more));
            }

            _amounts[losses] = amount;
        }

        /// <summary>Runs for so many epochs, or for ever.</summary>
        public void Run(long? epochs)
        {
            var visits = new double[fleet.Airframes];
            if (epochs is { } count)
            {
                _cascade.Advance(visits, _chances, count);
                _cascade.Advance(_chances, new double[fleet.Airframes], count);
            }

            for (var level = 0; level < fleet.Airframes; level++)
            {
                if (epochs is null && _chances[level] + _cascade.Received(visits, level) is var entered and > 0)
                {
                    visits[level] = entered / _cascade.Leak(level);
                }

                // A level that is never left has endless visits, and passes nothing on.
                Total += _amounts[level] == 0 ? 0 : visits[level] * _amounts[level];
                visits[level] = double.IsFinite(visits[level]) ? visits[level] : 0;
            }
        }
    }
}
