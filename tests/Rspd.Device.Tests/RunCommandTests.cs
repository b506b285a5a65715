using Rspd.Device.Cli;
using Rspd.Device.Storage;
using Rspd.Testing;
using Rspd.V1;

namespace Rspd.Device.Tests;

public class RunCommandTests
{
    private static readonly Instance Safe = Repository.Parse(
        """{ "epochCount": 30, "packages": [ { "id": "a", "reward": 1, "legSurvival": 1 } ] }"""
    );

    [Fact]
    public async Task It_resends_what_a_server_that_went_away_never_acknowledged()
    {
        await using var server = await TestServer.StartAsync();
        await server.Clients.CreateAsync(Safe);
        var flight = RunAsync(server, "--time-scale", "20000");

        await server.Clients.UntilAsync(mission => mission.Epoch >= 2);
        await server.RestartAsync();

        Assert.Equal(0, (await flight).Code);
        Assert.Equal(Enumerable.Range(1, 120), (await server.Clients.EventsAsync()).Select(entry => (int)entry.Sequence));
        Assert.Equal(
            (MissionState.Completed, 30),
            ((await server.Clients.GetAsync()).State, (await server.Clients.GetAsync()).Reward)
        );
    }

    [Fact]
    public async Task A_lost_drone_still_exits_with_success()
    {
        await using var server = await TestServer.StartAsync();
        await server.Clients.CreateAsync(
            Repository.Parse("""{ "epochCount": 1, "packages": [ { "id": "a", "reward": 9, "legLoss": { "inbound": 1 } } ] }""")
        );

        var run = await RunAsync(server, "--time-scale", "1e9");

        Assert.Equal((0, MissionState.Lost), (run.Code, (await server.Clients.GetAsync()).State));
        Assert.Contains("Done: the drone is lost", run.Text);
    }

    [Fact]
    public async Task The_simulated_vehicle_refuses_a_site_beyond_a_range_that_is_set()
    {
        // At the equator, a degree of latitude is 110.57 km on WGS 84.
        await using var server = await TestServer.StartAsync();
        await server.Clients.CreateAsync(
            Repository.Parse(
                """
                { "epochCount": 1, "depot": {}, "packages": [
                  { "id": "near", "reward": 1, "legSurvival": 1, "location": { "latitudeDeg": 0.1 } },
                  { "id": "far", "reward": 2, "legSurvival": 1, "location": { "latitudeDeg": 0.2 } } ] }
                """
            )
        );

        await RunAsync(server, "--time-scale", "1e9", "--max-range-km", "15");

        var refused = Assert.Single(await server.Clients.EventsAsync(), entry => entry.Refused is not null).Refused;
        Assert.Equal(
            ("far", "the site is 22.1 km from the depot, and --max-range-km is 15"),
            (refused.PackageId, refused.Detail)
        );
        Assert.Equal(1, (await server.Clients.GetAsync()).Reward);
    }

    [Fact]
    public async Task An_unknown_mission_is_bad_input()
    {
        await using var server = await TestServer.StartAsync();

        Assert.Equal(new Outcome(2, "The server refused: There is no mission \"m\".\n"), await RunAsync(server));
    }

    [Fact]
    public async Task A_journal_is_not_taken_for_that_of_another_mission_with_the_same_id()
    {
        await using var server = await TestServer.StartAsync();
        await server.Clients.CreateAsync(Safe);
        await RunAsync(server, "--time-scale", "1e9");
        server.Options.Data = server.Scratch["new data"];
        await server.RestartAsync();
        await server.Clients.CreateAsync(Safe);

        var run = await RunAsync(server);

        Assert.Equal((2, 0), (run.Code, (await server.Clients.GetAsync()).EventCount));
        Assert.Contains("Use a new state folder", run.Text);
    }

    [Fact]
    public async Task A_second_process_cannot_share_the_state_folder()
    {
        await using var server = await TestServer.StartAsync();
        using var first = new StateFolder(server.Scratch["state"]);

        var run = await RunAsync(server);

        Assert.Equal(1, run.Code);
        Assert.StartsWith("Another process is using the state folder", run.Text);
    }

    private static async Task<Outcome> RunAsync(TestServer server, params string[] more)
    {
        var text = new StringWriter();
        string[] args =
        [
            "run",
            "--server",
            server.Address,
            "--mission",
            "m",
            "--drone",
            "d1",
            "--state",
            server.Scratch["state"],
            "--vehicle",
            "sim",
            .. more,
        ];
        var code = await Program.RunAsync(args, text, text, Patience.Token);
        return new Outcome(code, text.ToString());
    }

    private sealed record Outcome(int Code, string Text);
}
