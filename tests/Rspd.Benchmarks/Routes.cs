using System.Diagnostics;
using System.Text.Json;
using Rspd.Files;
using Rspd.Files.Zones;
using Rspd.Geography;
using Rspd.Testing;
using Rspd.V1;

namespace Rspd.Benchmarks;

/// <summary>Routes among 250 hazard zones and 50 closed ones, with 10,200 corners, over a 160 km square of 90 m terrain.</summary>
internal static class Routes
{
    // Set to a number of sites, it has the suite only route so many and print the seconds, for a parent process to read.
    private const string SiteCountVariable = "RSPD_ROUTE_SITES";

    private const int Runs = 9;
    private const int CornersOfZone = 34;

    public static Task ReportAsync()
    {
        var country = new Country(seed: 1, -15.8, 35, halfWidthKm: 80);
        var geography = new V1.Geography
        {
            LossPerKm = 2e-5,
            Terrain = country.Hills(spacingM: 90),
            MaxAltitudeM = 1150,
            Zones = { Enumerable.Range(0, 250).Select(_ => country.Storm(radiusKm: 4, CornersOfZone)) },
            NoFlyZones = { Enumerable.Range(0, 50).Select(_ => new NoFlyZone { Polygons = { country.Blot(4, CornersOfZone) } }) },
        };
        var childSiteCount = Environment.GetEnvironmentVariable(SiteCountVariable);
        var sites = country.Sites(int.Parse(childSiteCount ?? "1000"));
        Instance Assess(IEnumerable<Location> places, V1.Geography rules) =>
            RiskAssessment.Assess(country.InstanceOf(places), rules, int.MaxValue, default).Instance;

        var first = Stopwatch.StartNew();
        var routed = Assess(sites, geography);
        if (childSiteCount is not null)
        {
            Console.WriteLine(first.Elapsed.TotalSeconds);
            return Task.CompletedTask;
        }

        Measure.Print(
            $"Seconds for 1,000 sites, of which {routed.Packages.Count} are reached, in a new process",
            first.Elapsed.TotalSeconds,
            "under 10"
        );
        Measure.Print("Peak memory by then, in MB", Process.GetCurrentProcess().PeakWorkingSet64 / 1e6, "under 1,000");

        var coldRatios = Enumerable.Range(0, 3).Select(_ => SecondsInNewProcess(10_000) / SecondsInNewProcess(1000));
        Measure.Print("10,000 sites / 1,000, each in a new process", Measure.Percentile(coldRatios.ToList(), 50), "at most 3");

        var manySites = country.Sites(10_000);
        var national = NationalFile();
        V1.Geography WithNationalFile()
        {
            var rules = geography.Clone();
            rules.NoFlyZones.AddRange(NoFlyFiles.Read([national], [], DateTimeOffset.UnixEpoch, _ => { }));
            return rules;
        }

        var seconds = MedianSeconds(
            () => Assess(sites, geography),
            () => Assess(sites.Take(100), geography),
            () => Assess(manySites, geography),
            () => sites.ConvertAll(new GridSearch(country.Depot, geography).RouteTo),
            () => Assess(sites, WithNationalFile())
        );
        Measure.Print("1,000 sites / 100", seconds[0] / seconds[1], $"at most 3 ({seconds[0]:0.00} s / {seconds[1]:0.00} s)");
        Measure.Print("10,000 sites / 1,000", seconds[2] / seconds[0], $"at most 3 ({seconds[2]:0.00} s)");
        Measure.Print("Time / that of an eight-neighbour search", seconds[0] / seconds[3], $"under 1 ({seconds[3]:0.00} s)");
        Measure.Print("Seconds added by an ED-269 file of 900 zones", seconds[4] - seconds[0], "under 2");

        var grid = new GridSearch(country.Depot, geography);
        var ratios = routed
            .Packages.Where(package => double.IsFinite(grid.HazardTo(package.Location)))
            .Select(package => RouteCheck.StatedHazard(package) / grid.HazardTo(package.Location))
            .ToList();
        Measure.Print("Hazard / that of the eight-neighbour search, the mean", ratios.Average(), "under 1");
        Measure.Print(
            "Sites at which it is the higher, in percent",
            100.0 * ratios.Count(ratio => ratio > 1) / ratios.Count,
            $"(worst {ratios.Max():0.000})"
        );
        return Task.CompletedTask;
    }

    /// <summary>As a command of the tool runs.</summary>
    private static double SecondsInNewProcess(int siteCount)
    {
        var start = new ProcessStartInfo("dotnet", [typeof(Routes).Assembly.Location, "routes"])
        {
            RedirectStandardOutput = true,
            Environment = { [SiteCountVariable] = $"{siteCount}" },
        };
        using var child = Process.Start(start)!;
        return double.Parse(child.StandardOutput.ReadToEnd().Trim().Split('\n')[^1]);
    }

    /// <summary>The cases run by turns, so that the machine's drift falls on all.</summary>
    private static double[] MedianSeconds(params Func<object>[] cases)
    {
        static double Seconds(Func<object> run)
        {
            GC.Collect();
            var clock = Stopwatch.StartNew();
            _ = run();
            return clock.Elapsed.TotalSeconds;
        }

        var runs = Enumerable.Range(0, Runs).Select(_ => Array.ConvertAll(cases, Seconds)).ToList();
        return [.. cases.Select((_, index) => Measure.Percentile(runs.Select(run => run[index]), 50))];
    }

    /// <summary>Circles and polygons by turns, over a 700 km square.</summary>
    private static InputFile NationalFile()
    {
        var nation = new Country(seed: 2, -15.8, 35, halfWidthKm: 350);
        object ShapeOf(int index)
        {
            var corners = nation
                .Blot(3, cornerCount: 100)
                .Rings[0]
                .Corners.Select(at => new[] { at.LongitudeDeg, at.LatitudeDeg })
                .ToList();
            return index % 2 == 0
                ? new
                {
                    type = "Circle",
                    center = corners[0],
                    radius = 1000,
                }
                : new { type = "Polygon", coordinates = new[] { corners.Append(corners[0]) } };
        }

        var zones = Enumerable
            .Range(0, 900)
            .Select(index => new
            {
                identifier = $"Z{index}",
                restriction = "PROHIBITED",
                geometry = new[] { new { uomDimensions = "M", horizontalProjection = ShapeOf(index) } },
            });
        return new InputFile("zones", JsonSerializer.SerializeToUtf8Bytes(new { features = zones }));
    }
}
