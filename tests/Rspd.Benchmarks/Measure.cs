using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Diagnosers;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Loggers;
using BenchmarkDotNet.Reports;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using Perfolizer.Horology;

namespace Rspd.Benchmarks;

/// <summary>The results of one BenchmarkDotNet run of one class, from which ratios are taken.</summary>
internal sealed class Measure(Summary summary)
{
    /// <summary>The median time of a method, in milliseconds.</summary>
    public double this[string method] =>
        (Report(method).ResultStatistics?.Median ?? throw new InvalidOperationException($"{method} failed.")) / 1e6;

    public static Measure Run<T>(int iterations = 15, int warmUps = 6) =>
        new(
            BenchmarkRunner.Run<T>(
                ManualConfig
                    .CreateEmpty()
                    .AddLogger(NullLogger.Instance)
                    .AddDiagnoser(MemoryDiagnoser.Default)
                    .WithArtifactsPath(Path.Combine(AppContext.BaseDirectory, "reports"))
                    .AddJob(
                        Job.Default.WithToolchain(InProcessEmitToolchain.Instance)
                            .WithIterationTime(TimeInterval.FromMilliseconds(200))
                            .WithWarmupCount(warmUps)
                            .WithIterationCount(iterations)
                    )
            )
        );

    public static void Print(string what, double value, string target) =>
        Console.WriteLine($"{what, -72}{value, 12:#,0.###}   {target}");

    public static double Percentile(IEnumerable<double> values, int percent)
    {
        var sorted = values.Order().ToList();
        return sorted[sorted.Count * percent / 100];
    }

    public static void RequireSame(double expected, double actual)
    {
        if (!(Math.Abs(expected - actual) <= 1e-9 * Math.Abs(expected)))
        {
            throw new InvalidOperationException($"The baseline gives {expected} and the planner {actual}.");
        }
    }

    public double Bytes(string method) =>
        Report(method).GcStats.GetBytesAllocatedPerOperation(Report(method).BenchmarkCase) ?? double.NaN;

    public void PrintRatio(string what, string method, string other, string target) =>
        Print(what, this[method] / this[other], $"{target} ({this[method]:0.###} ms / {this[other]:0.###} ms)");

    private BenchmarkReport Report(string method) =>
        summary.Reports.Single(report => report.BenchmarkCase.Descriptor.WorkloadMethod.Name == method);
}
