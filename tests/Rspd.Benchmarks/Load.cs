using System.Diagnostics;
using System.Text.RegularExpressions;
using Grpc.Core;
using Rspd.Device.Network;
using Rspd.Server.Storage;
using Rspd.Testing;
using Rspd.V1;

namespace Rspd.Benchmarks;

/// <summary>A thousand drones, each with a mission and a connection of its own, against a server process on loopback.</summary>
internal static class Load
{
    private const int Drones = 1000;
    private const int Window = 32;

    private static readonly TimeSpan Phase = TimeSpan.FromSeconds(8);

    public static async Task ReportAsync()
    {
        await RunAsync("SQLite", null);
        using var cluster = new PostgresCluster();
        await RunAsync("PostgreSQL", await cluster.CreateDatabaseAsync());
    }

    private static async Task RunAsync(string store, string? connectionString)
    {
        using var scratch = new Scratch();
        var single = await SingleCommitRateAsync(scratch["data"], connectionString);
        string[] args =
        [
            Path.Combine(AppContext.BaseDirectory, "rspd.dll"),
            "serve",
            "--grpc-port",
            "0",
            "--http-port",
            "0",
            "--data",
            scratch["data"],
        ];
        using var server = Process.Start(
            new ProcessStartInfo("dotnet", args)
            {
                RedirectStandardError = true,
                Environment = { ["RSPD_DATABASE"] = connectionString },
            }
        )!;
        try
        {
            var access = new ServerAccess(
                new Uri(Regex.Match(await server.StandardError.ReadLineAsync() ?? "", @"gRPC at (\S+)").Groups[1].Value)
            );
            _ = server.StandardError.BaseStream.CopyToAsync(Stream.Null);
            using var clients = new Clients(access);
            List<Drone> drones = [];
            foreach (var some in Enumerable.Range(0, Drones).Chunk(10))
            {
                drones.AddRange(await Task.WhenAll(some.Select(number => Drone.ConnectAsync(clients, $"m{number}"))));
            }

            // The first burst warms the server up.
            await BurstAsync(drones);
            var rate = await BurstAsync(drones);
            var calm = await PacedAsync(drones);
            server.Refresh();
            Measure.Print($"{store}: peak MB with {Drones:N0} drones", server.PeakWorkingSet64 / 1e6, "under 500");
            Measure.Print(
                $"{store}: events committed / one commit per event",
                rate / single,
                $"at least 20 ({rate:N0} and {single:N0} a second)"
            );
            Measure.Print($"{store}: p99 ms to acknowledgement at 1,000 events a second", calm, "under 100");
            Measure.Print(
                $"{store}: the same while large solves run",
                await WhileSolvingAsync(clients, () => PacedAsync(drones)),
                "under 250"
            );
            drones.ForEach(drone => drone.Dispose());
        }
        finally
        {
            server.Kill();
            await server.WaitForExitAsync();
        }
    }

    /// <summary>
    /// The least that a server without groups would do: one durable insert after another, in the same database.
    /// </summary>
    private static async Task<double> SingleCommitRateAsync(string folder, string? connectionString)
    {
        using var database = Database.For(folder, connectionString);
        await database.MigrateAsync();
        var (watch, count) = (Stopwatch.StartNew(), 0L);
        while (watch.Elapsed < Phase / 2)
        {
            await database.ChangeAsync("INSERT INTO events VALUES ('baseline', @p0, @p1)", ++count, new byte[80]);
        }

        return count / watch.Elapsed.TotalSeconds;
    }

    /// <summary>Every drone sends as it does after an outage: a full window, and the next once that is acknowledged.</summary>
    private static async Task<double> BurstAsync(List<Drone> drones)
    {
        var (watch, before) = (Stopwatch.StartNew(), drones.Sum(drone => drone.Sequence));
        await Task.WhenAll(
            drones.Select(async drone =>
            {
                while (watch.Elapsed < Phase)
                {
                    await drone.SendAsync(Window);
                }
            })
        );
        return (drones.Sum(drone => drone.Sequence) - before) / watch.Elapsed.TotalSeconds;
    }

    /// <summary>
    /// Each drone sends one event a second. Time is counted from when it was due, so a stall cannot hide itself.
    /// </summary>
    private static async Task<double> PacedAsync(List<Drone> drones)
    {
        var watch = Stopwatch.StartNew();
        var waits = await Task.WhenAll(
            drones.Select(
                async (drone, index) =>
                {
                    List<double> own = [];
                    for (var due = TimeSpan.FromSeconds(1.0 * index / Drones); due < Phase; due += TimeSpan.FromSeconds(1))
                    {
                        await Task.Delay(TimeSpan.FromTicks(Math.Max(0, (due - watch.Elapsed).Ticks)));
                        await drone.SendAsync(1);
                        own.Add((watch.Elapsed - due).TotalMilliseconds);
                    }

                    return own;
                }
            )
        );
        var sorted = waits.SelectMany(own => own).Order().ToList();
        return sorted[sorted.Count * 99 / 100];
    }

    private static async Task<double> WhileSolvingAsync(Clients clients, Func<Task<double>> measure)
    {
        var fleet = Seeded.Contract(Seeded.Packages(2000, 1e-5, 1e-3), 365);
        fleet.Fleet = new() { DroneCount = 30 };
        using var stop = new CancellationTokenSource();
        var solving = Task.WhenAll(
            new[] { fleet, fleet, Seeded.Contract(Seeded.Packages(100_000, 1e-9, 1e-3), 1_000_000) }.Select(async instance =>
            {
                while (true)
                {
                    await clients.Planner.SolveAsync(new() { Instance = instance }, cancellationToken: stop.Token);
                }
            })
        );
        var result = await measure();
        await stop.CancelAsync();
        await Task.WhenAny(solving);
        return solving.Exception?.InnerExceptions.All(end => end is RpcException { StatusCode: StatusCode.Cancelled }) == true
            ? result
            : throw new InvalidOperationException("A solve failed.", solving.Exception);
    }

    /// <summary>Reports flying ten packages an epoch, in the plan's order.</summary>
    private sealed class Drone(Clients own, AsyncDuplexStreamingCall<ConnectRequest, ConnectResponse> call) : IDisposable
    {
        private const int Packages = 10;

        public long Sequence { get; private set; }

        public static async Task<Drone> ConnectAsync(Clients dispatcher, string missionId)
        {
            await dispatcher.CreateAsync(
                new Instance
                {
                    EpochCount = 1_000_000,
                    Packages =
                    {
                        Enumerable
                            .Range(0, Packages)
                            .Select(n => new Package
                            {
                                Id = $"site-{n}",
                                Reward = 1,
                                LegSurvival = 1,
                            }),
                    },
                },
                missionId
            );
            var own = new Clients(dispatcher.Access);
            var call = own.Dispatch.Connect();
            await call.RequestStream.WriteAsync(
                new()
                {
                    Hello = new()
                    {
                        MissionId = missionId,
                        DroneId = "d",
                        JournalId = "j",
                        HeartbeatSeconds = 10,
                    },
                }
            );
            await call.ResponseStream.ReadAllAsync().FirstAsync(message => message.Lease is not null);
            return new Drone(own, call);
        }

        public async Task SendAsync(int events)
        {
            for (var left = events; left > 0; left--)
            {
                var (epoch, step) = Math.DivRem(Sequence++, 1 + (3 * Packages));
                var trip = new TripEvent { PackageId = $"site-{(step - 1) / 3}" };
                Event entry = (step, step % 3) switch
                {
                    (0, _) => new() { EpochStarted = new() },
                    (_, 1) => new() { Departed = trip },
                    (_, 2) => new() { Delivered = trip },
                    _ => new() { Returned = trip },
                };
                (entry.Sequence, entry.Epoch) = (Sequence, epoch + 1);
                call.RequestStream.WriteOptions = new WriteOptions(left > 1 ? WriteFlags.BufferHint : 0);
                await call.RequestStream.WriteAsync(new() { Event = entry });
            }

            await call
                .ResponseStream.ReadAllAsync()
                .FirstAsync(message =>
                    message.Acknowledgement?.FlaggedEvents.Count > 0
                        ? throw new InvalidOperationException("An event was flagged.")
                        : message.Acknowledgement?.Sequence == Sequence
                );
        }

        public void Dispose() => own.Dispose();
    }
}
