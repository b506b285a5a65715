using Rspd.Server.Storage;
using Rspd.Testing;
using Rspd.V1;

namespace Rspd.Cli.Tests;

public sealed class RestoreTests : CliTest, IDisposable
{
    private readonly Scratch _scratch = new();

    private string Copy => _scratch["copy.db"];

    private string[] Data => ["--data", _scratch["data"]];

    [Fact]
    public async Task A_restore_holds_the_missions_and_keeps_revocations_and_newer_tokens()
    {
        await using var server = await TestServer.StartAsync(options => options.Data = _scratch["data"]);
        await server.Clients.CreateAsync(Repository.Example("small"));
        await CreateTokensAsync("kept", "stolen");
        await OutputAsync(["backup", Copy, .. Data]);
        await OutputAsync(["token", "revoke", "stolen", .. Data]);
        await CreateTokensAsync("newer");
        await server.Clients.Missions.HoldMissionAsync(new() { MissionId = "m", Note = "storm" });

        Assert.Contains("Stop the server", await ErrorAsync(1, ["restore", Copy, .. Data]));
        await server.StopAsync();
        var report = await OutputAsync(["restore", Copy, .. Data]);

        Assert.Matches("Missions on hold +m\nTokens still revoked +stolen\nOld database moved to", report);
        Assert.Matches(@"\n +m .* epoch 0: held \(storm\)\n", report);
        await server.RestartAsync();
        Assert.Equal(["kept", "newer"], (await server.Tokens.ListAsync()).Select(token => token.Name));
        var mission = await server.Clients.GetAsync();
        Assert.Equal(MissionState.Held, mission.State);
        Assert.StartsWith("The database was restored from a copy.", mission.WaitingReason);
    }

    [Fact]
    public async Task A_restore_keeps_the_orders_as_the_replaced_database_has_them()
    {
        await using var server = await TestServer.StartAsync(options => options.Data = _scratch["data"]);
        await server.Clients.CreateAsync(Repository.Example("small"));
        Task<string> OrderAsync(params string[] args) =>
            OutputAsync(["order", args[0], "m", .. args[1..], "--server", server.Address]);
        Task<string> PlaceAsync(string id) => OrderAsync("place", "--id", id, "--site", "a", "--reward", "500");
        await PlaceAsync("delivered");
        await PlaceAsync("withdrawn");
        await OutputAsync(["backup", Copy, .. Data]);
        await OrderAsync("cancel", "withdrawn");
        using (var drone = await ScriptedDrone.ConnectAsync(server.Clients))
        {
            await drone.SayAsync("1 started");
            await drone.FlyAsync(1, "delivered");
        }

        await PlaceAsync("newer");
        await server.StopAsync();
        await OutputAsync(["restore", Copy, .. Data]);
        await server.RestartAsync();

        var orders = ListOrdersResponse.Parser.ParseJson(await OrderAsync("list", "--format", "json")).Orders;
        Assert.Equal([OrderState.Delivered, OrderState.Cancelled], orders.Take(2).Select(order => order.State));
        Assert.Equal("newer", Assert.Single(orders, order => order.EndTime is null).Id);
    }

    [Fact]
    public async Task A_restore_names_the_missions_that_were_created_or_deleted_since()
    {
        await using var server = await TestServer.StartAsync(options => options.Data = _scratch["data"]);
        await server.Clients.CreateAsync(Repository.Example("small"), "kept");
        await server.Clients.CreateAsync(Repository.Example("small"), "deleted");
        await OutputAsync(["backup", Copy, .. Data]);
        await server.Clients.Missions.CancelMissionAsync(new() { MissionId = "deleted" });
        await server.Clients.Missions.DeleteMissionAsync(new() { MissionId = "deleted" });
        await server.Clients.CreateAsync(Repository.Example("small"), "newer");
        await server.StopAsync();

        Assert.Matches(
            "created since, and gone +newer\nMissions deleted since, and back +deleted\n",
            await OutputAsync(["restore", Copy, .. Data])
        );
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task Where_the_old_database_is_gone_or_damaged_it_lists_the_tokens_that_are_live_again(bool isGone)
    {
        await CreateTokensAsync("kept", "stolen");
        await OutputAsync(["backup", Copy, .. Data]);
        await OutputAsync(["token", "revoke", "stolen", .. Data]);
        Directory.Delete(_scratch["data"], recursive: true);
        if (!isGone)
        {
            Directory.CreateDirectory(_scratch["data"]);
            await File.WriteAllTextAsync(SqliteDatabase.FileIn(_scratch["data"]), "what a failing disk left of the database");
        }

        Assert.Matches("Tokens live again +kept, stolen\n", await OutputAsync(["restore", Copy, .. Data]));
    }

    [Theory]
    [InlineData("")]
    [InlineData("someone's notes, long enough to be a header")]
    public async Task A_file_that_is_no_copy_is_refused_and_nothing_changes(string content)
    {
        await CreateTokensAsync("kept");

        var error = await ErrorAsync(2, ["restore", _scratch.Write("notes.db", content), .. Data]);

        Assert.Contains("is not a whole copy of an rspd database", error);
        Assert.Contains("kept", await OutputAsync(["token", "list", .. Data]));
        Assert.Empty(Directory.GetDirectories(_scratch["data"]));
    }

    public void Dispose() => _scratch.Dispose();

    private async Task CreateTokensAsync(params string[] names)
    {
        foreach (var name in names)
        {
            await OutputAsync(["token", "create", name, "--role", "viewer", .. Data]);
        }
    }
}
