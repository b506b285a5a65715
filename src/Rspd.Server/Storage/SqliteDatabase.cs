using System.Data.Common;
using Microsoft.Data.Sqlite;

namespace Rspd.Server.Storage;

/// <summary>One file in the data folder. SQLite has one writer at a time, so a transaction needs no keys.</summary>
internal sealed class SqliteDatabase(string folder) : Database
{
    private const long MinFreeBytes = 256 << 10;

    private readonly string _connectionString = new SqliteConnectionStringBuilder
    {
        DataSource = FileIn(folder),
        DefaultTimeout = 5,
    }.ToString();

    private FileStream? _inUse;

    protected override IReadOnlyList<string> Migrations { get; } =
    [
        """
            CREATE TABLE missions (id TEXT PRIMARY KEY, mission BLOB NOT NULL);
            CREATE TABLE instances (mission_id TEXT, revision BIGINT, instance BLOB NOT NULL, PRIMARY KEY (mission_id, revision));
            CREATE TABLE events (mission_id TEXT, position BIGINT, event BLOB NOT NULL, PRIMARY KEY (mission_id, position));
            CREATE TABLE tokens (name TEXT PRIMARY KEY, hash TEXT NOT NULL, role TEXT NOT NULL, drone_id TEXT NOT NULL, create_time BIGINT NOT NULL);
            CREATE TABLE probe (id BIGINT PRIMARY KEY, count BIGINT NOT NULL);
            """,
        """
            ALTER TABLE missions RENAME COLUMN mission TO state;
            CREATE TABLE ledger (mission_id TEXT, epoch BIGINT, package_id BLOB, entry BLOB NOT NULL, PRIMARY KEY (mission_id, epoch, package_id)) WITHOUT ROWID;
            CREATE TABLE scenarios (mission_id TEXT, revision BIGINT, scenario BLOB NOT NULL, PRIMARY KEY (mission_id, revision));
            ALTER TABLE tokens ADD COLUMN mission_id TEXT NOT NULL DEFAULT '';
            CREATE TABLE revoked_tokens (hash TEXT PRIMARY KEY);
            """,
    ];

    public override string Description => $"the database {FileIn(folder)}";

    public override bool IsOutOfSpace =>
        OperatingSystem.IsLinux()
        && Directory.Exists(folder)
        && new DriveInfo(Path.GetFullPath(folder)).AvailableFreeSpace < MinFreeBytes;

    public static string FileIn(string folder) => Path.GetFullPath(Path.Combine(folder, "rspd.db"));

    /// <summary>Every process that uses the database shares this lock, and a restore takes it alone.</summary>
    /// <exception cref="IOException">Another process has it in a way that excludes this one.</exception>
    public static FileStream Lock(string folder, FileShare share) =>
        new(Path.Combine(folder, "rspd.lock"), FileMode.OpenOrCreate, FileAccess.Read, share);

    /// <summary>Copies a database that may be in use. The copy gets its name only once it is whole.</summary>
    public static void Copy(string source, string target)
    {
        var partial = $"{target}.{Path.GetRandomFileName()}";
        try
        {
            using (var from = Connect(source))
            using (var to = Connect(partial))
            {
                from.Open();
                from.BackupDatabase(to);
            }

            File.Move(partial, target);
        }
        finally
        {
            File.Delete(partial);
        }
    }

    /// <exception cref="DbException">The file is not a database of this program.</exception>
    /// <exception cref="InvalidDataException">It is damaged.</exception>
    public static void CheckWhole(string file)
    {
        using var connection = Connect(file);
        connection.Open();
        Run(connection, "SELECT version FROM schema_versions");
        using var check = new SqliteCommand("PRAGMA quick_check(1)", connection);
        if (check.ExecuteScalar() is string finding and not "ok")
        {
            throw new InvalidDataException(finding);
        }
    }

    public override Task<DbConnection> OpenAsync(CancellationToken cancellation)
    {
        var connection = new SqliteConnection(_connectionString);
        connection.Open();
        return Task.FromResult<DbConnection>(connection);
    }

    public override Task<DbTransaction> BeginAsync(DbConnection connection, IReadOnlyList<string> keys)
    {
        // FULL syncs the log at every commit, which is what an acknowledgement promises.
        // A checkpoint runs within a commit, so short ones, more often, keep every wait short.
        Run(connection, "PRAGMA synchronous = FULL; PRAGMA wal_autocheckpoint = 250");
        return Task.FromResult(connection.BeginTransaction());
    }

    public override Task<List<byte[]?>> FindAllAsync(DbTransaction transaction, params IEnumerable<TableRows> keys)
    {
        var found = keys.SelectMany(ofTable => RunForEach(transaction, ofTable.Table.Select(Sql.Parameter), ofTable.Rows));
        return Task.FromResult(found.ToList());
    }

    public override Task WriteAllAsync(DbTransaction transaction, params IEnumerable<TableRows> rows)
    {
        foreach (var (table, ofTable) in rows)
        {
            var values = string.Join(", ", Enumerable.Range(0, table.KeyColumns.Count + 1).Select(Sql.Parameter));
            RunForEach(transaction, $"INSERT INTO {table.Name} VALUES ({values}) {table.OnConflict}", ofTable);
        }

        return Task.CompletedTask;
    }

    public override void Dispose()
    {
        using var connection = new SqliteConnection(_connectionString);
        SqliteConnection.ClearPool(connection);
        _inUse?.Dispose();
    }

    protected override void Prepare()
    {
        Directory.CreateDirectory(folder);
        _inUse ??= Lock(folder, FileShare.ReadWrite);
    }

    protected override Task TuneAsync(DbConnection connection)
    {
        Run(connection, "PRAGMA journal_mode = WAL");
        return Task.CompletedTask;
    }

    /// <summary>Prepares a statement once and runs it for each set of values. Returns the first value that each run gives.</summary>
    private static List<byte[]?> RunForEach(DbTransaction transaction, string sql, IReadOnlyList<object[]> valueSets)
    {
        List<byte[]?> found = [];
        if (valueSets.Count == 0)
        {
            return found;
        }

        using var command = Sql.Command(transaction.Connection, transaction, sql, valueSets[0]);
        foreach (var values in valueSets)
        {
            foreach (var (index, value) in values.Index())
            {
                command.Parameters[index].Value = value;
            }

            found.Add(command.ExecuteScalar() as byte[]);
        }

        return found;
    }

    private static SqliteConnection Connect(string file) =>
        new(new SqliteConnectionStringBuilder { DataSource = file, Pooling = false }.ToString());

    private static void Run(DbConnection connection, string sql)
    {
        using var command = connection.CreateCommand();
        command.CommandText = sql;
        command.ExecuteNonQuery();
    }
}
