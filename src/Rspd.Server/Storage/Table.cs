namespace Rspd.Server.Storage;

/// <summary>A table that keeps one message under each key. A row of it is the key's values, and then the message's bytes.</summary>
internal sealed record Table(string Name, IReadOnlyList<string> KeyColumns, string ValueColumn)
{
    public static Table Missions { get; } = new("missions", ["id"], "state");

    public static Table Instances { get; } = new("instances", ["mission_id", "revision"], "instance");

    public static Table Scenarios { get; } = new("scenarios", ["mission_id", "revision"], "scenario");

    public static Table Events { get; } = new("events", ["mission_id", "position"], "event");

    public static Table Ledger { get; } = new("ledger", ["mission_id", "epoch", "package_id"], "entry");

    /// <summary>Whether a row may be written again. Those of the other tables never are, and an attempt fails.</summary>
    public bool IsMutable => this == Missions || this == Ledger;

    /// <summary>What follows an INSERT to make it replace a row that exists, where that is allowed.</summary>
    public string OnConflict =>
        IsMutable ? $"ON CONFLICT ({string.Join(", ", KeyColumns)}) DO UPDATE SET {ValueColumn} = excluded.{ValueColumn}" : "";

    /// <summary>A query for the message under one key, whose values are named by their place.</summary>
    public string Select(Func<int, string> nameOfValue)
    {
        var conditions = KeyColumns.Select((column, index) => $"{column} = {nameOfValue(index)}");
        return $"SELECT {ValueColumn} FROM {Name} WHERE {string.Join(" AND ", conditions)}";
    }
}

/// <summary>Rows of one table, or only their keys.</summary>
internal sealed record TableRows(Table Table, IReadOnlyList<object[]> Rows);
