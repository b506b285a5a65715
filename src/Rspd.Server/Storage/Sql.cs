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

    public static string Parameter(int index) => $"@p{index}";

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

    public static DbCommand Command(DbConnection? connection, DbTransaction? transaction, string sql, object[] values)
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
            parameter.ParameterName = Parameter(index);
            parameter.Value = values[index];
            command.Parameters.Add(parameter);
        }

        return command;
    }
}
