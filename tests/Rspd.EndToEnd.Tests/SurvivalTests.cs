using Rspd.Messages;
using Rspd.V1;

namespace Rspd.EndToEnd.Tests;

/// <summary>The native client against the published server, while both or the link between them fail.</summary>
public class SurvivalTests
{
    private const int Kills = 20;

    private static readonly string[] Ids = ["a", "b", "c"];

    [Fact]
    public async Task The_log_is_whole_after_twenty_kills_of_each_process()
    {
        using var published = await Published.StartAsync();
        var random = new Random(1);
        await CreateAsync(published, epochs: null);
        var drone = new Running(Published.Device, published.RunArgs(timeScale: 30_000));
        try
        {
            for (var kill = 0; kill < Kills; kill++)
            {
                // Each round waits for new events, so that every kill meets a mission in progress.
                using var clients = published.Connect();
                var before = (await clients.GetAsync()).EventCount;
                await clients.UntilAsync(mission => mission.EventCount > before);
                await Task.Delay(random.Next(60));
                var restart = published.RestartAsync();
                await Task.Delay(random.Next(300));
                Assert.False(drone.HasExited, drone.Error);
                drone.Dispose();
                await restart;
                drone = new Running(Published.Device, published.RunArgs(timeScale: 30_000));
            }

            using var last = published.Connect();
            var epochs = (await last.GetAsync()).Epoch + 100;
            await published.MissionAsync("update", "m", "--epochs", $"{epochs}");
            await drone.SucceedsAsync();
            await AssertWholeAsync(published, epochs);
        }
        finally
        {
            drone.Dispose();
        }
    }

    [Fact]
    public async Task The_log_is_whole_through_a_link_that_stalls_resets_and_crawls()
    {
        using var published = await Published.StartAsync();
        using var clients = published.Connect();
        using var link = new BadLink(published.Port);
        await CreateAsync(published, epochs: 150);
        using var drone = new Running(Published.Device, published.RunArgs(timeScale: 100_000, address: link.Address));

        for (var fault = 1; fault <= Kills + 2; fault++)
        {
            var eventsBefore = (await clients.GetAsync()).EventCount;
            var flying = await clients.UntilAsync(mission => mission.EventCount > eventsBefore);
            if (fault % 10 == 0)
            {
                await link.StallAsync(TimeSpan.FromSeconds(5));
                continue;
            }

            // Events of the stream that was reset may still be committed, so only a new stream shows that the drone is back.
            link.Reset();
            await clients.UntilAsync(mission => mission.Drones[0].StreamCount > flying.Drones[0].StreamCount);
        }

        await drone.SucceedsAsync();
        Assert.Contains("it does not answer", drone.Error);
        await AssertWholeAsync(published, 150);
    }

    [Fact]
    public async Task Both_programs_stop_cleanly_on_sigterm_with_a_stream_open()
    {
        using var published = await Published.StartAsync();
        await CreateAsync(published, epochs: 1);
        using var drone = new Running(Published.Device, published.RunArgs(timeScale: 1));
        await drone.SaysAsync("departed a");

        await published.Server.SignalAsync("TERM");
        await published.Server.SucceedsAsync();
        await drone.SaysAsync("shutting down");
        await drone.SignalAsync("TERM");
        await drone.SucceedsAsync();

        Assert.Contains(
            "epoch 1, out to a",
            await Running.OutputAsync(Published.Device, "status", "--state", published.Scratch["d1"])
        );
    }

    [Fact]
    public async Task A_drone_whose_sync_fails_stays_on_the_ground()
    {
        using var published = await Published.StartAsync();
        using var clients = published.Connect();
        await CreateAsync(published, epochs: 1);
        Directory.CreateDirectory(published.Scratch["d1"]);

        using var drone = new Running(
            "strace",
            [
                "-f",
                "-o",
                "/dev/null",
                "-e",
                "trace=fsync",
                "-e",
                "inject=fsync:error=EIO",
                Published.Device,
                .. published.RunArgs(1e9),
            ]
        );

        await drone.SaysAsync("(?s)will not take off: Cannot sync.*Input/output error.*In contact");
        await Task.Delay(500);
        Assert.Equal(0, (await clients.GetAsync()).EventCount);
    }

    private static async Task CreateAsync(Published published, long? epochs)
    {
        using var clients = published.Connect();
        await clients.CreateAsync(
            new Instance
            {
                EpochCount = epochs ?? 1_000_000,
                Packages =
                {
                    Ids.Select(id => new Package
                    {
                        Id = id,
                        Reward = 1,
                        LegSurvival = 1,
                    }),
                },
            }
        );
    }

    private static async Task AssertWholeAsync(Published published, long epochs)
    {
        using var clients = published.Connect();
        var events = (await clients.EventsAsync()).Where(entry => entry.Sequence > 0).ToList();
        var expected =
            from epoch in Enumerable.Range(1, (int)epochs)
            from what in Ids.SelectMany(id => new[] { $"Departed {id}", $"Delivered {id}", $"Returned {id}" })
                .Prepend("EpochStarted ")
            select $"{epoch} {what}";
        Assert.Equal(expected, events.Select(entry => $"{entry.Epoch} {entry.KindCase} {entry.Trip()?.PackageId}"));
        Assert.Equal(Enumerable.Range(1, events.Count), events.Select(entry => (int)entry.Sequence));
        var mission = await clients.GetAsync();
        Assert.Equal((MissionState.Completed, 3.0 * epochs), (mission.State, mission.Reward));
    }
}
