using Rspd.Testing;

namespace Rspd.Cli.Tests;

public class OperationsTests : CliTest
{
    [Fact]
    public async Task Tokens_are_made_listed_and_revoked()
    {
        using var scratch = new Scratch();
        string[] data = ["--data", scratch["data"]];

        Assert.Contains("there is no database", await ErrorAsync(2, ["token", "list", .. data]));
        var token = await OutputAsync(["token", "create", "north", "--role", "drone", "--drone", "d1", .. data]);

        Assert.Matches("^rspd_[A-Za-z0-9_-]{43}\n$", token);
        Assert.Matches("north +drone +d1", await OutputAsync(["token", "list", .. data]));
        Assert.Contains("already a token", await ErrorAsync(2, ["token", "create", "north", "--role", "viewer", .. data]));
        Assert.Contains("--drone", await ErrorAsync(2, ["token", "create", "south", "--role", "drone", .. data]));
        await OutputAsync(["token", "revoke", "north", .. data]);
        Assert.DoesNotContain("north", await OutputAsync(["token", "list", .. data]));
        Assert.DoesNotContain(token.Trim(), await ErrorAsync(2, "mission", "list", "--token-file", token.Trim()));
    }

    [Fact]
    public async Task A_backup_of_a_live_store_serves_the_same_mission()
    {
        await using var server = await TestServer.StartAsync();
        var mission = await server.Clients.CreateAsync(Repository.Example("small"));
        var copy = Path.Combine(Directory.CreateDirectory(server.Scratch["restored"]).FullName, "rspd.db");

        await OutputAsync("backup", copy, "--data", server.Options.Data);

        await using var restored = await TestServer.StartAsync(options => options.Data = server.Scratch["restored"]);
        Assert.Equal(mission, await restored.Clients.GetAsync());
        Assert.Contains("never overwritten", await ErrorAsync(2, "backup", copy, "--data", server.Options.Data));
    }

    [Theory]
    [InlineData(
        """{ "GrpcPort": 70000, "TlsKey": "k", "Limits": { "Solves": 0 } }""",
        "--grpc-port: is 70000",
        "--tls-cert: is missing",
        "Limits:Solves: is 0"
    )]
    [InlineData("""{ "GrcpPort": 1 }""", "keys that do not exist: 'GrcpPort'")]
    [InlineData("""{ "GrpcPort": "many" }""", "'GrpcPort'")]
    [InlineData("""{ "Database": "postgres://me:secret@127.0.0.1/db" }""", "must be a connection string")]
    public async Task Settings_are_checked_at_start(string json, params string[] expected)
    {
        using var scratch = new Scratch();

        var error = await ErrorAsync(2, "serve", "--config", scratch.Write("settings.json", json), "--data", scratch["data"]);

        Assert.All(expected, part => Assert.Contains(part, error));
        Assert.DoesNotContain("secret", error);
    }
}
