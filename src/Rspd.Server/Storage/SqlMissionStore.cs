using System.Data.Common;
using Google.Protobuf;
using Rspd.V1;

namespace Rspd.Server.Storage;

/// <summary>Missions, instances and events as the contract's own messages, which only ever gain fields.</summary>
internal sealed class SqlMissionStore(Database database) : IMissionStore
{
    private const int RowsPerStatement = 32;

    public async Task<Mission?> FindAsync(string missionId, CancellationToken cancellation)
    {
        const string Query = "SELECT mission FROM missions WHERE id = @p0";
        var found = await database.QueryAsync(Query, As(Mission.Parser), [missionId], cancellation);
        return found.SingleOrDefault();
    }

    public Task<List<Mission>> ListAsync(string afterId, int count, CancellationToken cancellation) =>
        database.QueryAsync(
            "SELECT mission FROM missions WHERE id > @p0 ORDER BY id LIMIT @p1",
            As(Mission.Parser),
            [afterId, count],
            cancellation
        );

    public Task<List<Event>> ReadEventsAsync(string missionId, long afterPosition, int count, CancellationToken cancellation) =>
        database.QueryAsync(
            "SELECT event FROM events WHERE mission_id = @p0 AND position > @p1 ORDER BY position LIMIT @p2",
            As(Event.Parser),
            [missionId, afterPosition, count],
            cancellation
        );

    public async Task<Instance> ReadInstanceAsync(string missionId, long revision, CancellationToken cancellation)
    {
        const string Query = "SELECT instance FROM instances WHERE mission_id = @p0 AND revision = @p1";
        var found = await database.QueryAsync(Query, As(Instance.Parser), [missionId, revision], cancellation);
        return found.Single();
    }

    // SQLite's driver blocks, and the caller must be free to queue the next group meanwhile.
    public Task CommitAsync(IReadOnlyList<string> missionIds, Func<IReadOnlyList<Mission>, IReadOnlyList<MissionWrite>> change) =>
        Task.Run(async () =>
        {
            await using var connection = await database.OpenAsync(CancellationToken.None);
            await using var transaction = await database.BeginAsync(connection, missionIds);
            var query = $"SELECT mission FROM missions WHERE id IN {Sql.Rows(1, missionIds.Count)}";
            var stored = await transaction.QueryAsync(query, As(Mission.Parser), [.. missionIds]);
            var writes = change(stored);
            await WriteAsync(transaction, writes);
            await database.AnnounceAsync(transaction, writes.Select(write => write.Mission));
            await transaction.CommitAsync();
        });

    private static async Task WriteAsync(DbTransaction transaction, IReadOnlyList<MissionWrite> writes)
    {
        List<object[]> missions = [];
        List<object[]> instances = [];
        List<object[]> events = [];
        foreach (var write in writes)
        {
            var id = write.Mission.Id;
            missions.Add([id, write.Mission.ToByteArray()]);
            instances.AddRange(
                write.Instances.Select(added => new object[] { id, added.Revision, added.Instance.ToByteArray() })
            );
            events.AddRange(write.Events.Select(entry => new object[] { id, entry.Position, entry.ToByteArray() }));
        }

        await InsertAsync(transaction, "missions", missions, "ON CONFLICT (id) DO UPDATE SET mission = excluded.mission");
        await InsertAsync(transaction, "instances", instances);
        await InsertAsync(transaction, "events", events);
    }

    private static async Task InsertAsync(DbTransaction transaction, string table, IEnumerable<object[]> rows, string suffix = "")
    {
        foreach (var chunk in rows.Chunk(RowsPerStatement))
        {
            await transaction.ExecuteAsync(
                $"INSERT INTO {table} VALUES {Sql.Rows(chunk.Length, chunk[0].Length)} {suffix}",
                [.. chunk.SelectMany(row => row)]
            );
        }
    }

    private static Func<DbDataReader, T> As<T>(MessageParser<T> parser)
        where T : IMessage<T> =>
        row =>
        {
            try
            {
                return parser.ParseFrom(row.GetFieldValue<byte[]>(0));
            }
            catch (InvalidProtocolBufferException failure)
            {
                // As the IOException that it is, it would pass for a caller who hung up, and go unlogged.
                throw new InvalidDataException($"A stored {typeof(T).Name} is damaged.", failure);
            }
        };
}
