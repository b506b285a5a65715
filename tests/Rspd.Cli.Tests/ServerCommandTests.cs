using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Rspd.Device;
using Rspd.Device.Flight;
using Rspd.Testing;

namespace Rspd.Cli.Tests;

public class ServerCommandTests : CliTest
{
    [Fact]
    public async Task A_mission_is_created_flown_and_read_back()
    {
        await using var server = await TestServer.StartAsync();
        var file = server.Scratch.Write(
            "safe.json",
            """{ "epochCount": 2, "packages": [ { "id": "a", "reward": 7, "legSurvival": 1 } ] }"""
        );
        await OutputAsync("mission", "create", file, "--id", "m", "--server", server.Address);

        await AgentHost.RunAsync(
            new AgentOptions([server.Clients.Access], "m", "d1", server.Scratch["state"]),
            new SimulatedVehicle("d1", 1, 1e9, TimeProvider.System),
            _ => { },
            Patience.Token
        );

        Assert.Matches(
            @"Earned +14\nStill expected +0\nFirst planned +14 \(on plan\)\nState +completed\n",
            await OutputAsync("mission", "show", "m", "--server", server.Address)
        );
        Assert.Matches(@"m +completed +2 of 2 +2 +0 +14 +14", await OutputAsync("mission", "list", "--server", server.Address));
        var lines = (await OutputAsync("mission", "events", "m", "--server", server.Address, "--format", "json"))
            .TrimEnd()
            .Split('\n')
            .Select(line => JsonNode.Parse(line)!)
            .ToList();
        Assert.Equal(["1", "2", "3", "4", "5", "6", "7", "8"], lines.Select(line => $"{line["sequence"]}"));
        Assert.Equal(
            ("d1", "2", "a"),
            ($"{lines[6]["droneId"]}", $"{lines[6]["epoch"]}", $"{lines[6]["delivered"]?["packageId"]}")
        );
    }

    [Fact]
    public async Task A_server_that_is_down_is_named()
    {
        await using var server = await TestServer.StartAsync();
        var address = server.Address;
        await server.StopAsync();

        Assert.Contains($"Cannot reach the server at {address}", await ErrorAsync(1, "mission", "list", "--server", address));
    }

    [Fact]
    public async Task The_wrong_port_is_told_from_a_server_that_is_down()
    {
        await using var server = await TestServer.StartAsync();

        Assert.Contains("gRPC port", await ErrorAsync(1, "mission", "list", "--server", $"{server.Server.HttpAddress}"));
    }

    [Fact]
    public async Task A_port_in_use_is_named()
    {
        await using var server = await TestServer.StartAsync();

        var error = await ErrorAsync(
            1,
            "serve",
            "--grpc-port",
            $"{server.Options.GrpcPort}",
            "--http-port",
            "0",
            "--data",
            server.Scratch["other"]
        );

        Assert.Contains($"{server.Options.GrpcPort}: address already in use", error);
    }

    [Fact]
    public async Task The_demo_flies_a_fleet_and_prints_the_gap_to_the_bound() =>
        Assert.Matches(
            @"(?s)within [\d.]+% of the bound.*Drone 4: .*The mission is (completed|lost)",
            await OutputAsync("demo", "--drones", "4", "--epochs", "4", "--seed", "1")
        );

    [Fact]
    public async Task The_demo_ends_with_what_was_expected_against_what_happened()
    {
        var (code, output, progress) = await RunAsync("demo", Small, "--seed", "3");

        Assert.Equal(0, code);
        Assert.Matches(@"Reward +33\.828 +-?\d+\n", output);
        Assert.Equal(
            int.Parse(Regex.Match(output, @"after (\d+) deliver").Groups[1].Value),
            Regex.Matches(progress, @"epoch \d: (\d) deliver").Sum(match => int.Parse(match.Groups[1].Value))
        );
    }
}
