using System.Data.Common;

namespace Rspd.Server.Storage;

/// <summary>A SQL database, and its schema.</summary>
internal abstract class Database : IDisposable
{
    /// <summary>What a caller hears of any failure. The cause is for the log alone.</summary>
    public const string FailureText = "The server cannot use its database. Try again later.";

    /// <summary>Step n takes the schema from version n to n + 1. A released step never changes: add another.</summary>
    protected abstract IReadOnlyList<string> Migrations { get; }

    /// <summary>How to name this database to the operator. Holds no secret.</summary>
    public abstract string Description { get; }

    /// <summary>Whether the disk is known to have no room.</summary>
    public virtual bool IsOutOfSpace => false;

    public static Database For(string dataFolder, string? connectionString) =>
        connectionString is null ? new SqliteDatabase(dataFolder) : new PostgresDatabase(connectionString);

    public abstract void Dispose();

    /// <summary>Hears which missions other servers have changed, until it fails. Returns at once where there are no others.</summary>
    public virtual Task ListenAsync(Action<string> hear, CancellationToken cancellation) => Task.CompletedTask;

    public abstract Task<DbConnection> OpenAsync(CancellationToken cancellation);

    /// <summary>Starts a transaction that excludes every other one that names any of these keys.</summary>
    public abstract Task<DbTransaction> BeginAsync(DbConnection connection, IReadOnlyList<string> keys);

    /// <summary>The bytes under each of many keys, in their order. Null where there is no row.</summary>
    public abstract Task<List<byte[]?>> FindAllAsync(DbTransaction transaction, params IEnumerable<TableRows> keys);

    /// <summary>Writes many rows, each with a key of its own. Other servers hear of the missions among them on the commit.</summary>
    public abstract Task WriteAllAsync(DbTransaction transaction, params IEnumerable<TableRows> rows);

    /// <summary>Commits, and fails unless the commit is as durable as the database is set up to make it.</summary>
    public virtual Task CommitAsync(DbTransaction transaction) => transaction.CommitAsync();

    /// <summary>Creates the schema or brings it up to date, wholly or not at all.</summary>
    /// <exception cref="StartupException">The database cannot be used, or a newer release wrote it.</exception>
    public async Task MigrateAsync()
    {
        try
        {
            Prepare();
            await using var connection = await OpenAsync(CancellationToken.None);
            await using (var transaction = await BeginAsync(connection, ["(schema)"]))
            {
                await transaction.ExecuteAsync("CREATE TABLE IF NOT EXISTS schema_versions (version BIGINT PRIMARY KEY)");
                var versions = await transaction.QueryAsync("SELECT version FROM schema_versions", row => row.GetInt64(0));
                var version = versions.DefaultIfEmpty(0).Max();
                if (version > Migrations.Count)
                {
                    throw new StartupException(
                        $"{Description} has format {version}, from a newer release; this one reads up to {Migrations.Count}. It was left untouched. Upgrade rspd."
                    );
                }

                for (; version < Migrations.Count; version++)
                {
                    await transaction.ExecuteAsync(Migrations[(int)version]);
                    if (version == 1)
                    {
                        await Format2Migration.RunAsync(this, transaction);
                    }

                    await transaction.ExecuteAsync("INSERT INTO schema_versions VALUES (@p0)", version + 1);
                }

                await transaction.CommitAsync();
            }

            await TuneAsync(connection);
        }
        catch (Exception failure)
            when (failure is DbException or IOException or InvalidDataException or UnauthorizedAccessException)
        {
            throw new StartupException($"Cannot open {Description}: {failure.Message}", failure);
        }
    }

    /// <summary>Whatever must exist before the first connection.</summary>
    protected virtual void Prepare() { }

    /// <summary>Lasting settings, applied only once the database is known to be ours.</summary>
    protected virtual Task TuneAsync(DbConnection connection) => Task.CompletedTask;
}
