using Grpc.Core;
using Rspd.Testing;
using Rspd.V1;

namespace Rspd.Server.Tests;

public class MissionServiceTests : ServerTest
{
    private readonly Instance _small = Repository.Example("small");

    [Fact]
    public async Task A_mission_and_its_log_outlast_a_restart()
    {
        await Clients.CreateAsync(_small);
        using (var drone = await ScriptedDrone.ConnectAsync(Clients))
        {
            await drone.SayAsync("1 started", "1 departed a", "1 delivered a", "1 failed a");
        }

        var before = await Clients.UntilAsync(mission => mission.Drones[0].Contact == Contact.OutOfContact);
        var log = await Clients.EventsAsync();
        await Server.RestartAsync();

        Assert.Equal((MissionState.Lost, 10 - 3, 4), (before.State, before.Reward, log.Count));
        Assert.Equal(before, await Clients.GetAsync());
        Assert.Equal(log, await Clients.EventsAsync());
        Assert.Equal(
            _small,
            (await Clients.Missions.GetMissionAsync(new() { MissionId = "m", IncludeInstance = true })).Instance
        );
    }

    [Fact]
    public async Task Creating_twice_is_refused_unless_it_is_the_same_request()
    {
        var request = new CreateMissionRequest
        {
            MissionId = "m",
            Instance = _small,
            RequestId = "r1",
        };
        var first = await Clients.Missions.CreateMissionAsync(request);

        Assert.Equal(first, await Clients.Missions.CreateMissionAsync(request));
        Assert.Equal(33.8280429912, first.Mission.ExpectedReward, 1e-10);
        await RefusedAsync(StatusCode.AlreadyExists, () => Clients.CreateAsync(_small));
    }

    [Fact]
    public async Task A_bad_creation_names_every_field_and_stores_nothing()
    {
        _small.LossCost = -1;

        var text = await RefusedAsync(StatusCode.InvalidArgument, () => Clients.CreateAsync(_small, "no spaces", new Schedule()));

        Assert.Equal(
            ["mission_id", "schedule.epoch_duration.seconds", "loss_cost"],
            text.Split('\n').Select(line => line.Split(':')[0])
        );
        Assert.Empty((await Clients.Missions.ListMissionsAsync(new())).Missions);
    }

    [Fact]
    public async Task Missions_are_listed_by_id_in_pages()
    {
        await Task.WhenAll("c a b".Split(' ').Select(id => Clients.CreateAsync(_small, id)));

        var first = await Clients.Missions.ListMissionsAsync(new() { PageSize = 2 });
        var second = await Clients.Missions.ListMissionsAsync(new() { PageSize = 2, PageToken = first.NextPageToken });

        Assert.Equal(["a", "b"], first.Missions.Select(mission => mission.Id));
        Assert.Equal(("c", ""), (Assert.Single(second.Missions).Id, second.NextPageToken));
    }

    [Fact]
    public async Task An_unknown_mission_is_not_found()
    {
        Assert.Contains("\"nope\"", await RefusedAsync(StatusCode.NotFound, () => Clients.GetAsync("nope")));
        await RefusedAsync(StatusCode.NotFound, () => Clients.EventsAsync("nope"));
        await RefusedAsync(StatusCode.NotFound, () => ScriptedDrone.ConnectAsync(Clients));
    }
}
