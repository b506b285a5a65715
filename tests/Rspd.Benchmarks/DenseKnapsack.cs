using BenchmarkDotNet.Attributes;
using Rspd.Messages;
using Rspd.Planning;

namespace Rspd.Benchmarks;

/// <summary>The solver under a budget, against one table of every second of the day in every epoch.</summary>
public class DenseKnapsack
{
    private const int Day = 28_800;
    private const int Epochs = 365;

    private readonly Instance _instance = new(
        Seeded.Packages(500, 1e-5, 1e-3),
        Seeded.LossCost,
        Horizon.Epochs(Epochs),
        budget: new Budget(FlightSeconds: Day)
    );

    public static Task ReportAsync()
    {
        Measure.RequireSame(new DenseKnapsack().Dense(), new DenseKnapsack().Solve());
        Measure
            .Run<DenseKnapsack>(iterations: 3, warmUps: 1)
            .PrintRatio(
                "A dense table per epoch / the solver, 500 packages, 28,800 s, 365 epochs",
                nameof(Dense),
                nameof(Solve),
                "at least 10"
            );
        return Task.CompletedTask;
    }

    [Benchmark]
    public double Solve() => Planner.Solve(_instance).ExpectedReward;

    /// <summary>It skips packages below the threshold and keeps no lists, both to its advantage.</summary>
    [Benchmark]
    public double Dense()
    {
        var (rising, table, value) = (_instance.Packages.OrderBy(package => package.Ratio).ToArray(), new double[Day + 1], 0.0);
        for (var epoch = Epochs; epoch >= 1; epoch--)
        {
            var threshold = _instance.LossCost + value;
            Array.Fill(table, threshold);
            foreach (var package in rising.Where(package => package.Ratio > threshold))
            {
                var (reward, survival, cost) = (
                    package.Reward * (1 - package.Risk.OutboundLoss),
                    1 - package.Risk.TripLoss,
                    package.RoundTripSeconds ?? 0
                );
                for (var seconds = Day; seconds >= cost; seconds--)
                {
                    table[seconds] = double.MaxNative(table[seconds], reward + (survival * table[seconds - cost]));
                }
            }

            value = table[Day] - _instance.LossCost;
        }

        return value;
    }
}
