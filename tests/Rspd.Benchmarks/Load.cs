using System.Diagnostics;
using System.Runtime;
using Rspd.Server.Storage;
using Rspd.Testing;
using Rspd.V1;

namespace Rspd.Benchmarks;

/// <summary>
/// A thousand drones with a small mission each, one fleet of 100, and one drone with 200,000 packages, against a server
/// process on loopback.
/// </summary>
internal static class Load
{
    public const int FleetDrones = 100;

    private const int SmallMissions = 1000;
    private const int SmallPackages = 10;
    private const int FleetPackages = 200;
    private const int LargePackages = 200_000;
    private const int Window = 32;
    private const long GarbageOfAPhase = 500_000_000;

    // The large mission's drone flies fast enough for its lease to be renewed in every phase.
    private const int LargeEventsPerSecond = 20;

    private static readonly TimeSpan Phase = TimeSpan.FromSeconds(15);

    public static async Task ReportAsync()
    {
        await RunAsync("SQLite", connectionString: null, emptyDatabase: null);
        using var cluster = new PostgresCluster();
        await RunAsync("PostgreSQL", await cluster.CreateDatabaseAsync(), await cluster.CreateDatabaseAsync());
    }

    /// <summary>Packages of which every one flies in every epoch.</summary>
    public static Instance AllFlown(int packages, int drones = 1) =>
        new()
        {
            EpochCount = 1000,
            Fleet = drones > 1 ? new() { DroneCount = drones } : null,
            Packages =
            {
                Enumerable
                    .Range(0, packages)
                    .Select(index => new Package
                    {
                        Id = $"site-{index}",
                        Reward = 1,
                        LegSurvival = 1 - 1e-12,
                    }),
            },
        };

    public static async Task<List<LoadDrone>> ConnectFleetAsync(Clients clients, int heartbeatSeconds = 60)
    {
        await clients.CreateAsync(AllFlown(FleetPackages, FleetDrones), "fleet");
        var numbers = Enumerable.Range(0, FleetDrones);
        return
        [
            .. await Task.WhenAll(
                numbers.Select(number => LoadDrone.ConnectAsync(clients, "fleet", $"d{number}", heartbeatSeconds))
            ),
        ];
    }

    private static async Task RunAsync(string store, string? connectionString, string? emptyDatabase)
    {
        using var scratch = new Scratch();
        var singleRate = await SingleCommitRateAsync(scratch["data"], connectionString);
        using var server = await ServerProcess.StartAsync(scratch["data"], connectionString);
        List<LoadDrone> small = [];
        foreach (var numbers in Enumerable.Range(0, SmallMissions).Chunk(10))
        {
            small.AddRange(
                await Task.WhenAll(numbers.Select(number => ConnectAloneAsync(server.Clients, $"m{number}", SmallPackages)))
            );
        }

        var fleet = await ConnectFleetAsync(server.Clients);
        var large = await ConnectAloneAsync(server.Clients, "large", LargePackages);

        // The first burst warms the server up.
        await BurstAsync([.. small, .. fleet, large]);
        var rate = await BurstAsync(small);
        await SpreadOverEpochAsync(small);
        await PacedAsync(small, fleet, large);
        var calm = await PacedAsync(small, fleet, large);
        Measure.Print($"{store}: peak MB", server.PeakMegabytes, "");
        var busy = await WhileSolvingAsync(server.Clients, () => PacedAsync(small, fleet, large));
        Measure.Print(
            $"{store}: events committed / one commit per event",
            rate / singleRate,
            $"({rate:N0} and {singleRate:N0} a second)"
        );
        Measure.Print($"{store}: p99 ms to acknowledgement", calm.All, $"under 30 ({calm})");
        Measure.Print($"{store}: the same while large solves run", busy.All, $"under 100 ({busy})");
        await OrdersReachLeasesAsync(store, server, () => PacedAsync(small, fleet, large));
        foreach (var drone in small.Concat(fleet).Append(large))
        {
            drone.Dispose();
        }

        await OrderCost.ReportAsync(store, server, emptyDatabase);
    }

    /// <summary>One hub with a budget and one without take ten orders a second each, beside all the other drones' events.</summary>
    private static async Task OrdersReachLeasesAsync(string store, ServerProcess server, Func<Task> otherLoad)
    {
        var interval = TimeSpan.FromMilliseconds(100);
        using var free = await OrderLoad.StartAsync(server, "free", hasBudget: false);
        using var limited = await OrderLoad.StartAsync(server, "limited", hasBudget: true);
        var others = otherLoad();
        var waits = await Task.WhenAll(free.WaitsForLeasesAsync(interval, Phase), limited.WaitsForLeasesAsync(interval, Phase));
        await others;
        Measure.Print($"{store}: p99 ms from an order to its lease", P99(waits[0]), "under 1,000");
        Measure.Print($"{store}: the same under a budget", P99(waits[1]), "under 1,000");
    }

    private static async Task<LoadDrone> ConnectAloneAsync(Clients clients, string missionId, int packages)
    {
        await clients.CreateAsync(AllFlown(packages), missionId);
        return await LoadDrone.ConnectAsync(clients, missionId, "d");
    }

    /// <summary>The least that a server without groups would do: one durable insert after another, in the same database.</summary>
    private static async Task<double> SingleCommitRateAsync(string folder, string? connectionString)
    {
        const int EventBytes = 80;
        using var database = Database.For(folder, connectionString);
        await database.MigrateAsync();
        var watch = Stopwatch.StartNew();
        var count = 0L;
        while (watch.Elapsed < Phase / 4)
        {
            count++;
            await database.ChangeAsync("INSERT INTO events VALUES ('baseline', @p0, @p1)", count, new byte[EventBytes]);
        }

        return count / watch.Elapsed.TotalSeconds;
    }

    /// <summary>Every drone sends as it does after an outage: a full window, and the next once that is acknowledged.</summary>
    private static async Task<double> BurstAsync(List<LoadDrone> drones)
    {
        var watch = Stopwatch.StartNew();
        var before = drones.Sum(drone => drone.Sequence);
        async Task SendAllAsync(LoadDrone drone)
        {
            while (watch.Elapsed < Phase / 2)
            {
                if (!await drone.SendAsync(Window))
                {
                    await Task.Delay(TimeSpan.FromMilliseconds(50));
                }
            }
        }

        await Task.WhenAll(drones.Select(SendAllAsync));
        return (drones.Sum(drone => drone.Sequence) - before) / watch.Elapsed.TotalSeconds;
    }

    /// <summary>A burst leaves the missions in step. Spread out, they renew their leases at an even rate in every phase.</summary>
    private static Task SpreadOverEpochAsync(List<LoadDrone> small)
    {
        const int EventsInEpoch = 1 + (3 * SmallPackages);
        return Task.WhenAll(small.Select((drone, index) => drone.SendAsync(index % EventsInEpoch)));
    }

    private static async Task<Percentiles> PacedAsync(List<LoadDrone> small, List<LoadDrone> fleet, LoadDrone large)
    {
        // A pause of this process to collect its own garbage would be counted against the server.
        GC.TryStartNoGCRegion(GarbageOfAPhase);
        var second = TimeSpan.FromSeconds(1);
        var waits = await Task.WhenAll(
            PacedAsync(small, second),
            PacedAsync(fleet, second),
            PacedAsync([large], second / LargeEventsPerSecond)
        );
        if (GCSettings.LatencyMode == GCLatencyMode.NoGCRegion)
        {
            GC.EndNoGCRegion();
        }

        return new Percentiles(P99(waits.SelectMany(group => group)), P99(waits[0]), P99(waits[1]), P99(waits[2]));
    }

    /// <summary>Each drone sends one event in each interval. Time is counted from when it was due, so a stall cannot hide itself.</summary>
    private static async Task<List<double>> PacedAsync(List<LoadDrone> drones, TimeSpan interval)
    {
        var watch = Stopwatch.StartNew();
        async Task<List<double>> WaitsOfAsync(LoadDrone drone, int index)
        {
            List<double> waits = [];
            for (var due = interval * index / drones.Count; due < Phase; due += interval)
            {
                await Task.Delay(TimeSpan.FromTicks(Math.Max(0, (due - watch.Elapsed).Ticks)));
                if (await drone.SendAsync(1))
                {
                    waits.Add((watch.Elapsed - due).TotalMilliseconds);
                }
            }

            return waits;
        }

        var all = await Task.WhenAll(drones.Select(WaitsOfAsync));
        var waits = all.SelectMany(own => own).ToList();
        if (waits.Count < drones.Count * (Phase / interval) / 2)
        {
            throw new InvalidOperationException($"{drones.Count} drones had trips for only {waits.Count} events.");
        }

        return waits;
    }

    private static double P99(IEnumerable<double> waits) => Measure.Percentile(waits, 99);

    private static async Task<Percentiles> WhileSolvingAsync(Clients clients, Func<Task<Percentiles>> measure)
    {
        var fleet = Seeded.Contract(Seeded.Packages(2000, 1e-5, 1e-3), 365);
        fleet.Fleet = new() { DroneCount = 30 };
        var longPlan = Seeded.Contract(Seeded.Packages(100_000, 1e-9, 1e-3), 1_000_000);
        using var stop = new CancellationTokenSource();
        async Task SolveForEverAsync(Instance instance)
        {
            while (true)
            {
                await clients.Planner.SolveAsync(new() { Instance = instance }, cancellationToken: stop.Token);
            }
        }

        Task[] solving = [SolveForEverAsync(fleet), SolveForEverAsync(fleet), SolveForEverAsync(longPlan)];
        var result = await measure();
        if (Array.Find(solving, solves => solves.IsCompleted) is { } failed)
        {
            throw new InvalidOperationException("A solve failed.", failed.Exception);
        }

        await stop.CancelAsync();
        await Task.WhenAll(solving).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        return result;
    }

    /// <summary>The 99th percentile of the wait in milliseconds: over all events, and over those of each kind of mission.</summary>
    private sealed record Percentiles(double All, double Small, double Fleet, double Large)
    {
        public override string ToString() => $"small missions {Small:0.0}, the fleet {Fleet:0.0}, the large mission {Large:0.0}";
    }
}
