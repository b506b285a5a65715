using System.Text;
using BenchmarkDotNet.Attributes;
using Rspd.Api;
using Rspd.Files;
using Rspd.V1;

namespace Rspd.Benchmarks;

/// <summary>From CSV bytes to a plan, through 100 zones of 32 corners, every fifth of which has a window.</summary>
public class Importing
{
    private readonly InputFile _large = Sites(100_000);
    private readonly InputFile _small = Sites(10_000);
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
        return Task.CompletedTask;
    }

    [Benchmark]
    public SolveResponse Large() => Plan(_large);

    [Benchmark]
    public SolveResponse Small() => Plan(_small);

    private static InputFile Sites(int count)
    {
        var random = new Random(1);
        var rows = Enumerable
            .Range(0, count)
            .Select(row =>
                $"Clinic {row},{(2 * random.NextDouble()) - 3:0.00000},{(2 * random.NextDouble()) + 29:0.00000},{random.Next(10, 300)}"
            );
        return new InputFile("sites", Encoding.UTF8.GetBytes(string.Join('\n', rows.Prepend("name,lat,lon,reward"))));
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
}
