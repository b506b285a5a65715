namespace Rspd.Planning;

/// <summary>
/// Flies a plan many times by chance. It draws the time to the next loss, so a run's cost does not grow with the epochs.
/// </summary>
public static class Simulator
{
    private const string Job = "The simulation";
    private const int RunsPerBatch = 4096;

    /// <summary>
    /// Simulates a proposal for the plan's instance, or the plan itself. The result depends on the seed, and not on the cores.
    /// </summary>
    /// <param name="plan">The best plan.</param>
    /// <param name="runs">The number of missions, from 2 to <see cref="Limits.MaxRuns"/>.</param>
    /// <param name="seed">Chooses their fates.</param>
    /// <param name="proposal">What to fly instead, until the first loss.</param>
    /// <param name="progress">Told, on any thread, how many runs are done.</param>
    /// <param name="cancellation">Stops it.</param>
    /// <exception cref="InvalidInputException">The runs or the proposal are wrong, or the reward has no bound.</exception>
    /// <exception cref="WorkLimitException">It needs more work than <see cref="Limits"/> allows.</exception>
    /// <exception cref="OperationCanceledException">The token was cancelled.</exception>
    public static Simulation Simulate(
        Plan plan,
        int runs,
        long seed,
        Proposal? proposal = null,
        IProgress<int>? progress = null,
        CancellationToken cancellation = default
    )
    {
        if (runs < 2 || runs > Limits.MaxRuns)
        {
            throw new InvalidInputException("runs", $"is {runs}; it must be from 2 to {Limits.MaxRuns}");
        }

        if (plan.Status == PlanStatus.Unbounded)
        {
            throw new InvalidInputException(
                "infinite_horizon",
                "a risk-free package pays for ever, so a run has no end; give epoch_count or a discount"
            );
        }

        var course = new Course(plan, proposal, new Work(cancellation));
        var entries = 0.0;
        Gauntlet Prepare(Stint stint)
        {
            Work.RequireEntries(entries += 1 + stint.Lists.Sum(list => list.Length), Job, "Use fewer packages.");
            return new Gauntlet(stint, plan.Instance.LossCost);
        }

        var gauntlets = Enumerable
            .Range(0, plan.Instance.Fleet.Airframes)
            .Select(losses => course.Stints(losses).Select(Prepare).ToArray())
            .ToArray();
        Work.RequireSteps(10.0 * runs * gauntlets.Sum(level => level.Length), Job, "Use fewer runs.");

        var (rewards, runsWithLoss, done) = (new double[runs], 0, 0);
        var options = new ParallelOptions
        {
            CancellationToken = cancellation,
            MaxDegreeOfParallelism = Environment.ProcessorCount,
            TaskScheduler = TaskScheduler.Current,
        };
        Parallel.For(0, ((runs - 1) / RunsPerBatch) + 1, options, batch =>
        {
            var (first, end, lost) = (batch * RunsPerBatch, Math.Min(runs, (batch + 1) * RunsPerBatch), 0);
            for (var run = first; run < end; run++)
            {
                cancellation.ThrowIfCancellationRequested();
                (rewards[run], var losses) = Fly(course, gauntlets, new Dice(seed, run));
                lost += Math.Min(1, losses);
            }

            Interlocked.Add(ref runsWithLoss, lost);
            progress?.Report(Interlocked.Add(ref done, end - first));
        });
        return new Simulation(rewards, runsWithLoss);
    }

    private static (double Reward, int Losses) Fly(Course course, Gauntlet[][] gauntlets, Dice dice)
    {
        var (reward, weight, losses, done, at) = (0.0, 1.0, 0, 0L, 0);
        var (discount, luck) = (course.Instance.Discount, dice.Exponential());
        while (losses < gauntlets.Length && done < course.Instance.Horizon.LastEpoch)
        {
            while (gauntlets[losses][at].Stint.LastEpoch <= done)
            {
                at++;
            }

            // The drones fly until the hazard that they have met uses up their luck.
            var gauntlet = gauntlets[losses][at];
            var length = course.EpochsLeft(gauntlet.Stint, done + 1);
            var safeEpochs = gauntlet.Hazard == 0 ? length : Math.Min(length, Math.Floor(luck / gauntlet.Hazard));
            var (power, sum) = Geometric.Series(1 - discount, safeEpochs);
            (reward, weight) = (reward + (gauntlet.FullReward == 0 ? 0 : weight * sum * gauntlet.FullReward), weight * power);
            if (safeEpochs == length)
            {
                (luck, done) = (Math.Max(0, luck - (length * gauntlet.Hazard)), gauntlet.Stint.LastEpoch);
                continue;
            }

            var (earned, lost) = gauntlet.FlyWithLoss(ref dice);
            (reward, weight, losses) = (reward + (weight * earned), weight * discount, losses + lost);
            done += Math.Min((long)safeEpochs, gauntlet.Stint.LastEpoch - done - (double.IsFinite(length) ? 1 : 2)) + 1;
            (luck, at) = (dice.Exponential(), 0);
        }

        return (reward, losses);
    }
}
