using Rspd.Testing;
using Rspd.V1;

namespace Rspd.Cli.Tests;

/// <summary>What a dispatcher is shown of a drone that has landed away, and of a delivery that nothing confirms.</summary>
public class FieldReportTests : MissionTest
{
    private const string TwoEpochs = """
        { "epochCount": 2, "lossCost": 50, "packages": [
          { "id": "a", "reward": 10, "legSurvival": 0.9999 }, { "id": "b", "reward": 8, "legSurvival": 0.9999 } ] }
        """;

    [Fact]
    public async Task A_landing_away_alerts_the_dispatcher_costs_nothing_and_ends_when_the_drone_is_home()
    {
        using var drone = await DepartAsync();

        await drone.SayAsync("1 landed_away a");
        await Server.RestartAsync();

        var mission = await Server.Clients.GetAsync();
        Assert.Equal(
            (MissionState.Running, 0, 0, 0),
            (mission.State, mission.Reward, mission.LossCount, mission.FlaggedEventCount)
        );
        Assert.Matches(
            "(?s)landed away on the trip to a.*Warning: Drone d1 has landed away.*report-loss m --drone d1",
            await MissionAsync("show")
        );
        Assert.Equal(8 + 10 + 8, mission.Outlook.ExpectedReward, tolerance: 0.1);
        Assert.Matches("a +landed away", await MissionAsync("plan"));
        Assert.Contains("epoch 1: landed away a", await MissionAsync("events", "--kind", "landed_away"));

        using var home = await ScriptedDrone.ConnectAsync(Server.Clients, lastSequence: drone.Sequence);
        await home.SayAsync("1 aborted a");
        Assert.DoesNotContain("landed away", await MissionAsync("show"));
        Assert.Equal(1, (await Server.Clients.GetAsync()).AbortCount);
    }

    [Fact]
    public async Task A_mission_that_has_ended_still_shows_its_warnings()
    {
        using var drone = await DepartAsync();
        await drone.SayAsync("1 landed_away a");

        await MissionAsync("cancel");

        Assert.Contains("Warning: Drone d1 has landed away", await MissionAsync("show"));
    }

    [Fact]
    public async Task A_drone_that_has_landed_away_is_charged_once_it_is_reported_lost()
    {
        using var drone = await DepartAsync();
        await drone.SayAsync("1 delivered a", "1 landed_away a");

        await MissionAsync("report-loss", "--drone", "d1");

        var mission = await Server.Clients.GetAsync();
        Assert.Equal((10 - 50, 1), (mission.Reward, mission.LossCount));
        Assert.DoesNotContain("Warning", await MissionAsync("show"));
    }

    [Theory]
    [InlineData(true, "")]
    [InlineData(false, "the release was commanded at the site; no feedback is set up")]
    public async Task A_delivery_that_was_only_commanded_is_marked_wherever_it_is_shown_even_from_the_old_client(
        bool isFlagged,
        string detail
    )
    {
        using var drone = await DepartAsync();

        await drone.SayAsync(
            1,
            new Event
            {
                Delivered = new()
                {
                    PackageId = "a",
                    OnlyCommanded = isFlagged,
                    Detail = detail,
                },
            }
        );
        await drone.SayAsync("1 returned a", "1 departed b", "1 delivered b");

        Assert.Matches(
            @"(?s)Deliveries +2 \(1 only commanded\).*d1 .* 2 \(1 only commanded\).*1 delivered; 1 only commanded",
            await MissionAsync("show")
        );
        Assert.Contains("2 (1 only commanded)", await OutputAsync("mission", "list", "--server", Server.Address));
        Assert.Matches(@"a +done, delivered \(only commanded\)\s.*b +under way, delivered\s", await MissionAsync("plan"));
        Assert.Matches(@"delivered a, only commanded(?s).*delivered b\n", await MissionAsync("events"));
        Assert.Contains("delivered (only commanded)", await MissionAsync("explain", "--package", "a"));
    }

    [Fact]
    public async Task An_order_that_was_only_commanded_says_so()
    {
        await CreateAsync(Write("m.json", TwoEpochs));
        await OutputAsync("order", "place", "m", "--id", "blood", "--site", "b", "--reward", "900", "--server", Server.Address);
        using var drone = await ScriptedDrone.ConnectAsync(Server.Clients);

        await drone.SayAsync("1 started", "1 departed blood");
        await drone.SayAsync(
            1,
            new Event
            {
                Delivered = new() { PackageId = "blood", OnlyCommanded = true },
            }
        );

        var shown = await OutputAsync("order", "show", "m", "blood", "--server", Server.Address);
        Assert.Matches(@"(?s)State +delivered.{1,3}only commanded.*nothing confirms it", shown);
    }

    private async Task<ScriptedDrone> DepartAsync()
    {
        await CreateAsync(Write("m.json", TwoEpochs));
        var drone = await ScriptedDrone.ConnectAsync(Server.Clients);
        await drone.SayAsync("1 started", "1 departed a");
        return drone;
    }
}
