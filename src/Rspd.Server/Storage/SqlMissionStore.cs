using System.Data.Common;
using Google.Protobuf;
using Rspd.Missions;
using Rspd.Missions.Stored;
using Rspd.V1;

namespace Rspd.Server.Storage;

/// <summary>Missions in five tables of messages: their states, scenarios, instances, logs and ledgers.</summary>
internal sealed class SqlMissionStore(Database database) : IMissionStore
{
    // Each removes few enough rows that the other missions in its commit hardly wait.
    private static readonly string[] DeleteSome =
    [
        "DELETE FROM events WHERE mission_id = @p0 AND position IN (SELECT position FROM events WHERE mission_id = @p0 LIMIT 2000)",
        """
            DELETE FROM ledger WHERE (mission_id, epoch, package_id) IN
              (SELECT mission_id, epoch, package_id FROM ledger WHERE mission_id = @p0 LIMIT 2000)
            """,
        "DELETE FROM scenarios WHERE mission_id = @p0 AND revision = (SELECT MIN(revision) FROM scenarios WHERE mission_id = @p0)",
        "DELETE FROM instances WHERE mission_id = @p0 AND revision = (SELECT MIN(revision) FROM instances WHERE mission_id = @p0)",
        "DELETE FROM missions WHERE id = @p0",
    ];

    private readonly WrittenStates _written = new();

    public async Task<MissionRecord?> FindAsync(string missionId, CancellationToken cancellation)
    {
        var found = await database.QueryAsync(
            Table.Missions.Select(Sql.Parameter),
            Rows.As(MissionRecord.Parser),
            [missionId],
            cancellation
        );
        return found.SingleOrDefault();
    }

    public Task<List<MissionRecord>> ListAsync(string afterId, int count, CancellationToken cancellation) =>
        database.QueryAsync(
            "SELECT state FROM missions WHERE id > @p0 ORDER BY id LIMIT @p1",
            Rows.As(MissionRecord.Parser),
            [afterId, count],
            cancellation
        );

    public Task<List<Event>> ReadEventsAsync(string missionId, long afterPosition, int count, CancellationToken cancellation) =>
        database.QueryAsync(Rows.SelectEvents, Rows.As(Event.Parser), [missionId, afterPosition, count], cancellation);

    public async Task<List<OrderRecord>> ListEndedOrdersAsync(
        string missionId,
        string afterId,
        int count,
        CancellationToken cancellation
    )
    {
        var entries = await database.QueryAsync(
            "SELECT entry FROM ledger WHERE mission_id = @p0 AND epoch = @p1 AND package_id > @p2 ORDER BY package_id LIMIT @p3",
            Rows.As(LedgerEntry.Parser),
            [.. Rows.KeyOf(missionId, LedgerKey.OfOrder(afterId)), count],
            cancellation
        );
        return entries.ConvertAll(entry => entry.Order);
    }

    public async Task<OrderRecord?> FindEndedOrderAsync(string missionId, string orderId, CancellationToken cancellation)
    {
        var key = Rows.KeyOf(missionId, LedgerKey.OfOrder(orderId));
        var found = await database.QueryAsync(Table.Ledger.Select(Sql.Parameter), Rows.As(LedgerEntry.Parser), key, cancellation);
        return found.SingleOrDefault()?.Order;
    }

    public Task<Instance?> ReadInstanceAsync(string missionId, long revision, CancellationToken cancellation) =>
        ReadOfRevisionAsync(Table.Instances, Instance.Parser, [missionId, revision], cancellation);

    public Task<Scenario?> ReadScenarioAsync(string missionId, long revision, CancellationToken cancellation) =>
        ReadOfRevisionAsync(Table.Scenarios, Scenario.Parser, [missionId, revision], cancellation);

    // SQLite's driver blocks, and the caller must be free to queue the next group meanwhile.
    public Task CommitAsync(
        IReadOnlyList<MissionRead> reads,
        Func<IReadOnlyList<MissionFound>, IReadOnlyList<MissionWrite>> change
    ) =>
        Task.Run(async () =>
        {
            await using var connection = await database.OpenAsync(CancellationToken.None);
            await using var transaction = await database.BeginAsync(connection, [.. reads.Select(read => read.MissionId)]);
            var writes = change(await ReadAsync(transaction, reads));
            await WriteAsync(transaction, writes);
            await database.CommitAsync(transaction);
        });

    private async Task<T?> ReadOfRevisionAsync<T>(
        Table table,
        MessageParser<T> parser,
        object[] key,
        CancellationToken cancellation
    )
        where T : class, IMessage<T>
    {
        // A large one takes a while to read, which the caller must be free to spend on its stream.
        var found = await Task.Run(
            () => database.QueryAsync(table.Select(Sql.Parameter), Rows.As(parser), key, cancellation),
            cancellation
        );
        return found.SingleOrDefault();
    }

    private async Task<List<MissionFound>> ReadAsync(DbTransaction transaction, IReadOnlyList<MissionRead> reads)
    {
        var ids = reads.Select(object[] (read) => [read.MissionId]);
        var keys = reads.SelectMany(read => read.Keys.Select(key => Rows.KeyOf(read.MissionId, key)));
        var rows = await database.FindAllAsync(transaction, new(Table.Missions, [.. ids]), new(Table.Ledger, [.. keys]));
        var missions = rows.Take(reads.Count);
        var entries = new Queue<byte[]?>(rows.Skip(reads.Count));

        List<MissionFound> found = [];
        foreach (var (read, state) in reads.Zip(missions))
        {
            found.Add(new MissionFound(state is null ? null : _written.Decode(read.MissionId, state), []));
            foreach (var key in read.Keys)
            {
                if (entries.Dequeue() is { } entry)
                {
                    found[^1].Ledger.Add(key, Rows.Parse(LedgerEntry.Parser, entry));
                }
            }
        }

        return found;
    }

    private async Task WriteAsync(DbTransaction transaction, IReadOnlyList<MissionWrite> writes)
    {
        if (writes.Count == 0)
        {
            // A commit that writes nothing proves nothing: neither that the disk takes writes, nor that a standby has what was read.
            await transaction.ExecuteAsync(
                "INSERT INTO probe VALUES (1, 1) ON CONFLICT (id) DO UPDATE SET count = probe.count + 1"
            );
            return;
        }

        List<object[]> missions = [];
        List<object[]> instances = [];
        List<object[]> scenarios = [];
        List<object[]> events = [];
        List<object[]> entries = [];
        foreach (var write in writes)
        {
            var id = write.Mission.Id;
            missions.Add([id, _written.Encode(write.Mission)]);
            foreach (var planned in write.Revisions)
            {
                instances.Add([id, planned.Revision.Number, planned.Revision.Instance.ToByteArray()]);
                if (planned.Scenario is { } scenario)
                {
                    scenarios.Add([id, planned.Revision.Number, scenario.ToByteArray()]);
                }
            }

            events.AddRange(write.Events.Select(object[] (entry) => [id, entry.Position, entry.ToByteArray()]));
            entries.AddRange(Rows.Of(id, write.Ledger));
        }

        await database.WriteAllAsync(
            transaction,
            new(Table.Missions, missions),
            new(Table.Instances, instances),
            new(Table.Scenarios, scenarios),
            new(Table.Events, events),
            new(Table.Ledger, entries)
        );
        foreach (var write in writes.Where(write => write.Mission.IsDeleted))
        {
            await DeleteSomeAsync(transaction, write.Mission.Id);
        }
    }

    private static async Task DeleteSomeAsync(DbTransaction transaction, string missionId)
    {
        foreach (var statement in DeleteSome)
        {
            if (await transaction.ExecuteAsync(statement, missionId) > 0)
            {
                return;
            }
        }
    }
}
