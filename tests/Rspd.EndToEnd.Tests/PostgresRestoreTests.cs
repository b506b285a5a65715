using Npgsql;
using Rspd.Testing;
using Rspd.V1;

namespace Rspd.EndToEnd.Tests;

public class PostgresRestoreTests
{
    [Theory]
    [InlineData(true, "Tokens still revoked +stolen\n", "kept newer")]
    [InlineData(false, "Tokens live again +kept, stolen\n", "kept stolen")]
    public async Task A_loaded_dump_is_held_and_takes_its_tokens_from_the_old_database_if_that_is_named(
        bool isOldNamed,
        string expectedReport,
        string expectedTokens
    )
    {
        using var cluster = new PostgresCluster();
        var old = await cluster.CreateDatabaseAsync();
        using (var before = await Published.StartAsync(["--database", old]))
        {
            await before.MissionAsync("create", Repository.File("examples/small.json"), "--id", "m");
        }

        await RspdAsync(old, "token", "create", "kept", "--role", "viewer");
        await RspdAsync(old, "token", "create", "stolen", "--role", "viewer");
        var restored = await cluster.CreateDatabaseAsync();
        await LoadAsync(restored, await DumpAsync(old));
        await RspdAsync(old, "token", "revoke", "stolen");
        await RspdAsync(old, "token", "create", "newer", "--role", "viewer");

        var report = await RspdAsync(restored, isOldNamed ? ["restore", "--replaces", old] : ["restore"]);

        Assert.Matches($"Missions on hold +m\n{expectedReport}", report);
        var rows = (await RspdAsync(restored, "token", "list")).Split('\n').Where(row => row.Contains("viewer"));
        Assert.Equal(expectedTokens.Split(' '), rows.Select(row => row.Trim().Split(' ')[0]));
        using var after = await Published.StartAsync(["--database", restored]);
        using var clients = after.Connect();
        Assert.Equal(MissionState.Held, (await clients.GetAsync()).State);
    }

    private static Task<string> RspdAsync(string database, params string[] args) =>
        Running.OutputAsync(Published.Rspd, [.. args, "--database", database]);

    private static Task<string> DumpAsync(string database) => Running.OutputAsync("pg_dump", Url(database));

    private static async Task LoadAsync(string database, string dump)
    {
        using var scratch = new Scratch();
        await Running.OutputAsync("psql", "--set=ON_ERROR_STOP=1", $"--file={scratch.Write("dump.sql", dump)}", Url(database));
    }

    private static string Url(string database)
    {
        var parts = new NpgsqlConnectionStringBuilder(database);
        return $"postgresql://{parts.Username}@{parts.Host}:{parts.Port}/{parts.Database}";
    }
}
