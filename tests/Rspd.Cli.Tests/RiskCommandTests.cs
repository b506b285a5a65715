using Rspd.Testing;
using Rspd.V1;

namespace Rspd.Cli.Tests;

public class RiskCommandTests : MissionTest
{
    // A trip to a loses 19%, and to b 36%. Two trips to a lose 34.39%, and earn 8.43 + 0.81 * 8.43 = 15.2583.
    private const string TwoSites = """
        { "lossCost": 3, "epochCount": 3, "packages": [
          { "id": "a", "reward": 10, "legSurvival": 0.9 }, { "id": "b", "reward": 8, "legSurvival": 0.8 } ] }
        """;

    private string Sites => Write("sites.json", TwoSites);

    [Theory]
    [InlineData("35%", "0.35")]
    [InlineData("0.7 %", "0.007")]
    [InlineData("100%", "1")]
    public async Task A_percentage_is_the_very_same_chance(string percentage, string chance) =>
        Assert.Equal(
            await ImportAsync(Sites, "--max-loss-probability", chance, "--max-trip-loss", chance),
            await ImportAsync(Sites, "--max-loss-probability", percentage, "--max-trip-loss", percentage)
        );

    [Theory]
    [InlineData("--max-loss-probability 10", "a percentage, such as 10%")]
    [InlineData("--max-trip-loss 1,5%", "a percentage, such as 10%")]
    [InlineData("--max-loss-probability 10% --epochs infinite", "last epoch")]
    [InlineData("--risk-factor 0", "from 0.001 to 1000")]
    public async Task A_wrong_limit_is_refused_with_the_reason(string flags, string reason) =>
        Assert.Contains(reason, await ErrorAsync(2, ["solve", Sites, .. flags.Split(' ')]));

    [Fact]
    public async Task Solve_offers_a_safer_plan_only_if_its_own_is_risky_and_has_no_cap()
    {
        var capped = await OutputAsync("solve", Sites, "--max-loss-probability", "35%");

        Assert.Contains("add --max-loss-probability 10%", await OutputAsync("solve", Sites));
        Assert.DoesNotContain("safer", await OutputAsync("solve", Sites, "--epochs", "1", "--max-trip-loss", "20%"));
        Assert.DoesNotContain("safer", capped);
        Assert.Matches(@"(?s)Expected reward +15\.2583 \(within.*34\.4% \(the cap is 35%\)", capped);
    }

    [Theory]
    [InlineData("frontier")]
    [InlineData("stress")]
    [InlineData("solve")]
    public async Task A_server_gives_the_same_answer(string command) =>
        Assert.Equal(
            await OutputAsync(command, Sites, "--max-loss-probability", "35%"),
            await OutputAsync(command, Sites, "--max-loss-probability", "35%", "--server", Server.Address)
        );

    [Fact]
    public async Task The_frontier_marks_the_plan_and_needs_a_last_epoch()
    {
        Assert.Matches(
            @"35% +34\.4% +15\.2583 .*← the plan of solve",
            await OutputAsync("frontier", Sites, "--max-loss-probability", "35%")
        );
        Assert.Contains("at most 100000", await ErrorAsync(2, "frontier", Sites, "--epochs", "infinite"));
    }

    [Fact]
    public async Task Evaluate_and_stress_say_which_limits_a_plan_breaks()
    {
        var plan = Write("plan.json", await OutputAsync("solve", Sites, "--format", "json"));
        string[] flags = ["--plan", plan, "--max-loss-probability", "35%", "--max-trip-loss", "20%"];

        var evaluation = await OutputAsync(["evaluate", Sites, .. flags]);

        Assert.Matches("The cap +35%, which this plan BREAKS", evaluation);
        Assert.Matches("The limit on a trip +20%, which this plan BREAKS with b", evaluation);
        Assert.Matches(
            "× 0.1 .* no limit\n.*as given .*both limits",
            await OutputAsync(["stress", Sites, .. flags, "--factors", "0.1,1"])
        );
        Assert.Contains(
            "36% is over the limit on a trip",
            await OutputAsync("explain", Sites, "--package", "b", "--max-trip-loss", "20%")
        );
    }

    [Fact]
    public async Task After_a_loss_only_an_update_that_names_the_cap_lets_the_mission_resume()
    {
        await CreateAsync(Sites, "--max-loss-probability", "35%", "--spares", "1");
        Assert.Contains("nothing would change", await RefusedAsync(2, "update", "--max-loss-probability", "35%"));
        using var drone = await ScriptedDrone.ConnectAsync(Server.Clients);
        await drone.SayAsync("1 started", "1 departed a");
        Assert.Matches("Cap on a loss +19.8% left of 35%", await MissionAsync("show"));
        Assert.StartsWith("--max-loss-probability: is 10%", await RefusedAsync(2, "update", "--max-loss-probability", "10%"));
        await drone.SayAsync("1 failed a");

        await UpdateAsync("--loss-cost", "4");
        Assert.Contains("--unset max-loss-probability", await RefusedAsync(1, "resume"));
        Assert.Matches("Cap on a loss +35% left of 35%", await UpdateAsync("--max-loss-probability", "35%"));

        Assert.Matches("State +waiting", await MissionAsync("resume"));
        Assert.Contains("no longer has a cap", await UpdateAsync("--unset", "max-loss-probability"));
    }

    [Fact]
    public async Task A_factor_replaces_the_one_before_and_reaches_orders_and_later_sites()
    {
        await CreateAsync(
            Write("sites.csv", "name,lat,lon\na,0,0.1\n"),
            "--depot=0,0",
            "--reward",
            "100",
            "--loss-per-km",
            "1e-4",
            "--epochs",
            "3"
        );
        var own = await InstanceAsync();

        await UpdateAsync("--risk-factor", "5");
        Assert.Matches("Risk factor +5 → 2", await UpdateAsync("--risk-factor", "2"));
        await UpdateAsync("--add-sites", Write("more.csv", "name,lat,lon\nb,0,-0.1\n"));
        var order = await Server.Clients.Orders.PlaceOrderAsync(
            new()
            {
                MissionId = "m",
                Order = new()
                {
                    Id = "o",
                    Location = new() { LongitudeDeg = 0.1 },
                    Reward = 100,
                },
            }
        );

        // A tenth of a degree along the equator is 11.131949 km.
        const double Hazard = 2 * 1e-4 * 11.131949;
        Assert.All((await InstanceAsync()).Packages, site => Assert.Equal(1 - Math.Exp(-Hazard), site.LegLoss.Outbound, 9));
        Assert.Equal(1 - Math.Exp(-2 * Hazard), order.Order.TripLoss, 9);
        await UpdateAsync("--unset", "risk-factor", "--remove-site", "b");
        Assert.Equal(own, await InstanceAsync());
    }

    [Fact]
    public async Task A_review_pools_its_missions_and_gives_its_factor_on_the_dispatchers_own_figures()
    {
        await CreateAsync(Sites, "--risk-factor", "0.5");
        await OutputAsync("mission", "create", Sites, "--id", "n", "--server", Server.Address);
        using var first = await ScriptedDrone.ConnectAsync(Server.Clients);
        await first.SayAsync("1 started");
        await first.FlyAsync(1, "a");
        using var second = await ScriptedDrone.ConnectAsync(Server.Clients, missionId: "n");
        await second.SayAsync("1 started", "1 departed a");
        await second.SayAsync(
            1,
            new Event
            {
                Failed = new() { PackageId = "a", Detail = "=cmd()" },
            }
        );

        var review = ReviewMissionsResponse.Parser.ParseJson(
            await MissionAsync("review", "n", "m", "--prior-losses", "2", "--format", "json")
        );
        var csv = await MissionAsync("review", "n", "--format", "csv");

        var leg = -Math.Log(0.9);
        Assert.Equal(["m", "n"], review.Missions.Select(mission => mission.MissionId));
        Assert.Equal(leg, review.Missions[0].Total.Hazard, 12);
        Assert.Equal((2 + 1) / (2 + (3 * leg)), review.Evidence.Factor, 12);
        Assert.Contains("n,missed,a,,1,1,,,,,1,the drone was lost with it,'=cmd(),", csv);
        Assert.Contains("The evidence is too thin", await MissionAsync("review"));
        Assert.Equal(1, (await Server.Clients.GetAsync()).Revision);
    }

    [Fact]
    public async Task A_review_names_what_is_wrong_with_its_request()
    {
        await CreateAsync(Sites);

        Assert.StartsWith("--prior-losses: is 0", await RefusedAsync(2, "review", "--prior-losses", "0"));
        Assert.Contains("\"other\"", await RefusedAsync(2, "review", "other"));
        Assert.Contains("says nothing yet", await MissionAsync("review"));
    }
}
