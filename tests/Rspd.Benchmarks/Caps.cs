using System.Diagnostics;
using Rspd.Planning;

namespace Rspd.Benchmarks;

/// <summary>What a cap and the frontier add to a solve.</summary>
internal static class Caps
{
    private const int Runs = 9;
    private const int Seeds = 3;

    private static readonly double[] CapsTried = [0.001, 0.01, 0.1, 0.5];

    public static Task ReportAsync()
    {
        ReportOneDrone("losses from 1e-7 to 1e-3", Seeded.Packages(10_000, 1e-7, 1e-3));
        ReportOneDrone("losses from 1e-4 to 1e-2", Seeded.Packages(10_000, 1e-4, 1e-2));
        ReportFleet("losses to 0.1%", 1e-3, budget: null);
        ReportFleet("losses to 1%", 1e-2, budget: null);
        ReportFleet("losses to 0.1%, 28,800 s each", 1e-3, Fleets.Day);
        return Task.CompletedTask;
    }

    private static void ReportOneDrone(string what, Package[] packages)
    {
        var instance = new Instance(packages, Seeded.LossCost, Horizon.Epochs(365));
        var uncapped = MedianMs(() => Planner.Solve(instance));
        var capped = CapsTried.Max(cap => MedianMs(() => Planner.Solve(instance.WithLimits(new RiskLimits(cap)))));
        var frontier = MedianMs(() => Frontier.Of(Planner.Solve(instance), 30));
        var allowed = Math.Max(20 * uncapped, 100);
        Console.WriteLine($"10,000 packages, 365 epochs, {what}: {uncapped:0.#} ms with no cap");
        Measure.Print(
            "... the slowest of four caps, against 20 times that or 100 ms",
            capped / allowed,
            $"at most 1 ({capped:0.#} ms)"
        );
        Measure.Print("... a frontier of 30 points, against the same", frontier / allowed, $"at most 5 ({frontier:0.#} ms)");
    }

    private static void ReportFleet(string what, double mostLoss, Budget? budget)
    {
        var slowest = TimeSpan.Zero;
        var widestGap = 0.0;
        foreach (var instance in Enumerable.Range(1, Seeds).Select(seed => Fleets.Instance(200, 8, 30, mostLoss, budget, seed)))
        {
            foreach (var cap in CapsTried.Skip(1))
            {
                var start = Stopwatch.GetTimestamp();
                var plan = Planner.Solve(instance.WithLimits(new RiskLimits(cap)));
                slowest = new[] { slowest, Stopwatch.GetElapsedTime(start) }.Max();
                widestGap = Math.Max(widestGap, 1 - (plan.ExpectedReward / plan.UpperBound));
            }
        }

        Measure.Print(
            $"200 packages, 8 drones, 30 epochs, {what}: s",
            slowest.TotalSeconds,
            $"under 5 (gap {100 * widestGap:0.##}%)"
        );
    }

    private static double MedianMs(Action run)
    {
        double TimeOnce(int _)
        {
            var start = Stopwatch.GetTimestamp();
            run();
            return Stopwatch.GetElapsedTime(start).TotalMilliseconds;
        }

        return Measure.Percentile(Enumerable.Range(0, Runs).Select(TimeOnce), 50);
    }
}
