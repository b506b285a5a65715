using System.Data.Common;
using Google.Protobuf;
using Rspd.V1;

namespace Rspd.Server.Storage;

/// <summary>Missions, instances and events as the contract's own messages, which only ever gain fields.</summary>
internal sealed class SqlMissionStore(Database database) : IMissionStore
{
    private const int RowsPerStatement = 32;

    public async Task<Mission?> FindAsync(string missionId, CancellationToken cancellation) =>
        (
            await database.QueryAsync(
                "SELECT mission FROM missions WHERE id = @p0",
                As(Mission.Parser),
                [missionId],
                cancellation
            )
        ).SingleOrDefault();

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

    public async Task<Instance> ReadInstanceAsync(string missionId, long revision, CancellationToken cancellation) =>
        (
            await database.QueryAsync(
                "SELECT instance FROM instances WHERE mission_id = @p0 AND revision = @p1",
                As(Instance.Parser),
                [missionId, revision],
                cancellation
            )
        ).Single();

    // SQLite's driver blocks, and the caller must be free to queue the next group meanwhile.
    public Task CommitAsync(IReadOnlyList<string> missionIds, Func<IReadOnlyList<Mission>, IReadOnlyList<MissionWrite>> change) =>
        Task.Run(async () =>
        {
            await using var connection = await database.OpenAsync(CancellationToken.None);
            await using var transaction = await database.BeginAsync(connection, missionIds);
            var writes = change(
                await transaction.QueryAsync(
                    $"SELECT mission FROM missions WHERE id IN {Sql.Rows(1, missionIds.Count)}",
                    As(Mission.Parser),
                    [.. missionIds]
                )
            );
            await InsertAsync(
                transaction,
                "missions",
                writes.Select(write => new object[] { write.Mission.Id, write.Mission.ToByteArray() }),
                "ON CONFLICT (id) DO UPDATE SET mission = excluded.mission"
            );
            await InsertAsync(
                transaction,
                "instances",
                writes.SelectMany(write =>
                    write.Instances.Select(added =>
                        new object[] { write.Mission.Id, added.Revision, added.Instance.ToByteArray() }
                    )
                )
            );
            await InsertAsync(
                transaction,
                "events",
                writes.SelectMany(write =>
                    write.Events.Select(entry => new object[] { write.Mission.Id, entry.Position, entry.ToByteArray() })
                )
            );
            await database.AnnounceAsync(transaction, writes.Select(write => write.Mission));
            await transaction.CommitAsync();
        });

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
