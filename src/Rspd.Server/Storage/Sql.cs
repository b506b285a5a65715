using System.Data.Common;

namespace Rspd.Server.Storage;

/// <summary>Runs SQL whose values are always parameters, named @p0, @p1 and so on.</summary>
internal static class Sql
{
    public static async Task<int> ExecuteAsync(this DbTransaction transaction, string sql, params object[] values)
    {
        await using var command = Command(transaction.Connection, transaction, sql, values);
        return await command.ExecuteNonQueryAsync();
    }

    public static async Task<List<T>> QueryAsync<T>(
        this DbTransaction transaction,
        string sql,
        Func<DbDataReader, T> read,
        params object[] values
    )
    {
        await using var command = Command(transaction.Connection, transaction, sql, values);
        return await ReadAsync(command, read, CancellationToken.None);
    }

    public static async Task<List<T>> QueryAsync<T>(
        this Database database,
        string sql,
        Func<DbDataReader, T> read,
        object[] values,
        CancellationToken cancellation
    )
    {
        await using var connection = await database.OpenAsync(cancellation);
        await using var command = Command(connection, null, sql, values);
        return await ReadAsync(command, read, cancellation);
    }

    /// <summary>Commits one statement, and returns how many rows it changed.</summary>
    public static async Task<int> ChangeAsync(this Database database, string sql, params object[] values)
    {
        await using var connection = await database.OpenAsync(CancellationToken.None);
        await using var transaction = await database.BeginAsync(connection, []);
        var changed = await transaction.ExecuteAsync(sql, values);
        await database.CommitAsync(transaction);
        return changed;
    }

    /// <summary>Runs one statement for each set of values: in one round trip to a server, or prepared once for a file.</summary>
    public static async Task ExecuteEachAsync(this DbTransaction transaction, string sql, IEnumerable<object[]> valueSets) =>
        await transaction.FindEachAsync(sql, row => row[0], valueSets);

    /// <summary>The same for a query, with the first row that each run gives, or null.</summary>
    public static async Task<List<T?>> FindEachAsync<T>(
        this DbTransaction transaction,
        string sql,
        Func<DbDataReader, T> read,
        IEnumerable<object[]> valueSets
    )
        where T : class
    {
        var sets = valueSets.ToList();
        if (sets.Count == 0)
        {
            return [];
        }

        return transaction.Connection is { CanCreateBatch: true } connection
            ? await RunBatchAsync(connection, sql, read, sets)
            : RunPrepared(transaction, sql, read, sets);
    }

    private static async Task<List<T?>> RunBatchAsync<T>(
        DbConnection connection,
        string sql,
        Func<DbDataReader, T> read,
        List<object[]> sets
    )
        where T : class
    {
        // Values that go by position spare the driver from parsing each statement.
        var positional = Enumerable
            .Range(0, sets[0].Length)
            .Reverse()
            .Aggregate(sql, (text, index) => text.Replace($"@p{index}", $"${index + 1}"));
        await using var batch = connection.CreateBatch();
        foreach (var values in sets)
        {
            var command = batch.CreateBatchCommand();
            command.CommandText = positional;
            foreach (var value in values)
            {
                var parameter = command.CreateParameter();
                parameter.Value = value;
                command.Parameters.Add(parameter);
            }

            batch.BatchCommands.Add(command);
        }

        List<T?> found = [];
        await using var reader = await batch.ExecuteReaderAsync();
        do
        {
            found.Add(await reader.ReadAsync() ? read(reader) : null);
        } while (await reader.NextResultAsync());

        return found;
    }

    private static List<T?> RunPrepared<T>(DbTransaction transaction, string sql, Func<DbDataReader, T> read, List<object[]> sets)
        where T : class
    {
        List<T?> found = [];
        using var command = Command(transaction.Connection, transaction, sql, sets[0]);
        foreach (var values in sets)
        {
            foreach (var (index, value) in values.Index())
            {
                command.Parameters[index].Value = value;
            }

            using var reader = command.ExecuteReader();
            found.Add(reader.Read() ? read(reader) : null);
        }

        return found;
    }

    private static async Task<List<T>> ReadAsync<T>(DbCommand command, Func<DbDataReader, T> read, CancellationToken cancellation)
    {
        List<T> rows = [];
        await using var reader = await command.ExecuteReaderAsync(cancellation);
        while (await reader.ReadAsync(cancellation))
        {
            rows.Add(read(reader));
        }

        return rows;
    }

    private static DbCommand Command(DbConnection? connection, DbTransaction? transaction, string sql, object[] values)
    {
        if (connection is null)
        {
            throw new InvalidOperationException("The transaction has ended.");
        }

        var command = connection.CreateCommand();
        command.CommandText = sql;
        command.Transaction = transaction;
        for (var index = 0; index < values.Length; index++)
        {
            var parameter = command.CreateParameter();
            parameter.ParameterName = $"@p{index}";
            parameter.Value = values[index];
            command.Parameters.Add(parameter);
        }

        return command;
    }
}
