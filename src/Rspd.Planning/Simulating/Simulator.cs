namespace Rspd.Planning;

/// <summary>
/// Flies a plan many times by chance. It draws the time to the next loss, so a run's cost does not grow with the epochs.
/// </summary>
public static class Simulator
{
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

        var sampler = new MissionSampler(new FlownPlan(plan, proposal, new Work(cancellation)), runs);
        var rewards = new double[runs];
        var runsWithLoss = 0;
        var runsDone = 0;
        void RunBatch(int batch)
        {
            var first = batch * RunsPerBatch;
            var end = Math.Min(runs, first + RunsPerBatch);
            var batchRunsWithLoss = 0;
            for (var run = first; run < end; run++)
            {
                cancellation.ThrowIfCancellationRequested();
                var mission = sampler.Draw(new SplitMix64(seed, run));
                rewards[run] = mission.Reward;
                if (mission.Losses > 0)
                {
                    batchRunsWithLoss++;
                }
            }

            Interlocked.Add(ref runsWithLoss, batchRunsWithLoss);
            var doneSoFar = Interlocked.Add(ref runsDone, end - first);
            progress?.Report(doneSoFar);
        }

        var options = new ParallelOptions
        {
            CancellationToken = cancellation,
            MaxDegreeOfParallelism = Environment.ProcessorCount,
            TaskScheduler = TaskScheduler.Current,
        };
        var batches = ((runs - 1) / RunsPerBatch) + 1;
        Parallel.For(0, batches, options, RunBatch);
        return new Simulation(rewards, runsWithLoss);
    }
}
