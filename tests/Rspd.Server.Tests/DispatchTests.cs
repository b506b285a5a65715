using Grpc.Core;
using Rspd.Messages;
using Rspd.Testing;
using Rspd.V1;

namespace Rspd.Server.Tests;

public class DispatchTests : ServerTest
{
    [Theory]
    [InlineData("1 departed zz", "ignored: unknown package")]
    [InlineData("1 delivered b", "ignored: out of order")]
    [InlineData("1 delivered a", "ignored: out of order")]
    [InlineData("1 departed a", "ignored: already flown")]
    [InlineData("1 started", "ignored: out of order")]
    [InlineData("0 started", "ignored: malformed")]
    [InlineData("99 started", "ignored: malformed")]
    [InlineData("1 cancelled", "ignored: malformed")]
    public async Task An_event_that_makes_no_sense_is_kept_flagged_and_answered(string nonsense, string verdict)
    {
        using var drone = await StartAsync();
        await drone.FlyAsync(1, "a");

        await drone.SayAsync(nonsense, "2 started", "2 departed a", "2 delivered a");

        var (mission, log) = (await Clients.GetAsync(), await Clients.EventsAsync());
        Assert.Equal(
            (MissionState.Running, 20, 8, 1),
            (mission.State, mission.Reward, mission.EventCount, mission.FlaggedEventCount)
        );
        Assert.EndsWith($"[{verdict}]", log[4].Describe());
        Assert.Equal([log[4]], drone.Flagged);
    }

    [Fact]
    public async Task Events_sent_again_count_once_and_a_gap_is_flagged()
    {
        using var drone = await StartAsync();
        await drone.FlyAsync(1, "a");

        drone.Sequence = 1;
        await drone.FlyAsync(1, "a");
        drone.Sequence = 9;
        await drone.SayAsync("2 started");

        Assert.Equal([1, 2, 3, 4, 10], (await Clients.EventsAsync()).Select(entry => entry.Sequence));
        Assert.Equal((10, Flag.AfterGap), ((await Clients.GetAsync()).Reward, Assert.Single(Assert.Single(drone.Flagged).Flags)));
    }

    [Fact]
    public async Task An_aborted_trip_earns_nothing_and_is_not_a_loss()
    {
        using var drone = await StartAsync();

        await drone.SayAsync("1 departed a", "1 aborted a");

        var mission = await Clients.GetAsync();
        Assert.Equal((MissionState.Running, 0, 1, 0), (mission.State, mission.Reward, mission.AbortCount, mission.LossCount));
    }

    [Theory]
    [InlineData("j1", StatusCode.Aborted, 3)]
    [InlineData("wiped", StatusCode.AlreadyExists, 0)]
    public async Task A_new_stream_replaces_the_old_and_learns_its_place(string journalId, StatusCode code, long sequence)
    {
        using var old = await StartAsync();
        await old.SayAsync("1 departed a", "1 delivered a");

        using var drone = await ScriptedDrone.ConnectAsync(Clients, journalId: journalId);

        await RefusedAsync(code, () => old.ReadAsync(_ => false));
        Assert.Equal((sequence, true, "2: a, 3: a, 4: a"), (drone.Sequence, drone.Lease.Place.Trip.Delivered, drone.Trips));
        await drone.SayAsync("1 returned a");
        Assert.Equal((Contact.InContact, 0), ((await Clients.GetAsync()).Drones[0].Contact, drone.Flagged.Count));
    }

    [Fact]
    public async Task A_journal_that_comes_back_after_another_is_welcomed_at_its_own_sequence()
    {
        using var first = await StartAsync();
        await first.SayAsync("1 departed a", "1 delivered a");
        using var other = await ScriptedDrone.ConnectAsync(Clients, journalId: "wiped");
        await other.SayAsync("1 returned a");

        using var back = await ScriptedDrone.ConnectAsync(Clients, journalId: "j1");
        using var otherBack = await ScriptedDrone.ConnectAsync(Clients, journalId: "wiped");

        Assert.Equal((3, 1), (back.Sequence, otherBack.Sequence));
    }

    [Fact]
    public async Task A_stream_must_begin_with_a_hello()
    {
        using var drone = new ScriptedDrone(Clients.Dispatch.Connect());

        await drone.WriteAsync(new() { Heartbeat = new() });

        Assert.StartsWith("hello: is missing", await RefusedAsync(StatusCode.InvalidArgument, () => drone.ReadAsync(_ => false)));
    }

    [Fact]
    public async Task Stopping_the_server_ends_open_streams_as_unavailable()
    {
        await Clients.CreateAsync(Repository.Example("small"));
        using var outside = new Clients(Clients.Access);
        using var drone = await ScriptedDrone.ConnectAsync(outside);
        using var watch = outside.Missions.WatchMission(new() { MissionId = "m" });
        await watch.ResponseStream.MoveNext();
        var ends = Task.WhenAll(
            RefusedAsync(StatusCode.Unavailable, () => drone.ReadAsync(_ => false)),
            RefusedAsync(StatusCode.Unavailable, async () => await watch.ResponseStream.ReadAllAsync().CountAsync())
        );

        await Server.Server.WaitForShutdownAsync(new CancellationToken(canceled: true));

        Assert.All(await ends, text => Assert.Equal("The server is shutting down.", text));
    }

    private async Task<ScriptedDrone> StartAsync()
    {
        await Clients.CreateAsync(Repository.Example("small"));
        var drone = await ScriptedDrone.ConnectAsync(Clients);
        await drone.SayAsync("1 started");
        return drone;
    }
}
