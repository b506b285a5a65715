using System.Diagnostics;
using Rspd.Testing;
using Rspd.V1;

namespace Rspd.Benchmarks;

/// <summary>What must not depend on planning or on an instance's size, each measured on a server process with SQLite.</summary>
internal static class Waiting
{
    public static async Task ReportAsync()
    {
        await HoldAfterRestartAsync();
        await EventsBySizeAsync();
    }

    private static async Task HoldAfterRestartAsync()
    {
        using var scratch = new Scratch();
        var instance = Seeded.Contract(Seeded.Packages(2000, 1e-5, 1e-3), 365);
        instance.Fleet = new() { DroneCount = 30 };
        var schedule = new Schedule { EpochDuration = new() { Seconds = TimeSpan.SecondsPerDay } };
        TimeSpan solve;
        using (var before = await ServerProcess.StartAsync(scratch["data"]))
        {
            solve = await TimeAsync(() => before.Clients.CreateAsync(instance, "m", schedule));
        }

        // A drone's return starts the solve, and the hold comes while that runs.
        using var server = await ServerProcess.StartAsync(scratch["data"]);
        var connecting = LoadDrone.ConnectAsync(server.Clients, "m", "d1");
        await server.Clients.UntilAsync(mission => mission.Drones.Count > 0);
        var hold = await TimeAsync(async () =>
        {
            await server.Clients.Missions.HoldMissionAsync(new() { MissionId = "m" });
            using var drone = await connecting;
        });
        Measure.Print(
            "A hold after a restart, until its drone has it / the solve",
            hold / solve,
            $"under 0.1 ({hold.TotalSeconds:0.000} s / {solve.TotalSeconds:0.0} s)"
        );
    }

    private static async Task EventsBySizeAsync()
    {
        const int Events = 3000;
        const int Revisions = 12;
        using var scratch = new Scratch();
        using var server = await ServerProcess.StartAsync(scratch["data"]);
        async Task<TimeSpan> FlyAsync(string missionId)
        {
            using var drone = await LoadDrone.ConnectAsync(server.Clients, missionId, "d");
            return await TimeAsync(async () =>
            {
                while (drone.Sequence < Events)
                {
                    await drone.SendAsync(1);
                }
            });
        }

        await server.Clients.CreateAsync(Load.AllFlown(2000), "warm-up");
        await server.Clients.CreateAsync(Load.AllFlown(2000), "small");
        var instance = Load.AllFlown(200_000);
        var mission = await server.Clients.CreateAsync(instance, "large");
        while (mission.Revision < Revisions)
        {
            var update = new UpdateMissionRequest
            {
                MissionId = "large",
                Etag = mission.Etag,
                Instance = instance,
            };
            mission = (await server.Clients.Missions.UpdateMissionAsync(update)).Mission;
        }

        await FlyAsync("warm-up");
        var small = await FlyAsync("small");
        var large = await FlyAsync("large");
        Measure.Print(
            $"An event with 200,000 packages, at revision {Revisions} / with 2,000",
            large / small,
            $"about 1 ({small.TotalMilliseconds / Events:0.00} ms with 2,000)"
        );
        Measure.Print("Peak MB over those revisions", server.PeakMegabytes, "");
    }

    public static async Task IdleFleetAsync()
    {
        var warmUp = TimeSpan.FromSeconds(40);
        var measured = TimeSpan.FromSeconds(30);
        using var scratch = new Scratch();
        using var server = await ServerProcess.StartAsync(scratch["data"]);
        var drones = await Load.ConnectFleetAsync(server.Clients, heartbeatSeconds: 1);
        var watch = Stopwatch.StartNew();
        async Task BeatAsync(LoadDrone drone, int index)
        {
            for (
                var due = TimeSpan.FromSeconds(1) * index / drones.Count;
                due < warmUp + measured;
                due += TimeSpan.FromSeconds(1)
            )
            {
                await Task.Delay(TimeSpan.FromTicks(Math.Max(0, (due - watch.Elapsed).Ticks)));
                await drone.SendHeartbeatAsync();
            }

            drone.Dispose();
        }

        var beating = Task.WhenAll(drones.Select(BeatAsync));
        await Task.Delay(warmUp);
        var before = server.ProcessorTime;
        var elapsed = await TimeAsync(() => Task.Delay(measured - TimeSpan.FromSeconds(1)));
        Measure.Print(
            $"Cores used by a fleet of {drones.Count} idle drones",
            (server.ProcessorTime - before) / elapsed,
            "under 0.05"
        );
        await beating;
    }

    private static async Task<TimeSpan> TimeAsync(Func<Task> work)
    {
        var watch = Stopwatch.StartNew();
        await work();
        return watch.Elapsed;
    }
}
