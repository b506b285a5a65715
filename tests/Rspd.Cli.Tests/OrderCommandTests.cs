using Rspd.Testing;
using Rspd.V1;

namespace Rspd.Cli.Tests;

public class OrderCommandTests : MissionTest
{
    private const string AtMulanje = "--location=-16.026,35.508";

    private const string StormOverMulanje = """
        {"type": "Feature", "properties": {"name": "storm", "loss_per_km": 0.002}, "geometry": {"type": "Polygon",
          "coordinates": [[[35.25, -16.2], [35.85, -16.2], [35.85, -15.7], [35.3, -15.7], [35.25, -16.2]]]}}
        """;

    [Fact]
    public async Task A_mission_with_no_rewards_waits_for_orders_and_their_threshold_is_the_loss_cost()
    {
        await CreateHubAsync();
        using var drone = await ScriptedDrone.ConnectAsync(Server.Clients);

        var small = await OrderAsync("place", "--id", "small", "--site", "zomba", "--reward", "1");
        var blood = await OrderAsync("place", "--id", "blood-1", "--site", "Zomba", "--reward", "900", "--due-epoch", "3");
        await drone.UntilAsync(_ => drone.Trips == "1: blood-1");

        Assert.Contains("and the threshold is 8,000.00. It is not expected to fly before it is due. A reward of 17.", small);
        Assert.Matches(
            "State +assigned\nTo +Zomba\nReward +900.00\nRisk +a 0.222% chance of losing the drone\nDue +epoch 3\nTrip +d1, trip 1 of epoch 1\nArrives +about 20",
            blood
        );
        Assert.Matches("State +running\n(.*\n)*Open orders +2\n", await MissionAsync("show"));
        Assert.DoesNotContain("held", await UpdateAsync("--loss-cost", "9000"));
    }

    [Theory]
    [InlineData("--site=Mulanje")]
    [InlineData(AtMulanje)]
    public async Task An_order_has_its_places_risk_and_a_storm_that_comes_later_takes_it_from_the_drone(string destination)
    {
        await CreateHubAsync();
        using var drone = await ScriptedDrone.ConnectAsync(Server.Clients);
        await OrderAsync("place", "--id", "o", destination, "--reward", "100");
        await drone.UntilAsync(_ => drone.Trips == "1: o");
        var leased = drone.Lease.Packages[0];
        var site = (await InstanceAsync()).Packages.Single(package => package.Id == "Mulanje");

        var update = await UpdateAsync("--zones", Write("storm.geojson", StormOverMulanje));
        await drone.UntilAsync(_ => drone.Trips == "");
        await Server.RestartAsync();
        using var back = await ScriptedDrone.ConnectAsync(Server.Clients);
        await back.ConfirmAsync();

        Assert.Equal(
            (site.LegLoss, site.RoundTripSeconds, site.Location),
            (leased.LegLoss, leased.RoundTripSeconds, leased.Location)
        );
        Assert.Matches("Stop being served +o in epoch 1", update);
        await Patience.UntilAsync(() => OrderAsync("show", "o"), shown => shown.Contains("waiting (not worth the risk)"));
        Assert.Equal("", back.Trips);
    }

    [Theory]
    [InlineData("--site Zomab", "--site: \"Zomab\" is not a site of the mission; the nearest names are \"Zomba\"")]
    [InlineData("--site Mangochi", "km from the depot, and the range is 80 km")]
    [InlineData("--location=-14.786,35.006", "--location: is 110.7 km from the depot, and the range is 80 km")]
    [InlineData("--location=35.508,-16.026", "the range is 80 km; its latitude and longitude look swapped")]
    [InlineData("--site Zomba --due-time 2020-01-01T00:00Z", "--due-time: is 2020-01-01 00:00:00Z, which is past")]
    [InlineData("--site Zomba --due-time 2099-01-01", "it must be a time with its zone")]
    [InlineData("--site Zomba --at=-15,35", "Give either --site or --location.")]
    public async Task A_bad_order_names_its_flag(string flags, string expected)
    {
        await CreateHubAsync();
        await UpdateAsync("--add-sites", Write("far.csv", "name,lat,lon\nMangochi,-14.478,35.264\n"));

        Assert.Contains(expected, await ErrorAsync(2, OrderArgs("place", ["--id", "o", "--reward", "5", .. flags.Split(' ')])));
    }

    [Fact]
    public async Task A_table_is_placed_whole_or_not_at_all_and_again_changes_nothing()
    {
        await CreateHubAsync();
        var table = Repository.File("examples/orders.csv");
        var wrong = Write("wrong.csv", (await File.ReadAllTextAsync(table)).Replace("Mulanje", "Mulange"));

        var refusal = await ErrorAsync(2, OrderArgs("place", wrong));
        await OrderAsync("place", table, "--dry-run");
        var before = await OrderAsync("list");
        await OrderAsync("place", table);
        var again = await RunAsync(OrderArgs("place", table));

        Assert.Contains(
            "wrong.csv, row 3, site: \"Mulange\" is not a site of the mission; the nearest names are \"Mulanje\"",
            refusal
        );
        Assert.Equal("There are no orders.\n", before);
        Assert.Equal("3 orders had been placed before, and did not change.\n", again.Error);
        var orders = ListOrdersResponse.Parser.ParseJson(await OrderAsync("list", "--format", "json")).Orders;
        Assert.Equal(
            ["antivenom-1 1200 1 Roadside health post", "blood-2 900 1 Two units, O negative", "vaccine-7 400 3 "],
            orders.Select(order => $"{order.Id} {order.Reward} {order.DueEpoch} {order.Note}")
        );
    }

    [Fact]
    public async Task Cancelling_says_when_it_is_not_final_and_a_note_cannot_steer_the_terminal()
    {
        await CreateHubAsync();
        using var drone = await ScriptedDrone.ConnectAsync(Server.Clients);
        await OrderAsync("place", "--id", "o", "--site", "Zomba", "--reward", "900", "--note", "\u001b[2J[red]");
        await drone.UntilAsync(_ => drone.Trips == "1: o");
        await drone.SayAsync("1 started", "1 departed o");

        var cancelling = await RunAsync(OrderArgs("cancel", "o", "--note", "no stock"));
        await drone.SayAsync("1 aborted o");

        Assert.Matches(@"State +in flight \(not yet cancelled\)\n(.*\n)*Note +\\u001b\[2J\[red\]", cancelling.Output);
        Assert.StartsWith("It is not cancelled yet.", cancelling.Error);
        var watched = await RunAsync(OrderArgs("watch", "o"));
        Assert.StartsWith("cancelled: Drone d1 brought it back in epoch 1.", watched.Output);
        Assert.EndsWith("The cancellation's note is \"no stock\".\n", watched.Output);
        Assert.Equal((1, "The order was not delivered.\n"), (watched.Code, watched.Error));
        Assert.Contains("epoch 1: order cancelled o", await MissionAsync("events"));
    }

    [Fact]
    public async Task Reporting_a_silent_drone_lost_names_the_orders_that_it_may_have_delivered()
    {
        await CreateHubAsync();
        await UpdateAsync("--spares", "1");
        using (var drone = await ScriptedDrone.ConnectAsync(Server.Clients))
        {
            await OrderAsync("place", "--id", "o", "--site", "Zomba", "--reward", "900");
            await drone.UntilAsync(_ => drone.Trips == "1: o");
        }

        await Patience.UntilAsync(() => OrderAsync("show", "o"), shown => shown.Contains("its drone is silent"));
        var report = await RunAsync("mission", "report-loss", "m", "--drone", "d1", "--server", Server.Address);

        Assert.StartsWith("Warning: Drone d1 was reported lost with orders that it may have delivered unheard", report.Error);
    }

    [Fact]
    public async Task A_table_is_read_in_the_encoding_that_is_named()
    {
        await CreateHubAsync();
        var table = Write("orders.csv", "");
        await File.WriteAllBytesAsync(table, [.. "id,site,reward,note\no,Zomba,900,"u8, 0xC4, 0xE0]);

        await OrderAsync("place", table, "--encoding", "windows-1251");

        Assert.Matches("Note +Да\n", await OrderAsync("show", "o"));
    }

    private Task<string> CreateHubAsync() =>
        CreateAsync(
            Repository.File("examples/clinics.csv"),
            "--depot=-15.786,35.006 --reward 0 --loss-per-km 2e-5 --cruise-speed-kmh 100 --range-km 80 --loss-cost 8000 --epochs 9 --epoch-duration 1d".Split(
                ' '
            )
        );

    private string[] OrderArgs(string command, params string[] flags) =>
        ["order", command, "m", .. flags, "--server", Server.Address];

    private Task<string> OrderAsync(string command, params string[] flags) => OutputAsync(OrderArgs(command, flags));
}
