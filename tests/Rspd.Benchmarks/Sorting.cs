using BenchmarkDotNet.Attributes;
using Rspd.Planning;

namespace Rspd.Benchmarks;

/// <summary>
/// The solver against one sort, and against itself at other sizes. Trip losses span the real range, 1e-9 to 1e-3.
/// </summary>
public class Sorting
{
    private const int Million = 1_000_000;

    private static readonly Package[] Packages = Seeded.Packages(Million, 1e-9, 1e-3);

    private readonly double[] _ratios = Array.ConvertAll(Packages, package => package.Ratio);
    private readonly double[] _sorted = new double[Million];
    private readonly Instance _long = new(Packages, Seeded.LossCost, Horizon.Epochs(Million * (long)Million));
    private readonly Instance _short = new(Packages, Seeded.LossCost, Horizon.Epochs(1000));
    private readonly Instance _tenth = new(Packages[..(Million / 10)], Seeded.LossCost, Horizon.Epochs(Million * (long)Million));

    public static Task ReportAsync()
    {
        var time = Measure.Run<Sorting>();
        time.PrintRatio(
            "1,000,000 packages over 10^12 epochs / Array.Sort on their ratios",
            nameof(Solve),
            nameof(Sort),
            "at most 1"
        );
        Measure.Print("Bytes allocated per package", time.Bytes(nameof(Solve)) / Million, "at most 100");
        time.PrintRatio("1,000,000 packages / 100,000", nameof(Solve), nameof(SolveTenth), "at most 12");
        time.PrintRatio("10^12 epochs / 10^3", nameof(Solve), nameof(SolveShort), "0.77 to 1.3");
        return Task.CompletedTask;
    }

    [Benchmark]
    public void Sort()
    {
        _ratios.CopyTo(_sorted, 0);
        Array.Sort(_sorted);
    }

    [Benchmark]
    public Plan Solve() => Planner.Solve(_long);

    [Benchmark]
    public Plan SolveShort() => Planner.Solve(_short);

    [Benchmark]
    public Plan SolveTenth() => Planner.Solve(_tenth);
}
