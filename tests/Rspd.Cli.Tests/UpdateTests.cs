using Rspd.Testing;
using Rspd.V1;

namespace Rspd.Cli.Tests;

/// <summary>What a dispatcher changes in a running mission. The right instance is the one that a fresh import gives.</summary>
public class UpdateTests : MissionTest
{
    private const string NewClinic = "Chileka,clinic,-15.679,34.974\n";
    private const string Headings = "name,type,lat,lon\n";

    private static readonly string Clinics = Repository.File("examples/clinics.csv");
    private static readonly string Storm = Repository.File("examples/storm.geojson");
    private static readonly string LaterStorm = Repository.File("examples/storm-later.geojson");

    private static readonly Dictionary<string, string?> Usual = new()
    {
        ["--depot"] = "-15.786,35.006",
        ["--reward"] = "hospital=300,*=60",
        ["--loss-per-km"] = "2e-5",
        ["--cruise-speed-kmh"] = "100",
        ["--loss-cost"] = "8000",
        ["--epochs"] = "9",
        ["--zones"] = Storm,
        ["--drones"] = "3",
        ["--spares"] = "1",
        ["--max-flight-seconds"] = "30000",
        ["--max-deliveries"] = null,
    };

    private string ClinicsAndOne => Write("more.csv", File.ReadAllText(Clinics) + NewClinic);

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task Adding_a_clinic_keeps_the_storm_the_fleet_the_budget_and_the_rewards(bool givesWholeTable)
    {
        await CreateAsync(Clinics, Flags());

        var output = await (
            givesWholeTable ? UpdateAsync(ClinicsAndOne) : UpdateAsync("--add-sites", Write("new.csv", Headings + NewClinic))
        );

        Assert.Equal(await ImportAsync(ClinicsAndOne, Flags()), await InstanceAsync());
        Assert.Matches(@"^Sites added +Chileka\nStart being served +Chileka in epochs 1-9", output);
    }

    [Theory]
    [InlineData("name")]
    [InlineData("id")]
    public async Task A_site_is_known_again_in_another_form_of_Unicode(string heading)
    {
        string Table(string file, string row) => Write(file, $"{heading},type,lat,lon\n{row},-15.6,35.1\nB,clinic,-15.7,35.1\n");

        await CreateAsync(Table("composed.csv", "Cèdre,hospital"), Flags());
        await UpdateAsync("--add-sites", Table("decomposed.csv", "Ce\u0300dre,clinic"));
        Assert.Equal(["Cèdre", "B"], (await InstanceAsync()).Packages.Select(site => site.Id));

        await UpdateAsync("--remove-site", "Ce\u0300dre");
        Assert.Equal(["B"], (await InstanceAsync()).Packages.Select(site => site.Id));
    }

    [Theory]
    [InlineData("--loss-per-km", "4e-5")]
    [InlineData("--depot", "-15.45,35.05")]
    [InlineData("--cruise-speed-kmh", "80")]
    [InlineData("--reward", "hospital=500,*=0")]
    [InlineData("--spares", "0")]
    [InlineData("--max-deliveries", "0")]
    public async Task One_setting_changes_and_the_risks_and_trip_times_follow(string flag, string value)
    {
        await CreateAsync(Clinics, Flags());

        await UpdateAsync($"{flag}={value}");

        Assert.Equal(await OutputAsync(["import", Clinics, .. Flags(flag, value)]), await MissionAsync("instance"));
    }

    [Fact]
    public async Task A_second_forecast_replaces_the_first_and_an_empty_one_ends_it()
    {
        await CreateAsync(Clinics, Flags());

        await UpdateAsync("--zones", LaterStorm);
        Assert.Equal(await ImportAsync(Clinics, Flags("--zones", LaterStorm)), await InstanceAsync());

        await UpdateAsync("--zones", Write("none.geojson", """{ "type": "FeatureCollection", "features": [] }"""));
        Assert.Equal(await ImportAsync(Clinics, Flags("--zones", null)), await InstanceAsync());
    }

    [Fact]
    public async Task A_reward_given_with_added_sites_is_theirs_alone_and_outlasts_a_new_table()
    {
        await CreateAsync(Clinics, Flags());

        await UpdateAsync("--add-sites", Write("new.csv", Headings + NewClinic), "--reward", "900");
        await UpdateAsync(ClinicsAndOne);

        var rewards = (await InstanceAsync())
            .Packages.DistinctBy(site => site.Id)
            .ToDictionary(site => site.Id, site => site.Reward);
        Assert.Equal((900, 300, 60), (rewards["Chileka"], rewards["Zomba"], rewards["Lunzu"]));
    }

    [Fact]
    public async Task A_second_Zomba_leaves_the_first_its_id_so_that_it_is_not_flown_again()
    {
        string[] riskFree = ["--depot=-15.786,35.006", "--reward", "10", "--loss-per-km", "0", "--epochs", "2"];
        await CreateAsync(Write("one.csv", "name,lat,lon\nZomba,-15.386,35.319\n"), [.. riskFree, "--epoch-duration", "1d"]);
        using var drone = await ScriptedDrone.ConnectAsync(Server.Clients);
        await drone.SayAsync("1 started");
        await drone.FlyAsync(1, "Zomba");

        await UpdateAsync(Write("two.csv", "name,lat,lon\nZomba,-15.9,35.2\nZomba,-15.386,35.319\n"));

        await drone.UntilAsync(lease => lease.Revision == 2);
        Assert.Equal("1: Zomba @-15.9,35.2, 2: Zomba @-15.9,35.2 Zomba", drone.Trips);
    }

    [Fact]
    public async Task A_change_to_a_site_says_what_differs_and_keeps_what_the_table_lacks()
    {
        await CreateAsync(Write("ids.csv", "id,name,type,lat,lon\n7,Zomba,hospital,-15.386,35.319\n"), Flags());

        // A hundredth of a degree of latitude is 1.107 km here.
        var moved = await UpdateAsync("--add-sites", Write("moved.csv", "id,lat,lon\n7,-15.396,35.319\n"));
        var twin = await UpdateAsync("--add-sites", Write("twin.csv", Headings + "Zomba Central,hospital,-15.396,35.319\n"));
        var rewarded = await UpdateAsync("--reward", "hospital=400");

        Assert.Matches(@"Sites changed +7 \(moved 1\.107 km\)\n", moved);
        Assert.Contains("The new site Zomba Central is at the place of 7, and each gets its own trip.", twin);
        Assert.Contains("7 (reward 300 → 400), Zomba Central (reward 300 → 400)", rewarded);
        await UpdateAsync("--remove-site", "Zomba Central");
        Assert.Contains("the site of that name has the id \"7\"", await RefusedAsync(2, "explain", "--package", "zomba"));
    }

    [Fact]
    public async Task A_change_notes_the_epochs_that_pass_at_once_and_the_drones_that_lose_their_seats()
    {
        await CreateAsync(Small, "--drones", "2");
        using var first = await ScriptedDrone.ConnectAsync(Server.Clients);
        using var second = await ScriptedDrone.ConnectAsync(Server.Clients, "d2");
        await first.UntilAsync(lease => lease.Epochs.Count > 0);

        var output = await UpdateAsync(
            Write("late.csv", "id,reward,leg_survival,first_epoch\na,1,1,5\n"),
            "--drones",
            "1",
            "--dry-run"
        );

        Assert.Contains("Nothing flies in epochs 2-4, and with no schedule", output);
        Assert.Contains("no longer has a seat for d2", output);
        await first.SayAsync("1 started", "1 failed a");
        Assert.StartsWith("--spares: is 0", await RefusedAsync(2, "update", "--drones", "1"));
    }

    [Fact]
    public async Task A_zero_too_many_holds_the_mission_until_it_is_mended()
    {
        // The best ratio is that of a: 9 / 0.19.
        await CreateAsync(Small, "--loss-cost", "5", "--epochs", "90");
        using var drone = await ScriptedDrone.ConnectAsync(Server.Clients);

        var output = await UpdateAsync("--loss-cost", "50");
        await drone.UntilAsync(lease => lease.Reason == "the mission is on hold");
        await drone.ConfirmAsync();

        Assert.Matches("State +held", output);
        Assert.Contains(
            "from epoch 1 on: the best site, a, has a ratio of reward to risk of 47.3684, and a loss costs 50.",
            output
        );
        Assert.Contains("Resuming would end mission \"m\" for good", await RefusedAsync(1, "resume"));
        Assert.Matches("Why it waits +It is on hold until a dispatcher resumes it", await UpdateAsync("--loss-cost", "5"));
        await MissionAsync("resume");
        await drone.UntilAsync(lease => lease.Directive == Directive.Fly);
        Assert.StartsWith("1: a", drone.Trips);
    }

    [Theory]
    [InlineData("no trip that is worth its risk fits the budget", "--max-deliveries", "0")]
    [InlineData("no site is on offer then", "--remove-site", "a")]
    public async Task Any_change_that_leaves_nothing_to_fly_says_why(string cause, params string[] flags)
    {
        await CreateAsync(
            Write("one.json", """{ "epochCount": 2, "packages": [ { "id": "a", "reward": 7, "legSurvival": 1 } ] }""")
        );

        Assert.Contains($"Nothing is worth flying from epoch 1 on: {cause}.", await UpdateAsync(flags));
    }

    [Fact]
    public async Task Ending_the_horizon_at_an_epoch_that_is_flown_completes_the_mission()
    {
        var file = Write("one.json", """{ "epochCount": 5, "packages": [ { "id": "a", "reward": 7, "legSurvival": 1 } ] }""");
        await CreateAsync(file);
        using var drone = await ScriptedDrone.ConnectAsync(Server.Clients);
        await drone.SayAsync("1 started", "1 departed a");

        Assert.Contains("Epoch 1 becomes the last, so the mission ends for good", await UpdateAsync("--epochs", "1"));
        await drone.SayAsync("1 delivered a", "1 returned a");

        await Server.Clients.UntilAsync(mission => mission.State == MissionState.Completed);
        Assert.DoesNotContain(await Server.Clients.EventsAsync(), entry => entry.Held is not null);
    }

    [Fact]
    public async Task An_instance_in_JSON_still_replaces_everything_and_may_end_the_mission()
    {
        await CreateAsync(Clinics, Flags());
        using var drone = await ScriptedDrone.ConnectAsync(Server.Clients);

        await UpdateAsync(Small, "--loss-cost", "50");

        Assert.Equal(await ImportAsync(Small, "--loss-cost", "50"), await InstanceAsync());
        await Server.Clients.UntilAsync(mission => mission.State == MissionState.Completed);
    }

    [Fact]
    public async Task A_dry_run_prints_what_the_change_then_prints_and_logs_and_changes_nothing()
    {
        const string Sites = """
            { "epochCount": 2, "packages": [
              { "id": "a", "reward": 10, "legSurvival": 1 }, { "id": "b", "reward": 10, "legLoss": { "inbound": 0.1 } } ] }
            """;
        await CreateAsync(Write("two.json", Sites));
        var before = await Server.Clients.GetAsync();

        var dryRun = await UpdateAsync("--loss-cost", "85", "--dry-run");
        Assert.Equal(before, await Server.Clients.GetAsync());
        var real = await UpdateAsync("--loss-cost", "85");

        // Before: 20 + 0.9 * 20. After: the last epoch is worth 20 - 8.5, so b's ratio of 100 passes 85 + 11.5, for 11.5 + 0.9 * 11.5.
        Assert.Equal("Loss cost         0 → 85\nStill expected    38 → 21.85\nChance of a loss  19%, as before\n\n", dryRun);
        Assert.StartsWith(dryRun, real);

        // At 95, b flies only in the last epoch: 10 + 20 - 9.5.
        await UpdateAsync("--loss-cost", "95", "--note", "dearer");
        Assert.EndsWith(
            "(dearer): loss cost: 85 → 95. stop being served: b in epoch 1. still expected: 21.85 → 20.5. chance of a loss: 19% → 10%\n",
            await MissionAsync("events")
        );
    }

    [Fact]
    public async Task Trips_that_cannot_fit_the_epoch_get_a_warning_with_the_hours_and_the_flag()
    {
        const string Warning = "up to 32.5 hours of flight in an epoch of 12 hours, and first has too much in epoch 2";
        const string Flag = "rspd mission update m --max-flight-seconds 43200";
        var file = Write(
            "long.csv",
            "id,reward,leg_survival,round_trip_seconds,first_epoch\na,1,1,36000,1\nb,1,1,40500,2\nc,1,1,40500,3\n"
        );

        var created = await RunAsync(
            "mission",
            "create",
            file,
            "--id",
            "m",
            "--epochs",
            "3",
            "--epoch-duration",
            "12h",
            "--server",
            Server.Address
        );

        Assert.All([created.Error, await MissionAsync("show")], text => Assert.Matches($"Warning: .*{Warning}.*{Flag}", text));
        await UpdateAsync("--max-flight-seconds", "43200");
        Assert.DoesNotContain("Warning", await MissionAsync("show"));
    }

    [Theory]
    [InlineData("--zones: cannot be changed alone", "--zones", "LATER")]
    [InlineData("--zones: cannot be changed alone", "--unset", "zones")]
    [InlineData("--add-sites: cannot be changed alone", "--add-sites", "NEW", "--reward", "60", "--loss-per-km", "2e-5")]
    [InlineData("--depot: cannot move alone", "--depot=-15.45,35.05")]
    [InlineData("--depot: cannot move alone", "--depot=-15.45,35.05", "--reward", "60")]
    [InlineData("--loss-per-km: would change no site", "--loss-per-km", "4e-5")]
    [InlineData("--cruise-speed-kmh: would change no site", "--cruise-speed-kmh", "80")]
    public async Task A_mission_with_only_finished_risks_says_what_to_give(string expected, params string[] flags)
    {
        await Server.Clients.CreateAsync(await ImportAsync(Clinics, Flags()));
        var files = new Dictionary<string, string> { ["LATER"] = LaterStorm, ["NEW"] = Write("new.csv", Headings + NewClinic) };

        var error = await RefusedAsync(2, "update", [.. flags.Select(flag => files.GetValueOrDefault(flag, flag))]);

        Assert.Matches($"{expected}.*Give the table of sites again", error);
    }

    [Fact]
    public async Task Given_its_table_and_rates_such_a_mission_keeps_its_storm_and_then_has_a_scenario()
    {
        await Server.Clients.CreateAsync(await ImportAsync(Clinics, Flags()));

        Assert.Contains("--loss-per-km: is missing", await RefusedAsync(2, "update", Clinics));
        var output = await UpdateAsync(Clinics, "--loss-per-km", "2e-5", "--cruise-speed-kmh", "100");
        Assert.Equal(await ImportAsync(Clinics, Flags()), await InstanceAsync());
        Assert.DoesNotMatch("Zones|changed|New risk|served", output);

        await UpdateAsync("--zones", LaterStorm);
        Assert.Equal(await ImportAsync(Clinics, Flags("--zones", LaterStorm)), await InstanceAsync());
    }

    [Theory]
    [InlineData("--remove-site: \"zomba\" is not the id of a site of the mission; there is \"Zomba\"", "--remove-site", "zomba")]
    [InlineData("--drones: is 0", "--drones", "0")]
    [InlineData("--cruise-speed-kmh: is missing", "--unset", "cruise-speed-kmh")]
    [InlineData("--max-deliveries: is both given and unset", "--max-deliveries", "3", "--unset", "max-deliveries")]
    [InlineData("names \"hospitl\", which no site has", "--reward", "hospitl=400,*=60")]
    [InlineData("new.csv, row 2, column \"reward\": is -1", "--add-sites", "name,lat,lon,reward\nX,-15.7,35,-1\n")]
    [InlineData("new.csv, row 2: has no reward", "--add-sites", "name,lat,lon\nX,-15.7,35\n")]
    [InlineData("seems to hold zones and not sites", "name,lat,lon,loss_per_km\nStorm,-15.7,35,0.1\n")]
    [InlineData(
        "new.csv, id: is \"Thyolo\" for Zomba, which is site \"Zomba\"",
        "id,name,lat,lon\nThyolo,Zomba,-15.386,35.319\n"
    )]
    [InlineData("nothing would change", "--loss-cost", "8000")]
    public async Task A_wrong_change_is_named_as_it_was_given_and_changes_nothing(string expected, params string[] flags)
    {
        await CreateAsync(Clinics, Flags());

        var error = await RefusedAsync(
            2,
            "update",
            [.. flags.Select(flag => flag.Contains('\n') ? Write("new.csv", flag) : flag)]
        );

        Assert.Contains(expected, error);
        Assert.Equal(1, (await Server.Clients.GetAsync()).Revision);
    }

    /// <summary>The usual flags, with one of them changed or left out.</summary>
    private static string[] Flags(string changedFlag = "", string? value = null) =>
        [
            .. from flag in Usual
            let given = flag.Key == changedFlag ? value : flag.Value
            where given is not null
            select $"{flag.Key}={given}",
        ];
}
