using Rspd.Testing;
using Rspd.V1;

namespace Rspd.Cli.Tests;

/// <summary>The commands about a mission's drones, its lists and its end.</summary>
public sealed class DispatcherCommandTests : CliTest, IAsyncLifetime
{
    private TestServer _server = null!;

    public async Task InitializeAsync() => _server = await TestServer.StartAsync();

    public Task DisposeAsync() => _server.DisposeAsync().AsTask();

    [Fact]
    public async Task A_roster_is_shown_changed_and_lifted()
    {
        await MissionAsync("create", Small, "--id", "m", "--roster", "d1, d2");

        Assert.Matches("Roster +d1, d2\n", await MissionAsync("show", "m"));
        await MissionAsync("roster", "m", "--roster", "d3");
        Assert.Equal(["d3"], (await _server.Clients.GetAsync()).Roster);
        await MissionAsync("roster", "m", "--any");
        Assert.Empty((await _server.Clients.GetAsync()).Roster);
        Assert.Matches("roster changed to d3\n.*roster lifted\n", await MissionAsync("events", "m"));
    }

    [Fact]
    public async Task A_drone_is_stood_down_with_its_reason_and_reinstated_and_the_lists_find_that()
    {
        await MissionAsync("create", Small, "--id", "m");
        await MissionAsync("create", Small, "--id", "other");
        await MissionAsync("hold", "m");
        using var stream = _server.Clients.Dispatch.Connect(cancellationToken: Patience.Token);
        var hello = new Hello
        {
            MissionId = "m",
            DroneId = "d1",
            JournalId = "j",
            HeartbeatSeconds = 60,
        };
        await stream.RequestStream.WriteAsync(new() { Hello = hello });
        await _server.Clients.UntilAsync(mission => mission.Drones.Count == 1);

        await MissionAsync("stand-down", "m", "--drone", "d1", "--note", "new propeller");
        var shown = await MissionAsync("show", "m");
        await MissionAsync("reinstate", "m", "--drone", "d1");

        Assert.Matches("d1 +stood down.*new propeller", shown);
        Assert.Equal(DroneRole.Active, (await _server.Clients.GetAsync()).Drones[0].Role);
        Assert.Matches(@"\A[^\n]*stood down \(new propeller\)\n\z", await MissionAsync("events", "m", "--kind", "stood-down"));
        Assert.Equal(2, (await MissionAsync("events", "m", "--drone", "d1")).Count(character => character == '\n'));
        Assert.Equal(["other"], await ListAsync("--state", "waiting,lost"));
        Assert.Equal(["m"], await ListAsync("--drone", "d1"));
    }

    [Fact]
    public async Task A_mission_is_deleted_only_after_its_end_and_frees_its_id()
    {
        await MissionAsync("create", Small, "--id", "m");

        Assert.Contains("Cancel it before", await ErrorAsync(1, "mission", "delete", "m", "--server", _server.Address));
        await MissionAsync("cancel", "m");
        await MissionAsync("delete", "m");

        Assert.Empty(await ListAsync());
        await MissionAsync("create", Small, "--id", "m");
        Assert.Equal("", await MissionAsync("events", "m"));
    }

    [Theory]
    [InlineData("either --roster D1,D2 or --any", "roster", "m")]
    [InlineData("either --roster D1,D2 or --any", "roster", "m", "--roster", "d1", "--any")]
    [InlineData("with commas between", "roster", "m", "--roster", "d1,,d2")]
    [InlineData("any of waiting", "list", "--state", "flying")]
    [InlineData("delivered", "events", "m", "--kind", "deliverd")]
    [InlineData("at least 1", "events", "m", "--epoch", "0")]
    public async Task A_wrong_flag_says_what_is_right(string expected, params string[] args) =>
        Assert.Contains(expected, await ErrorAsync(2, ["mission", .. args, "--server", _server.Address]));

    private Task<string> MissionAsync(params string[] args) => OutputAsync(["mission", .. args, "--server", _server.Address]);

    private async Task<List<string>> ListAsync(params string[] filters)
    {
        var list = ListMissionsResponse.Parser.ParseJson(await MissionAsync(["list", "--format", "json", .. filters]));
        return [.. list.Missions.Select(mission => mission.Id)];
    }
}
