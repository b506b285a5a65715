using System.Data.Common;
using System.Net.Sockets;
using Npgsql;

namespace Rspd.Server.Storage;

/// <summary>
/// A PostgreSQL database, which any number of servers may share. Its locks order their commits, and it tells each of the others'.
/// </summary>
internal sealed class PostgresDatabase : Database
{
    private const string Channel = "rspd_missions";

    // A notification holds 8,000 bytes, and each mission takes up to 65.
    private const int MissionsPerNotification = 100;

    private readonly string _replica = Guid.NewGuid().ToString("N");
    private readonly NpgsqlDataSource _source;

    public PostgresDatabase(string connectionString)
    {
        NpgsqlConnectionStringBuilder settings;
        try
        {
            // What the user gives comes last, and so wins. Without these, a dead database would hang calls, and two replicas
            // would use all its connections.
            settings = new(
                $"Timeout=5;Command Timeout=10;Keepalive=10;Maximum Pool Size=20;Max Auto Prepare=100;GSS Encryption Mode=Disable;{connectionString}"
            );
            _source = NpgsqlDataSource.Create(settings);
        }
        catch (Exception failure)
            when (failure is ArgumentException or KeyNotFoundException or FormatException or NotSupportedException)
        {
            // The text is not repeated, as it may hold a password.
            throw new Planning.InvalidInputException(
                "--database",
                "must be a connection string such as Host=db;Database=rspd;Username=rspd;Password=..., and not a URL"
            );
        }

        Description = $"the PostgreSQL database {settings.Database} at {settings.Host}:{settings.Port}";
    }

    public override string Description { get; }

    protected override IReadOnlyList<string> Migrations { get; } =
    [
        """
            CREATE TABLE missions (id TEXT COLLATE "C" PRIMARY KEY, mission BYTEA NOT NULL);
            CREATE TABLE instances (mission_id TEXT COLLATE "C", revision BIGINT, instance BYTEA NOT NULL, PRIMARY KEY (mission_id, revision));
            CREATE TABLE events (mission_id TEXT COLLATE "C", position BIGINT, event BYTEA NOT NULL, PRIMARY KEY (mission_id, position));
            CREATE TABLE tokens (name TEXT COLLATE "C" PRIMARY KEY, hash TEXT NOT NULL, role TEXT NOT NULL, drone_id TEXT NOT NULL, create_time BIGINT NOT NULL);
            CREATE TABLE probe (id BIGINT PRIMARY KEY, count BIGINT NOT NULL);
            """,
        """
            ALTER TABLE missions RENAME COLUMN mission TO state;
            CREATE TABLE ledger (mission_id TEXT COLLATE "C", epoch BIGINT, package_id BYTEA, entry BYTEA NOT NULL, PRIMARY KEY (mission_id, epoch, package_id));
            CREATE TABLE scenarios (mission_id TEXT COLLATE "C", revision BIGINT, scenario BYTEA NOT NULL, PRIMARY KEY (mission_id, revision));
            ALTER TABLE tokens ADD COLUMN mission_id TEXT NOT NULL DEFAULT '';
            CREATE TABLE revoked_tokens (hash TEXT PRIMARY KEY);
            """,
    ];

    public override async Task<DbConnection> OpenAsync(CancellationToken cancellation)
    {
        try
        {
            return await _source.OpenConnectionAsync(cancellation);
        }
        catch (Exception failure)
            when (failure is SocketException or TimeoutException or System.Security.Authentication.AuthenticationException)
        {
            throw new NpgsqlException(failure.Message, failure);
        }
    }

    public override async Task<DbTransaction> BeginAsync(DbConnection connection, IReadOnlyList<string> keys)
    {
        // A key's lock exists before its row does. They are taken in one order, so replicas cannot deadlock; and one that
        // freezes while it holds them is cut off. The commit is synced even where the database's default says not to.
        // Statements are planned once, and a plan made while a table was small must not go on reading all of it.
        var transaction = await connection.BeginTransactionAsync(System.Data.IsolationLevel.ReadCommitted);
        await using var batch = BatchOf(transaction);
        Add(
            batch,
            """
            SELECT set_config('idle_in_transaction_session_timeout', '8s', true),
              set_config('enable_seqscan', 'off', true),
              set_config('client_min_messages', 'warning', true),
              CASE current_setting('synchronous_commit') WHEN 'off' THEN set_config('synchronous_commit', 'on', true) END
            """
        );
        Add(
            batch,
            "SELECT pg_advisory_xact_lock(number) FROM (SELECT DISTINCT hashtextextended(key, 0) AS number FROM unnest($1) AS key ORDER BY 1) AS numbers",
            [keys.ToArray()]
        );
        await batch.ExecuteNonQueryAsync();
        return transaction;
    }

    public override async Task<List<byte[]?>> FindAllAsync(DbTransaction transaction, params IEnumerable<TableRows> keys)
    {
        await using var batch = BatchOf(transaction);
        foreach (var (table, rows) in keys.Where(ofTable => ofTable.Rows.Count > 0))
        {
            var names = string.Join(", ", table.KeyColumns.Select((_, index) => $"k{index}"));
            var sql =
                $"SELECT ({table.Select(index => $"k{index}")}) FROM {Unnest(rows)} WITH ORDINALITY AS keys ({names}, place) ORDER BY place";
            Add(batch, sql, ColumnsOf(rows));
        }

        List<byte[]?> found = [];
        await using var reader = await batch.ExecuteReaderAsync();
        do
        {
            while (await reader.ReadAsync())
            {
                found.Add(reader.GetValue(0) as byte[]);
            }
        } while (await reader.NextResultAsync());

        return found;
    }

    public override async Task WriteAllAsync(DbTransaction transaction, params IEnumerable<TableRows> rows)
    {
        await using var batch = BatchOf(transaction);
        foreach (var (table, ofTable) in rows.Where(ofTable => ofTable.Rows.Count > 0))
        {
            Add(batch, $"INSERT INTO {table.Name} SELECT * FROM {Unnest(ofTable)} {table.OnConflict}", ColumnsOf(ofTable));
            if (table == Table.Missions)
            {
                Add(batch, $"SELECT pg_notify('{Channel}', news) FROM unnest($1) AS news", [NotificationsOf(ofTable)]);
            }
        }

        await batch.ExecuteNonQueryAsync();
    }

    /// <summary>
    /// While a synchronous standby is away, a commit waits until its timeout cancels it. PostgreSQL then reports success, and
    /// says only in a warning that the commit is on one machine.
    /// </summary>
    public override async Task CommitAsync(DbTransaction transaction)
    {
        var connection = (NpgsqlConnection?)transaction.Connection;
        string? warning = null;
        void Hear(object sender, NpgsqlNoticeEventArgs notice) => warning = notice.Notice.MessageText;

        connection?.Notice += Hear;
        try
        {
            await transaction.CommitAsync();
        }
        finally
        {
            connection?.Notice -= Hear;
        }

        if (warning is not null)
        {
            throw new NpgsqlException($"The commit may not have reached the synchronous standby: {warning}");
        }
    }

    public override async Task ListenAsync(Action<string> hear, CancellationToken cancellation)
    {
        await using var connection = (NpgsqlConnection)await OpenAsync(cancellation);
        connection.Notification += (_, news) =>
        {
            if (news.Payload.StartsWith(_replica, StringComparison.Ordinal))
            {
                return;
            }

            foreach (var missionId in news.Payload.Split(' ').Skip(1))
            {
                hear(missionId);
            }
        };
        await using var listen = new NpgsqlCommand($"LISTEN {Channel}", connection);
        await listen.ExecuteNonQueryAsync(cancellation);
        while (true)
        {
            await connection.WaitAsync(cancellation);
        }
    }

    public override void Dispose() => _source.Dispose();

    /// <summary>A batch's statements share one round trip, which costs more than most of them.</summary>
    private static NpgsqlBatch BatchOf(DbTransaction transaction) =>
        new((NpgsqlConnection?)transaction.Connection, (NpgsqlTransaction)transaction);

    private static void Add(NpgsqlBatch batch, string sql, params object[] values)
    {
        var command = new NpgsqlBatchCommand(sql);
        foreach (var value in values)
        {
            command.Parameters.Add(new NpgsqlParameter { Value = value });
        }

        batch.BatchCommands.Add(command);
    }

    /// <summary>Many rows go in one statement as an array for each column, which this turns into rows again.</summary>
    private static string Unnest(IReadOnlyList<object[]> rows) =>
        $"unnest({string.Join(", ", Enumerable.Range(1, rows[0].Length).Select(number => $"${number}"))})";

    private static object[] ColumnsOf(IReadOnlyList<object[]> rows)
    {
        var columns = rows[0].Select(value => Array.CreateInstance(value.GetType(), rows.Count)).ToArray();
        foreach (var (rowIndex, row) in rows.Index())
        {
            foreach (var (columnIndex, value) in row.Index())
            {
                columns[columnIndex].SetValue(value, rowIndex);
            }
        }

        return columns;
    }

    /// <summary>Each notification reads "REPLICA MISSION MISSION ...".</summary>
    private string[] NotificationsOf(IReadOnlyList<object[]> missions) =>
        [.. missions.Select(row => row[0]).Chunk(MissionsPerNotification).Select(ids => string.Join(' ', ids.Prepend(_replica)))];
}
