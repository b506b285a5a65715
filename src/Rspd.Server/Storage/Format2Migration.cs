using System.Data.Common;
using Google.Protobuf;
using Rspd.Messages;
using Rspd.Missions;
using Rspd.Missions.Stored;
using Rspd.V1;

namespace Rspd.Server.Storage;

/// <summary>Rewrites each mission of format 1 as a record and a ledger, once the tables of format 2 exist.</summary>
internal static class Format2Migration
{
    private const int RowsAtOnce = 5000;

    public static async Task RunAsync(Database database, DbTransaction transaction)
    {
        foreach (var missionId in await transaction.QueryAsync("SELECT id FROM missions", row => row.GetString(0)))
        {
            try
            {
                await MigrateAsync(database, transaction, missionId);
            }
            catch (InvalidDataException damage)
            {
                throw new InvalidDataException(
                    $"mission \"{missionId}\" cannot be migrated, so nothing was. {damage.Message}",
                    damage
                );
            }
        }
    }

    private static async Task MigrateAsync(Database database, DbTransaction transaction, string missionId)
    {
        var stored = await transaction.QueryAsync(Table.Missions.Select(Sql.Parameter), Rows.As(Mission.Parser), missionId);
        Dictionary<long, Instance> instances = [];
        foreach (var revision in Format1.RevisionsNeeded(stored[0]))
        {
            instances[revision] = await ReadInstanceAsync(transaction, missionId, revision);
        }

        var converted = new Format1(stored[0], instances);
        var inForce = 1L;
        Catalog? catalog = null;
        for (var position = 0L; position < stored[0].EventCount; position += RowsAtOnce)
        {
            foreach (
                var entry in await transaction.QueryAsync(
                    Rows.SelectEvents,
                    Rows.As(Event.Parser),
                    missionId,
                    position,
                    RowsAtOnce
                )
            )
            {
                converted.Replay(entry);
                inForce = entry.Updated is null ? inForce : entry.Revision;
                if (entry is { Departed: not null, Verdict: Verdict.Counted })
                {
                    var revision = entry.RevisionFlown(inForce);
                    if (catalog?.Revision != revision)
                    {
                        catalog = new Catalog(revision, await ReadInstanceAsync(transaction, missionId, revision));
                    }

                    converted.NoteHazard(entry, catalog);
                }
            }
        }

        object[] state = [missionId, converted.Record.ToByteArray()];
        await database.WriteAllAsync(transaction, new TableRows(Table.Missions, [state]));
        foreach (var rows in Rows.Of(missionId, converted.Ledger).Chunk(RowsAtOnce))
        {
            await database.WriteAllAsync(transaction, new TableRows(Table.Ledger, rows));
        }
    }

    private static async Task<Instance> ReadInstanceAsync(DbTransaction transaction, string missionId, long revision)
    {
        var found = await transaction.QueryAsync(
            Table.Instances.Select(Sql.Parameter),
            Rows.As(Instance.Parser),
            missionId,
            revision
        );
        return found.SingleOrDefault() ?? throw new InvalidDataException($"Revision {revision} is missing.");
    }
}
