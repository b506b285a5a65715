using Rspd.Testing;
using Rspd.V1;

namespace Rspd.EndToEnd.Tests;

/// <summary>The <c>rspd mission</c> commands of release 1.0 against the present server, and the other way round.</summary>
public class OldReleaseCommandTests
{
    private const string TwoEpochs = """
        { "epochCount": 2, "packages": [ { "id": "a", "reward": 10, "legSurvival": 1 } ] }
        """;

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task Every_command_of_the_old_release_works_across_releases(bool isToolOld)
    {
        var tool = isToolOld ? Published.OldRspd : Published.Rspd;
        using var server = await Published.StartAsync(program: isToolOld ? Published.Rspd : Published.OldRspd);
        using var clients = server.Connect();
        Task<string> RunAsync(params string[] args) =>
            Running.OutputAsync(tool, ["mission", .. args, "--server", server.Address]);

        Assert.Matches("State +waiting", await RunAsync("create", Repository.File("examples/small.json"), "--id", "m"));

        // At this pace the drone is on its first trip for the whole test.
        using var drone = new Running(Published.Device, server.RunArgs(timeScale: 1));
        await clients.UntilAsync(mission => mission.Drones.Any(joined => joined.Place?.Trip is not null));
        drone.Dispose();
        Assert.Matches(@"\bm +running", await RunAsync("list"));
        Assert.Matches(@"(?s)State +running.*\bd1\b", await RunAsync("show", "m"));
        Assert.Matches("State +held", await RunAsync("hold", "m", "--note", "wind"));
        Assert.Equal(7, Mission.Parser.ParseJson(await RunAsync("update", "m", "--epochs", "7", "--format", "json")).EpochCount);
        Assert.Matches("State +running", await RunAsync("resume", "m"));
        Assert.Matches("State +lost", await RunAsync("report-loss", "m", "--drone", "d1"));
        Assert.Matches("State +running", await RunAsync("reinstate", "m", "--drone", "d1"));
        Assert.Matches("State +cancelled", await RunAsync("cancel", "m"));

        Event.KindOneofCase[] expected =
        [
            Event.KindOneofCase.EpochStarted,
            Event.KindOneofCase.Departed,
            Event.KindOneofCase.Held,
            Event.KindOneofCase.Updated,
            Event.KindOneofCase.Resumed,
            Event.KindOneofCase.LossReported,
            Event.KindOneofCase.Reinstated,
            Event.KindOneofCase.Cancelled,
        ];
        Assert.Equal(expected, ParseEvents(await RunAsync("events", "m", "--format", "json")).Select(entry => entry.KindCase));
        using var watch = new Running(tool, "mission", "watch", "m", "--server", server.Address);
        await Patience.UntilAsync(() => Task.FromResult(watch.Output), text => text.Contains("cancelled"));
        Assert.Matches("(?s)departed a.*held.*wind.*cancelled", watch.Output);
    }

    [Theory]
    [InlineData("examples/clinics.csv")]
    [InlineData("examples/clinics.xlsx")]
    [InlineData("tests/data/gdal/sites.csv")]
    [InlineData("tests/data/gdal/written/sites.geojson")]
    [InlineData("tests/data/gdal/written/sites.xlsx")]
    [InlineData("tests/data/inputs/filtered.xlsx")]
    [InlineData("tests/data/inputs/category-partial.csv")]
    public async Task A_file_that_the_old_release_read_gives_the_same_instance(string file)
    {
        string[] args =
        [
            "import",
            Repository.File(file),
            .. "--depot=-15.786,35.006 --reward hospital=300,*=60 --loss-per-km 2e-5 --loss-cost 8000 --epochs 9".Split(' '),
        ];

        Assert.Equal(await Running.OutputAsync(Published.OldRspd, args), await Running.OutputAsync(Published.Rspd, args));
    }

    [Fact]
    public async Task The_old_tool_prints_a_mission_with_events_and_a_role_that_it_does_not_know()
    {
        using var server = await Published.StartAsync();
        using var clients = server.Connect();
        await clients.CreateAsync(Repository.Example("small"));
        await clients.Missions.HoldMissionAsync(new() { MissionId = "m" });
        using var drone = new Running(Published.OldDevice, server.RunArgs(timeScale: 1));
        await clients.UntilAsync(mission => mission.Drones.Count == 1);
        await clients.Missions.StandDownDroneAsync(new() { MissionId = "m", DroneId = "d1" });
        await clients.Missions.SetRosterAsync(new() { MissionId = "m", Roster = { "d1", "d2" } });

        var shown = await Running.OutputAsync(Published.OldRspd, "mission", "show", "m", "--server", server.Address);
        var events = await Running.OutputAsync(Published.OldRspd, "mission", "events", "m", "--server", server.Address);

        Assert.Matches(@"(?s)State +held.*\bd1\b", shown);
        Assert.Equal(3, Lines(events).Length);
    }

    [Fact]
    public async Task A_cap_given_after_an_upgrade_covers_what_the_old_release_flew_and_the_old_programs_keep_it()
    {
        // Each trip loses one drone in a million. The old server sees one epoch flown, and the cap leaves room for two more.
        using var server = await Published.StartAsync(program: Published.OldRspd);
        using var before = server.Connect();
        await before.CreateAsync(
            Repository.Parse("""{ "epochCount": 9, "packages": [{ "id": "a", "reward": 1, "legLoss": { "outbound": 1e-6 } }] }""")
        );
        using (var drone = await ScriptedDrone.ConnectAsync(before))
        {
            await drone.SayAsync("1 started");
            await drone.FlyAsync(1, "a");
        }

        await server.UpgradeAsync();
        var capped = await server.MissionAsync("update", "m", "--max-loss-probability", "3.5e-6", "--format", "json");
        await Running.OutputAsync(Published.OldRspd, "mission", "update", "m", "--epochs", "8", "--server", server.Address);
        await GiveUpLeaseAsync(server);
        await Running.OutputAsync(Published.OldDevice, server.RunArgs(timeScale: 1e9));

        Assert.Equal(2.5e-6, Mission.Parser.ParseJson(capped).Outlook.CapLeft, 1e-10);
        Assert.Matches("3 planned, 3 departed, 3 delivered, 0 missed", await server.MissionAsync("review", "m"));
    }

    [Fact]
    public async Task What_the_old_server_cannot_do_fails_and_says_why()
    {
        using var server = await Published.StartAsync(program: Published.OldRspd);
        async Task<string> FailAsync(params string[] args)
        {
            using var command = new Running(Published.Rspd, ["mission", .. args, "--server", server.Address]);
            Assert.Equal(1, await command.ExitAsync());
            return command.Error;
        }

        var created = await FailAsync("create", Repository.File("examples/small.json"), "--id", "m", "--roster", "d1");

        Assert.Contains("this server is too old for --roster, so any drone may join", created);
        Assert.Contains("older release", await FailAsync("roster", "m", "--roster", "d1"));
        Assert.Contains("older release", await FailAsync("stand-down", "m", "--drone", "d1"));
        Assert.Contains("older release", await FailAsync("delete", "m"));
        Assert.Contains("older release", await FailAsync("plan", "m"));
        Assert.Contains("older release", await FailAsync("update", "m", "--epochs", "9", "--dry-run"));
        Assert.Contains("older release", await FailAsync("review", "m"));
        Assert.Contains("would plan without them", await FailAsync("update", "m", "--max-loss-probability", "10%"));
        Assert.Contains(
            "would plan without them",
            await FailAsync("create", Repository.File("examples/small.json"), "--id", "n", "--max-trip-loss", "10%")
        );
        using var solve = new Running(
            Published.Rspd,
            "solve",
            Repository.File("examples/small.json"),
            "--max-loss-probability",
            "10%",
            "--server",
            server.Address
        );
        Assert.Equal(1, await solve.ExitAsync());
        Assert.Contains("would plan without them", solve.Error);
        Assert.Equal(1, Mission.Parser.ParseJson(await server.MissionAsync("show", "m", "--format", "json")).Revision);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task A_mission_of_the_old_release_says_what_a_forecast_needs_and_a_table_keeps_the_rest(bool isUpgraded)
    {
        using var server = await Published.StartAsync(program: Published.OldRspd);
        var clinics = Repository.File("examples/clinics.csv");
        var laterStorm = Repository.File("examples/storm-later.geojson");
        string[] settings = ["--depot=-15.786,35.006", "--reward", "60", "--loss-cost", "800", "--epochs", "9", "--spares", "1"];
        string[] created = [.. settings, "--loss-per-km", "2e-5", "--zones", Repository.File("examples/storm.geojson")];
        var first = await Running.OutputAsync(
            Published.OldRspd,
            ["mission", "create", clinics, "--id", "m", .. created, "--format", "json", "--server", server.Address]
        );
        if (isUpgraded)
        {
            await server.UpgradeAsync();
        }

        using var refused = new Running(
            Published.Rspd,
            "mission",
            "update",
            "m",
            "--zones",
            laterStorm,
            "--server",
            server.Address
        );
        Assert.Equal(2, await refused.ExitAsync());
        Assert.Contains("Give the table of sites again", refused.Error);
        var updated = await server.MissionAsync(
            "update",
            "m",
            clinics,
            "--loss-per-km",
            "2e-5",
            "--zones",
            laterStorm,
            "--format",
            "json"
        );

        Assert.Equal(
            await Running.OutputAsync(
                Published.Rspd,
                ["import", clinics, .. settings, "--loss-per-km", "2e-5", "--zones", laterStorm]
            ),
            await server.MissionAsync("instance", "m")
        );
        Assert.Equal(
            isUpgraded ? Mission.Parser.ParseJson(first).ExpectedReward : 0,
            Mission.Parser.ParseJson(updated).PlannedReward
        );
    }

    [Fact]
    public async Task Filters_still_filter_although_the_old_server_ignores_them()
    {
        using var server = await Published.StartAsync(program: Published.OldRspd);
        using var clients = server.Connect();
        await clients.CreateAsync(Repository.Parse(TwoEpochs), "m");
        await clients.CreateAsync(Repository.Parse(TwoEpochs), "unflown");
        await clients.Missions.HoldMissionAsync(new() { MissionId = "m" });
        await clients.Missions.ResumeMissionAsync(new() { MissionId = "m" });
        await Running.OutputAsync(Published.OldDevice, server.RunArgs(timeScale: 1e9));
        async Task<IEnumerable<string>> MissionIdsAsync(params string[] filter)
        {
            var json = await server.MissionAsync(["list", "--format", "json", .. filter]);
            return ListMissionsResponse.Parser.ParseJson(json).Missions.Select(mission => mission.Id);
        }

        async Task<IEnumerable<long>> PositionsAsync(params string[] filter)
        {
            var json = await server.MissionAsync(["events", "m", "--format", "json", .. filter]);
            return ParseEvents(json).Select(entry => entry.Position);
        }

        Assert.Equal(["unflown"], await MissionIdsAsync("--state", "waiting"));
        Assert.Equal(["m"], await MissionIdsAsync("--drone", "d1"));

        // The log is: held, resumed, and then twice epoch_started, departed, delivered, returned.
        Assert.Equal([1, 5, 9], await PositionsAsync("--kind", "held,delivered"));
        Assert.Equal([7, 8, 9, 10], await PositionsAsync("--epoch", "2"));
        Assert.Equal([3, 4, 5, 6, 7, 8, 9, 10], await PositionsAsync("--drone", "d1"));
    }

    private static string[] Lines(string text) => text.Split('\n', StringSplitOptions.RemoveEmptyEntries);

    private static IEnumerable<Event> ParseEvents(string jsonLines) => Lines(jsonLines).Select(Event.Parser.ParseJson);

    /// <summary>A drone that takes a new journal would otherwise have all of its last lease counted against the cap.</summary>
    private static async Task GiveUpLeaseAsync(Published server)
    {
        await server.MissionAsync("hold", "m");
        using var clients = server.Connect();
        using (var drone = await ScriptedDrone.ConnectAsync(clients, lastSequence: 4))
        {
            await drone.ConfirmAsync();
            await Patience.UntilAsync(
                () => clients.GetAsync(),
                mission => mission.Drones[0].ConfirmedLeaseNumber == drone.Lease.Number
            );
        }

        await Patience.UntilAsync(() => clients.GetAsync(), mission => mission.Drones[0].Contact != Contact.InContact);
        await server.MissionAsync("resume", "m");
    }
}
