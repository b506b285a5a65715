using System.Diagnostics;
using System.Text;
using BenchmarkDotNet.Attributes;
using Rspd.Api;
using Rspd.Files;
using Rspd.Testing;
using Rspd.V1;

namespace Rspd.Benchmarks;

/// <summary>From CSV bytes to a plan, through 100 zones of 32 corners, every fifth of which has a window.</summary>
public class Importing
{
    private readonly InputFile _large = new("sites", Sites(100_000));
    private readonly InputFile _small = new("sites", Sites(10_000));
    private readonly ImportOptions _options = new()
    {
        Overrides = new()
        {
            EpochCount = 90,
            Depot = new() { LatitudeDeg = -2, LongitudeDeg = 30 },
        },
        LossCost = 8000,
        Geography = new() { LossPerKm = 2e-5, Zones = { Zones() } },
    };

    public static Task ReportAsync()
    {
        Measure
            .Run<Importing>(iterations: 5, warmUps: 2)
            .PrintRatio("100,000 rows / 10,000, with 100 zones", nameof(Large), nameof(Small), "about 10");

        var large = RunTool(Sites(300_000));
        var small = RunTool(Sites(30_000));
        Measure.Print(
            "rspd solve: 300,000 rows / 30,000",
            large.Seconds / small.Seconds,
            $"at most 12 ({large.Seconds:0.0} s / {small.Seconds:0.0} s)"
        );
        Measure.Print("Peak memory for 300,000 rows, in MB", large.PeakMegabytes, "under 400");

        var unclosed = RunTool(
            Encoding.UTF8.GetBytes($"name,lat,lon,reward\n\"{new StringBuilder().Insert(0, "A,-2,30,1\n", 15_000_000)}"),
            exitCode: 2
        );
        Measure.Print(
            "Seconds to refuse 150 MB with one unclosed quote",
            unclosed.Seconds,
            $"under 2 ({unclosed.PeakMegabytes:0} MB)"
        );
        var wide = RunTool(Encoding.UTF8.GetBytes(string.Join(',', Enumerable.Range(0, 1_000_000))), exitCode: 2);
        Measure.Print("Seconds to refuse a row of a million columns", wide.Seconds, "under 2");
        return Task.CompletedTask;
    }

    [Benchmark]
    public SolveResponse Large() => Plan(_large);

    [Benchmark]
    public SolveResponse Small() => Plan(_small);

    /// <summary>The median of three runs, each in a process of its own with a heap of 1 GB.</summary>
    private static ToolRun RunTool(byte[] sites, int exitCode = 0)
    {
        using var scratch = new Scratch();
        File.WriteAllBytes(scratch["sites.csv"], sites);
        return Enumerable
            .Range(0, 3)
            .Select(_ => RunOnce(scratch["sites.csv"], exitCode))
            .OrderBy(run => run.Seconds)
            .ElementAt(1);
    }

    private static ToolRun RunOnce(string path, int exitCode)
    {
        var flags = "--depot=-2,30 --loss-per-km 2e-5 --loss-cost 8000 --epochs 90".Split(' ');
        var start = new ProcessStartInfo("dotnet", [Path.Combine(AppContext.BaseDirectory, "rspd.dll"), "solve", path, .. flags])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            Environment = { ["DOTNET_GCHeapHardLimit"] = "0x40000000" },
        };
        var watch = Stopwatch.StartNew();
        using var tool = Process.Start(start)!;
        _ = tool.StandardOutput.ReadToEndAsync();
        var error = tool.StandardError.ReadToEndAsync();
        long peakBytes = 0;
        while (!tool.WaitForExit(milliseconds: 10))
        {
            peakBytes = Math.Max(peakBytes, PeakBytesOf(tool));
        }

        return tool.ExitCode == exitCode
            ? new ToolRun(watch.Elapsed.TotalSeconds, peakBytes / 1e6)
            : throw new InvalidOperationException(error.Result);
    }

    /// <summary>0 once it has ended.</summary>
    private static long PeakBytesOf(Process process)
    {
        try
        {
            process.Refresh();
            return process.PeakWorkingSet64;
        }
        catch (InvalidOperationException)
        {
            return 0;
        }
    }

    private static byte[] Sites(int count)
    {
        var random = new Random(1);
        var rows = Enumerable
            .Range(0, count)
            .Select(row =>
                $"Clinic {row},{(2 * random.NextDouble()) - 3:0.00000},{(2 * random.NextDouble()) + 29:0.00000},{random.Next(10, 300)}"
            );
        return Encoding.UTF8.GetBytes(string.Join('\n', rows.Prepend("name,lat,lon,reward")));
    }

    private static IEnumerable<HazardZone> Zones()
    {
        var random = new Random(2);
        for (var index = 0; index < 100; index++)
        {
            var (latitude, longitude, radius) = (
                (2 * random.NextDouble()) - 3,
                (2 * random.NextDouble()) + 29,
                0.03 + (0.12 * random.NextDouble())
            );
            var corners = Enumerable
                .Range(0, 32)
                .Select(corner => new Location
                {
                    LatitudeDeg = latitude + (radius * double.SinPi(corner / 16.0)),
                    LongitudeDeg = longitude + (radius * double.CosPi(corner / 16.0)),
                });
            var zone = new HazardZone
            {
                LossPerKm = 1e-4,
                Polygons = { new Polygon { Rings = { new Ring { Corners = { corners } } } } },
            };
            if (index % 5 == 0)
            {
                zone.LastEpoch = 10 + (zone.FirstEpoch = random.Next(1, 80));
            }

            yield return zone;
        }
    }

    private SolveResponse Plan(InputFile file) =>
        PlannerCalls.Solve(
            new() { Instance = new Importer(_options, _ => { }).Read(file), CompareHabits = true },
            CancellationToken.None
        );

    private sealed record ToolRun(double Seconds, double PeakMegabytes);
}
