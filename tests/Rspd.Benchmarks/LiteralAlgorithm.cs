using BenchmarkDotNet.Attributes;
using Rspd.Planning;

namespace Rspd.Benchmarks;

/// <summary>
/// The solver against the paper's Algorithm 1 as printed: one sort, and then each epoch's list and value in turn.
/// </summary>
public class LiteralAlgorithm
{
    private const int Size = 10_000;

    private readonly Instance _instance = new(Seeded.Packages(Size, 1e-9, 1e-3), Seeded.LossCost, Horizon.Epochs(Size));

    public static Task ReportAsync()
    {
        Measure.RequireSame(new LiteralAlgorithm().Literal(), new LiteralAlgorithm().Solve());
        Measure
            .Run<LiteralAlgorithm>()
            .PrintRatio("Algorithm 1 / the solver, 10,000 packages and 10,000 epochs", nameof(Literal), nameof(Solve), "");
        return Task.CompletedTask;
    }

    [Benchmark]
    public double Solve() => Planner.Solve(_instance).ExpectedReward;

    [Benchmark]
    public double Literal()
    {
        var trips = _instance
            .Packages.Select(package => (package.Reward, Survival: 1 - package.Risk.OutboundLoss, package.Ratio))
            .OrderByDescending(trip => trip.Ratio)
            .ToArray();
        var value = 0.0;
        for (var epoch = Size; epoch >= 1; epoch--)
        {
            var (reward, alive) = (0.0, 1.0);
            for (var next = 0; next < trips.Length && trips[next].Ratio > value + _instance.LossCost; next++)
            {
                reward += trips[next].Reward * alive * trips[next].Survival;
                alive *= trips[next].Survival * trips[next].Survival;
            }

            value = reward - (_instance.LossCost * (1 - alive)) + (alive * value);
        }

        return value;
    }
}
