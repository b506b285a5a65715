using System.Data.Common;
using Microsoft.Data.Sqlite;

namespace Rspd.Server.Storage;

/// <summary>One file in the data folder. SQLite has one writer at a time, so a transaction needs no keys.</summary>
internal sealed class SqliteDatabase(string folder) : Database, IDisposable
{
    private readonly string _connectionString = new SqliteConnectionStringBuilder { DataSource = FileIn(folder), DefaultTimeout = 5 }.ToString();

    protected override IReadOnlyList<string> Migrations { get; } =
    [
        """
        CREATE TABLE missions (id TEXT PRIMARY KEY, mission BLOB NOT NULL);
        CREATE TABLE instances (mission_id TEXT, revision BIGINT, instance BLOB NOT NULL, PRIMARY KEY (mission_id, revision));
        CREATE TABLE events (mission_id TEXT, position BIGINT, event BLOB NOT NULL, PRIMARY KEY (mission_id, position));
        """,
    ];

    protected override string Description => $"the database {FileIn(folder)}";

    public static string FileIn(string folder) => Path.GetFullPath(Path.Combine(folder, "rspd.db"));

    public override Task<DbConnection> OpenAsync(CancellationToken cancellation)
    {
        var connection = new SqliteConnection(_connectionString);
        connection.Open();
        return Task.FromResult<DbConnection>(connection);
    }

    public override Task<DbTransaction> BeginAsync(DbConnection connection, IReadOnlyList<string> keys)
    {
        // FULL syncs the log at every commit, which is what an acknowledgement promises.
        Run(connection, "PRAGMA synchronous = FULL");
        return Task.FromResult(connection.BeginTransaction());
    }

    public void Dispose()
    {
        using var connection = new SqliteConnection(_connectionString);
        SqliteConnection.ClearPool(connection);
    }

    protected override void Prepare() => Directory.CreateDirectory(folder);

    protected override Task TuneAsync(DbConnection connection)
    {
        Run(connection, "PRAGMA journal_mode = WAL");
        return Task.CompletedTask;
    }

    private static void Run(DbConnection connection, string sql)
    {
        using var command = connection.CreateCommand();
        command.CommandText = sql;
        command.ExecuteNonQuery();
    }
}
