using Grpc.Core;
using Rspd.Testing;
using Rspd.V1;

namespace Rspd.Server.Tests;

/// <summary>Scenarios and field masks, as another service uses them.</summary>
public class ReviseTests : ServerTest
{
    // A degree of longitude on the equator is 111.3195 km.
    private const string Equator = """
        { "instance": { "epochCount": 3, "depot": {}, "budget": { "deliveryCount": 5 }, "fleet": { "spareCount": 2 },
            "packages": [ { "name": "East", "reward": 10, "location": { "longitudeDeg": 1 } } ] },
          "geography": { "lossPerKm": 0.0001, "rangeKm": 500 } }
        """;

    private MissionService.MissionServiceClient Missions => Clients.Missions;

    [Fact]
    public async Task A_mask_changes_and_clears_what_it_names_and_the_scenario_outlasts_a_restart()
    {
        await CreateAsync();
        await Server.RestartAsync();

        var response = await ReviseAsync(
            """
            "scenario": { "instance": { "lossCost": 99, "infiniteHorizon": {} }, "geography": { "lossPerKm": 0.0002 } },
            "updateMask": "geography.lossPerKm,geography.rangeKm,instance.budget.deliveryCount,instance.infiniteHorizon,instance.epochCount"
            """
        );

        var read = await Missions.GetMissionAsync(
            new()
            {
                MissionId = "m",
                IncludeInstance = true,
                IncludeScenario = true,
            }
        );
        var package = Assert.Single(read.Instance.Packages);
        Assert.Equal("East", package.Id);
        Assert.Equal(1 - Math.Exp(-0.0002 * 111.3195), package.LegLoss.Outbound, 1e-8);
        Assert.Equal(
            (0, 2, null, false),
            (read.Instance.LossCost, read.Instance.Fleet.SpareCount, read.Instance.Budget, read.Scenario.Geography.HasRangeKm)
        );
        Assert.Equal(
            [
                "instance.epoch_count 3 infinite",
                "instance.budget.delivery_count 5 none",
                "geography.loss_per_km 0.0001 0.0002",
                "geography.range_km 500 none",
            ],
            response.Difference.Settings.Select(setting => $"{setting.Field} {setting.Before} {setting.After}")
        );
        Assert.Equal(response.Difference, Assert.Single(await Clients.EventsAsync()).Updated.Difference);
    }

    [Fact]
    public async Task A_site_beyond_the_range_is_kept_and_served_once_the_range_grows()
    {
        await CreateAsync();

        var added = await ReviseAsync(
            """ "addSites": [ { "name": "Far", "reward": 1000, "location": { "longitudeDeg": 5 } } ] """
        );
        var widened = await ReviseAsync(
            """ "scenario": { "geography": { "rangeKm": 600 } }, "updateMask": "geography.rangeKm" """
        );

        Assert.Equal(["Far"], added.Difference.OutOfRange.Ids);
        Assert.Null(added.Difference.Started);
        Assert.Equal("Far", Assert.Single(widened.Difference.Started.Sites).Id);
    }

    [Fact]
    public async Task A_retry_is_not_applied_twice_and_a_stale_etag_is_refused()
    {
        var created = await CreateAsync();
        const string Removal = """ "removeSiteIds": ["East"], "requestId": "r" """;

        await ReviseAsync(Removal);

        Assert.Equal(2, (await ReviseAsync(Removal)).Mission.Revision);
        await RefusedAsync(StatusCode.Aborted, () =>
            ReviseAsync($$""" "updateMask": "instance.discount", "etag": "{{created.Etag}}" """)
        );
    }

    [Theory]
    [InlineData("update_mask: is missing", """ "scenario": { "instance": { "lossCost": 1 } } """)]
    [InlineData("update_mask.paths[0]: is no field", """ "updateMask": "lossCost" """)]
    [InlineData("update_mask.paths[1]: is no field", """ "updateMask": "rewardRule,formerSites" """)]
    [InlineData("update_mask.paths[0]: is no field", """ "updateMask": "instance.packages.reward" """)]
    [InlineData("scenario.instance: is missing", """ "updateMask": "instance" """)]
    [InlineData("update_mask: replaces all the sites", """ "updateMask": "instance.packages", "removeSiteIds": ["East"] """)]
    [InlineData("horizon", """ "updateMask": "instance.epochCount" """)]
    [InlineData("depot: is missing", """ "updateMask": "instance.depot" """)]
    [InlineData("geography.loss_per_km: is missing", """ "updateMask": "geography" """)]
    [InlineData("remove_site_ids[0]: \"West\"", """ "removeSiteIds": ["West"] """)]
    [InlineData(
        "add_sites[1].location.latitude_deg",
        """ "addSites": [ { "location": {} }, { "location": { "latitudeDeg": "NaN" } } ] """
    )]
    public async Task A_wrong_request_names_its_field(string expected, string fields)
    {
        await CreateAsync();

        Assert.Contains(expected, await RefusedAsync(StatusCode.InvalidArgument, () => ReviseAsync(fields)));
    }

    [Fact]
    public async Task A_dry_run_is_refused_as_the_change_would_be()
    {
        await CreateAsync();
        using var drone = await ScriptedDrone.ConnectAsync(Clients);
        await drone.SayAsync("1 started", "1 departed East", "1 failed East");

        var refusal = await RefusedAsync(StatusCode.InvalidArgument, () =>
            ReviseAsync(""" "updateMask": "instance.fleet", "validateOnly": true """)
        );

        Assert.Contains("must leave an airframe after 1 loss", refusal);
    }

    [Fact]
    public async Task UpdateMission_leaves_only_the_instance_and_a_deleted_mission_leaves_no_scenario()
    {
        var created = await CreateAsync();
        var small = Repository.Example("small");

        var updated = await Missions.UpdateMissionAsync(
            new()
            {
                MissionId = "m",
                Etag = created.Etag,
                Instance = small,
            }
        );

        var scenario = (await Missions.GetMissionAsync(new() { MissionId = "m", IncludeScenario = true })).Scenario;
        Assert.Equal((small, null, "East"), (scenario.Instance, scenario.Geography, Assert.Single(scenario.FormerSites).Id));
        Assert.Equal((5, created.PlannedReward), (updated.Difference.Added.Count, updated.Mission.PlannedReward));

        await Missions.CancelMissionAsync(new() { MissionId = "m" });
        await Missions.DeleteMissionAsync(new() { MissionId = "m" });
        await Clients.CreateAsync(small);
        Assert.Equal(
            new Scenario { Instance = small },
            (await Missions.GetMissionAsync(new() { MissionId = "m", IncludeScenario = true })).Scenario
        );
    }

    private async Task<Mission> CreateAsync() =>
        (await Missions.CreateMissionAsync(new() { MissionId = "m", Scenario = Scenario.Parser.ParseJson(Equator) })).Mission;

    private Task<ReviseMissionResponse> ReviseAsync(string fields) =>
        Missions
            .ReviseMissionAsync(ReviseMissionRequest.Parser.ParseJson($$"""{ "missionId": "m", {{fields}} }"""))
            .ResponseAsync;
}
