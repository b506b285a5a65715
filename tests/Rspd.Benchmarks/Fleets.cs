using System.Diagnostics;
using Rspd.Planning;

namespace Rspd.Benchmarks;

/// <summary>The gap between a fleet's plan and its bound, as the worst of five seeds, and the time of the slowest.</summary>
internal static class Fleets
{
    public static readonly Budget Day = new(FlightSeconds: 28_800);

    /// <summary>Trip losses span two decades up to the given one.</summary>
    public static Instance Instance(int packages, int drones, int epochs, double mostLoss, Budget? budget, int seed) =>
        new(
            Seeded.Packages(packages, mostLoss / 100, mostLoss, seed),
            Seeded.LossCost,
            Horizon.Epochs(epochs),
            fleet: new Fleet(drones),
            budget: budget
        );

    public static Task ReportAsync()
    {
        Planner.Solve(Instance(200, 8, 30, 1e-3, Day, 0));
        Report("200 packages, 8 drones, 30 epochs, losses to 0.1%", "at most 0.5", 5, seed =>
            Instance(200, 8, 30, 1e-3, null, seed)
        );
        Report("... losses to 1%", "at most 1.5", 5, seed => Instance(200, 8, 30, 1e-2, null, seed));
        Report("... losses to 0.1%, 28,800 s each", "at most 3", 5, seed => Instance(200, 8, 30, 1e-3, Day, seed));
        Report("... losses to 1%, 28,800 s each", "at most 3", 5, seed => Instance(200, 8, 30, 1e-2, Day, seed));
        Report("... losses even from 0 to 1%", "at most 1.5", 5, seed => Even(null, seed));
        Report("... losses even from 0 to 1%, 28,800 s each", "at most 3", 5, seed => Even(Day, seed));
        Report("2,000 packages, 30 drones, 365 epochs, losses to 0.1%", "", 1, seed => Instance(2000, 30, 365, 1e-3, null, seed));
        Report("... 28,800 s each", "", 1, seed => Instance(2000, 30, 365, 1e-3, Day, seed));
        return Task.CompletedTask;
    }

    private static Instance Even(Budget? budget, int seed)
    {
        var random = new Random(seed);
        var packages = Seeded
            .Packages(200, 1, 1, seed)
            .Select(package => package with { Risk = Risk.FromLegSurvival(1 - (0.005 * random.NextDouble())) });
        return new(packages, Seeded.LossCost, Horizon.Epochs(30), fleet: new Fleet(8), budget: budget);
    }

    private static void Report(string what, string target, int seeds, Func<int, Instance> make)
    {
        var runs = Enumerable
            .Range(1, seeds)
            .Select(make)
            .Select(instance =>
            {
                var start = Stopwatch.GetTimestamp();
                var plan = Planner.Solve(instance);
                return (Gap: 100 * (1 - (plan.ExpectedReward / plan.UpperBound)), Stopwatch.GetElapsedTime(start).TotalSeconds);
            })
            .ToList();
        Measure.Print($"Gap in %: {what}", runs.Max(run => run.Gap), $"{target} ({runs.Max(run => run.TotalSeconds):0.00} s)");
    }
}
