namespace Rspd.Planning;

/// <summary>The paper's Algorithm 1: the best plan for one drone with no spare.</summary>
/// <remarks>
/// θ is the loss cost, β the discount (1 in the paper), γ a package's ratio, and V(h) the value of the epochs from h on.
/// A list has expected reward R and chance of loss Q. A period is a run of epochs that offer the same packages; without
/// windows, as in the paper, the whole horizon is one period. The policy keeps a list and a value for each level, that is
/// each number of spares left, so here it has one of each. <see cref="Work"/> only counts steps against the limits.
/// </remarks>
internal static class Algorithm1
{
    public static Policy Solve(Candidates candidates, Work work)
    {
        var instance = candidates.Instance;

        // Equation (9) gives each package its γ (Package.Ratio), and the candidates are those with γ above θ (Lemma 3).
        // Lemma 1: a best list is in order of falling γ, so one ranking serves every epoch.
        var ranking = new Ranking(candidates);
        var selector = ListSelector.For(ranking, work);
        var builder = new SingleDronePolicyBuilder(selector);

        // V(h+1). Nothing follows the last epoch: equation (8).
        var value = 0.0;

        // Corollary 3: the rule holds in each period for the packages offered in it.
        foreach (var period in selector.WalkBackward())
        {
            if (period.IsEndless)
            {
                // With no last epoch to work back from, V is the fixed point of the equations below. Undiscounted, that is
                // Corollary 5, and the candidates have been cut down to its one package.
                value = InfiniteHorizon.Solve(period, selector, builder).Total(level: 0);
                continue;
            }

            var epoch = period.LastEpoch;
            while (epoch >= period.FirstEpoch)
            {
                work.Spend(1);

                // Lemmas 2 and 3, and Corollary 1: fly the packages with γ above θ + β·V(h+1), highest first.
                // A γ that equals it is worth the same flown or not, and flies.
                var threshold = instance.LossCost + (instance.Discount * value);
                var list = selector.BestAbove(Ties.Cutoff(threshold));

                // Equations (4) and (7): V(h) = R − θ·Q + β·(1 − Q)·V(h+1).
                var netReward = list.Expectation.Reward - (instance.LossCost * list.Expectation.Loss);
                var recurrence = new ScalarRecurrence(netReward, list.Expectation.Loss, instance.Discount);

                // For speed only: the paper takes one epoch, and this takes all those in which the list stays best.
                var epochs = EpochSkipping.CountWhileBest(list, threshold, recurrence, value, period.EpochsThrough(epoch));

                builder.Prepend(period, epochs, [list], [value]);
                value = recurrence.Advance(value, epochs);
                epoch -= epochs;
            }
        }

        return builder.Policy;
    }
}
