using System.Net;
using System.Net.Sockets;
using Microsoft.Extensions.DependencyInjection;
using Rspd.Device.Cli;
using Rspd.Server.Storage;
using Rspd.Testing;
using Rspd.V1;

namespace Rspd.Device.Tests;

public sealed class FailoverTests : IDisposable
{
    private static readonly Instance Safe = Repository.Parse(
        """{ "epochCount": 5, "packages": [ { "id": "a", "reward": 1, "legSurvival": 1 } ] }"""
    );

    private readonly Scratch _scratch = new();
    private readonly Socket _dead = BindFreePort();
    private readonly Socket _hanging = BindFreePort();

    // The system completes connections to a listening socket, and nothing ever reads them.
    public FailoverTests() => _hanging.Listen();

    private string DeadAddress => $"http://{_dead.LocalEndPoint}/";

    private string HangingAddress => $"http://{_hanging.LocalEndPoint}/";

    [Fact]
    public async Task It_passes_a_dead_a_hanging_and_an_unavailable_server_and_stays_with_the_first_that_works()
    {
        await using var unavailable = await TestServer.StartAsync();
        await using var good = await TestServer.StartAsync();
        await using var unneeded = await TestServer.StartAsync();
        await unavailable.Server.Services.GetRequiredService<Database>().ChangeAsync("DROP TABLE missions");
        await good.Clients.CreateAsync(Safe);
        string[] servers =
        [
            "--server",
            $"{DeadAddress}, {HangingAddress}",
            "--server",
            $"{unavailable.Address},{good.Address},{unneeded.Address}",
        ];

        // Four of these heartbeats are more than the test's patience.
        var run = await FlyAsync([.. servers, "--heartbeat-seconds", "60"]);

        string[] expected =
        [
            $"Out of contact with the server at {DeadAddress}: Connection refused. Trying the next.",
            $"Out of contact with the server at {HangingAddress}: it does not answer. Trying the next.",
            $"Out of contact with the server at {unavailable.Address}: The server cannot use its database. Try again later. Trying the next.",
            $"In contact with the server at {good.Address}.",
        ];
        Assert.Equal(expected, run.Lines.Where(line => line.Contains("contact")));
        Assert.Equal(0, run.Code);
        Assert.Equal(5, (await good.Clients.GetAsync()).DeliveryCount);
        await unavailable.StopAsync();
        unavailable.Errors.Clear();
    }

    [Fact]
    public async Task When_every_server_is_down_it_goes_round_until_one_is_back_and_names_each_fault_once()
    {
        await using var server = await TestServer.StartAsync();
        await server.Clients.CreateAsync(Safe);
        var address = server.Address;
        await server.StopAsync();

        var flight = FlyAsync("--server", $"{address},{DeadAddress}");
        await Task.Delay(TimeSpan.FromSeconds(1));
        await server.RestartAsync();

        var run = await flight;
        Assert.Equal(0, run.Code);
        Assert.Distinct(run.Lines.Where(line => line.Contains("contact")));
        Assert.Contains($"In contact with the server at {address}.", run.Lines);
    }

    [Fact]
    public async Task A_restarted_drone_asks_every_server_before_it_flies_the_lease_in_its_journal()
    {
        await using var server = await TestServer.StartAsync();
        await server.Clients.CreateAsync(Safe);
        using var stop = new CancellationTokenSource();
        var slowFlight = RunAsync([.. RunArgs(timeScale: "1"), "--server", server.Address], stop.Token);
        await server.Clients.UntilAsync(mission => mission.Drones.Any(drone => drone.Place?.Trip is not null));
        await stop.CancelAsync();
        await slowFlight;
        await server.Clients.Missions.CancelMissionAsync(new() { MissionId = "m" });

        var run = await FlyAsync("--server", $"{DeadAddress},{HangingAddress},{server.Address}");

        Assert.Equal(0, run.Code);
        Assert.Single(await server.Clients.EventsAsync(), entry => entry.Departed is not null);
    }

    [Fact]
    public async Task A_refusal_stops_the_drone_and_names_the_server_from_the_settings_file()
    {
        await using var server = await TestServer.StartAsync();
        var config = _scratch.Write("conf", $"RSPD_SERVER={DeadAddress},{server.Address}");

        var run = await FlyAsync("--config", config);

        Assert.Equal(2, run.Code);
        Assert.Equal($"The server at {server.Address} refused: There is no mission \"m\".", run.Lines[^1]);
    }

    [Theory]
    [InlineData("127.0.0.1:1,ftp://127.0.0.1:2", "ftp://127.0.0.1:2")]
    [InlineData("127.0.0.1:1,", "")]
    public async Task A_bad_address_in_the_list_is_named(string list, string bad)
    {
        var run = await FlyAsync("--server", list);

        Assert.Equal(2, run.Code);
        Assert.StartsWith($"--server is \"{bad}\"; it must be an address", run.Lines[0]);
    }

    [Fact]
    public async Task The_doctor_checks_each_address()
    {
        await using var server = await TestServer.StartAsync();
        string[] args = ["doctor", "--state", _scratch["state"], "--vehicle", "sim"];

        var run = await RunAsync([.. args, "--server", DeadAddress, "--server", server.Address], Patience.Token);

        Assert.Equal(1, run.Code);
        Assert.Collection(
            run.Lines.Where(line => line.Contains("  Server ")),
            line => Assert.Matches($"^FAIL  Server +{DeadAddress}: Connection refused$", line),
            line => Assert.Matches($"^ok    Server +{server.Address} is serving$", line)
        );
    }

    public void Dispose()
    {
        _dead.Dispose();
        _hanging.Dispose();
        _scratch.Dispose();
    }

    private static Socket BindFreePort()
    {
        var socket = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
        socket.Bind(new IPEndPoint(IPAddress.Loopback, 0));
        return socket;
    }

    private static async Task<Outcome> RunAsync(string[] args, CancellationToken stop)
    {
        var text = new StringWriter();
        var code = await Program.RunAsync(args, text, text, stop);
        return new Outcome(code, text.ToString().Split('\n', StringSplitOptions.RemoveEmptyEntries));
    }

    private string[] RunArgs(string timeScale) =>
        ["run", "--mission", "m", "--drone", "d1", "--state", _scratch["state"], "--vehicle", "sim", "--time-scale", timeScale];

    private Task<Outcome> FlyAsync(params string[] more) => RunAsync([.. RunArgs(timeScale: "1e9"), .. more], Patience.Token);

    private sealed record Outcome(int Code, string[] Lines);
}
