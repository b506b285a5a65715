using Grpc.Core;
using Microsoft.Extensions.DependencyInjection;
using Rspd.Server.Storage;
using Rspd.Testing;
using Rspd.V1;

namespace Rspd.Server.Tests;

public class ListTests : ServerTest
{
    private readonly Instance _small = Repository.Example("small");

    private MissionService.MissionServiceClient Missions => Clients.Missions;

    [Fact]
    public async Task Missions_are_filtered_by_state_and_drone_across_pages()
    {
        await Task.WhenAll("a b c d e".Split(' ').Select(id => Clients.CreateAsync(_small, id)));
        await Missions.HoldMissionAsync(new() { MissionId = "b" });
        await Missions.CancelMissionAsync(new() { MissionId = "e" });
        using var drone = await ScriptedDrone.ConnectAsync(Clients, missionId: "c");
        var request = new ListMissionsRequest { PageSize = 1, States = { MissionState.Held, MissionState.Cancelled } };

        var first = await Missions.ListMissionsAsync(request);
        request.PageToken = first.NextPageToken;
        var second = await Missions.ListMissionsAsync(request);

        Assert.Equal(["b", "e"], first.Missions.Concat(second.Missions).Select(mission => mission.Id));
        Assert.Empty(second.NextPageToken);
        Assert.Equal("c", Assert.Single((await Missions.ListMissionsAsync(new() { DroneId = "d1" })).Missions).Id);
    }

    [Theory]
    [InlineData("d1", "", 0, "1 2 3 4 6")]
    [InlineData("", "held delivered", 0, "3 5")]
    [InlineData("", "epoch_started", 2, "6")]
    [InlineData("d2", "", 0, "")]
    public async Task Events_are_filtered_by_drone_kind_and_epoch(string droneId, string kinds, long epoch, string positions)
    {
        await Clients.CreateAsync(_small);
        using var drone = await ScriptedDrone.ConnectAsync(Clients);
        await drone.SayAsync("1 started", "1 departed a", "1 delivered a", "1 returned a");
        await Missions.HoldMissionAsync(new() { MissionId = "m" });
        await drone.SayAsync("2 started");

        var page = await Missions.ListEventsAsync(
            new()
            {
                MissionId = "m",
                DroneId = droneId,
                Kinds = { kinds.Split(' ', StringSplitOptions.RemoveEmptyEntries) },
                Epoch = epoch,
            }
        );

        Assert.Equal(positions, string.Join(' ', page.Events.Select(entry => entry.Position)));
    }

    [Fact]
    public async Task A_filter_or_a_page_token_that_is_wrong_is_refused()
    {
        await Task.WhenAll(Clients.CreateAsync(_small), Clients.CreateAsync(_small, "n"));
        var token = (await Missions.ListMissionsAsync(new() { PageSize = 1 })).NextPageToken;
        Task<string> RefusedListAsync(ListMissionsRequest request) =>
            RefusedAsync(StatusCode.InvalidArgument, () => Missions.ListMissionsAsync(request).ResponseAsync);
        Task<string> RefusedEventsAsync(ListEventsRequest request) =>
            RefusedAsync(StatusCode.InvalidArgument, () => Missions.ListEventsAsync(request).ResponseAsync);

        foreach (var bad in new[] { "garbage", "-5", "999", "m", token[..^1], " " })
        {
            Assert.StartsWith("page_token:", await RefusedListAsync(new() { PageToken = bad }));
            Assert.StartsWith("page_token:", await RefusedEventsAsync(new() { MissionId = "m", PageToken = bad }));
        }

        Assert.StartsWith("page_token:", await RefusedListAsync(new() { PageToken = token, DroneId = "d1" }));
        Assert.StartsWith("page_token:", await RefusedEventsAsync(new() { MissionId = "m", PageToken = token }));
        Assert.StartsWith("states[0]:", await RefusedListAsync(new() { States = { MissionState.Unspecified } }));
        Assert.StartsWith(
            "kinds[0]: must be one of epoch_started,",
            await RefusedEventsAsync(new() { MissionId = "m", Kinds = { "landed" } })
        );
    }

    [Fact]
    public async Task A_mission_is_deleted_only_once_it_has_ended_and_its_drone_is_down_and_leaves_no_row()
    {
        await Task.WhenAll(Clients.CreateAsync(_small), Clients.CreateAsync(_small, "other"));
        using var drone = await ScriptedDrone.ConnectAsync(Clients);
        await drone.SayAsync("1 started", "1 departed a");
        Task DeleteAsync() => Missions.DeleteMissionAsync(new() { MissionId = "m" }).ResponseAsync;

        Assert.Contains("Cancel it", await RefusedAsync(StatusCode.FailedPrecondition, DeleteAsync));
        await Missions.CancelMissionAsync(new() { MissionId = "m" });
        Assert.Contains("may still be flying", await RefusedAsync(StatusCode.FailedPrecondition, DeleteAsync));
        await drone.SayAsync("1 aborted a");
        await DeleteAsync();

        await RefusedAsync(StatusCode.NotFound, () => drone.ReadAsync(_ => false));
        await RefusedAsync(StatusCode.NotFound, () => Clients.GetAsync());
        await RefusedAsync(StatusCode.NotFound, DeleteAsync);
        var left = await Server
            .Server.Services.GetRequiredService<Database>()
            .QueryAsync(
                "SELECT id FROM missions UNION SELECT mission_id FROM events UNION SELECT mission_id FROM ledger UNION SELECT mission_id FROM instances",
                row => row.GetString(0),
                [],
                default
            );
        Assert.Equal(["other"], left);
        Assert.Equal(0, (await Clients.CreateAsync(_small)).EventCount);
    }
}
