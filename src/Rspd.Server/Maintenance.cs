using Rspd.Api;
using Rspd.Server.Access;
using Rspd.Server.Hosting;
using Rspd.Server.Storage;

namespace Rspd.Server;

/// <summary>What an operator does to the server's database directly, whether or not the server runs.</summary>
public sealed class Maintenance(ServerOptions options)
{
    /// <summary>Where the SQLite database is, or would be.</summary>
    public string DatabaseFile => SqliteDatabase.FileIn(options.Data);

    /// <summary>Makes a token, and the database if there is none. Returns the only copy of the token.</summary>
    public async Task<string> CreateTokenAsync(string name, string role, string? droneId, string? missionId)
    {
        using var database = Database.For(options.Data, options.Database);
        await database.MigrateAsync();
        return await new TokenStore(database).CreateAsync(name, role, droneId, missionId);
    }

    public async Task<List<Token>> ListTokensAsync()
    {
        using var database = await OpenExistingAsync();
        return await new TokenStore(database).ListAsync();
    }

    public async Task RevokeTokenAsync(string name)
    {
        using var database = await OpenExistingAsync();
        await new TokenStore(database).RevokeAsync(name);
    }

    /// <summary>Copies the SQLite database, as of one moment, to a file that does not exist yet.</summary>
    public void BackUp(string target)
    {
        CheckExists()
            .That(options.Database is null, "--database", "is PostgreSQL; back it up with pg_dump")
            .That(!Path.Exists(target), target, "already exists, and is never overwritten")
            .That(Directory.Exists(Path.GetDirectoryName(target)), target, "is in a folder that does not exist")
            .Done();
        SqliteDatabase.Copy(DatabaseFile, target);
    }

    /// <summary>Keeps a mistyped folder from passing for an empty database.</summary>
    private RequestCheck CheckExists() =>
        new RequestCheck().That(
            options.Database is not null || File.Exists(DatabaseFile),
            "--data",
            $"there is no database at {DatabaseFile}"
        );

    private async Task<Database> OpenExistingAsync()
    {
        CheckExists().Done();
        var database = Database.For(options.Data, options.Database);
        try
        {
            await database.MigrateAsync();
            return database;
        }
        catch
        {
            database.Dispose();
            throw;
        }
    }
}
