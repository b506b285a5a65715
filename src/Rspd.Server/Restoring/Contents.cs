using Rspd.Messages;
using Rspd.Missions.Stored;
using Rspd.Server.Access;
using Rspd.Server.Storage;
using Rspd.V1;

namespace Rspd.Server.Restoring;

/// <summary>What a restore needs to know of a database.</summary>
internal sealed record Contents(List<Token> Tokens, List<string> RevokedHashes)
{
    private const int MissionsAtOnce = 100;
    private const int EventsAtOnce = 5000;

    public static Contents None => new([], []);

    public OrderedDictionary<string, MissionRecord> MissionsByUid { get; } = [];

    /// <summary>The changes to an older copy's missions that were made after it.</summary>
    public List<LostChange> Changes { get; } = [];

    /// <summary>By the mission's uid: the orders that were open at any time since that copy.</summary>
    public Dictionary<string, List<OrderRecord>> LaterOrders { get; } = [];

    /// <summary>Whether both are states of one database, as far as a mission or a token shows.</summary>
    public bool IsOfSameDatabaseAs(Contents other) =>
        MissionsByUid.Keys.Any(other.MissionsByUid.ContainsKey)
        || Tokens.IntersectBy(other.Tokens.Select(token => token.Hash), token => token.Hash).Any();

    /// <summary>The ids of its missions that the other does not have.</summary>
    public IEnumerable<string> MissionIdsNotIn(Contents other) =>
        from mission in MissionsByUid.Values
        where mission.Exists && other.MissionsByUid.GetValueOrDefault(mission.Uid) is not { Exists: true }
        select mission.Id;

    /// <summary>Migrates the database, and reads it.</summary>
    public static async Task<Contents> ReadAsync(Database database, Contents? since = null)
    {
        await database.MigrateAsync();
        var tokens = new TokenStore(database);
        var contents = new Contents(await tokens.ListAsync(), await tokens.ListRevokedHashesAsync());
        var store = new SqlMissionStore(database);
        var afterId = "";
        while (await store.ListAsync(afterId, MissionsAtOnce, CancellationToken.None) is [.., var last] page)
        {
            afterId = last.Id;
            foreach (var mission in page)
            {
                contents.MissionsByUid[mission.Uid] = mission;
                if (since?.MissionsByUid.GetValueOrDefault(mission.Uid) is { } older)
                {
                    await contents.ReadChangesAsync(store, mission, older);
                }
            }
        }

        return contents;
    }

    private async Task ReadChangesAsync(SqlMissionStore store, MissionRecord mission, MissionRecord older)
    {
        var position = older.EventCount;
        List<Event> changes = [];
        while (await store.ReadEventsAsync(mission.Id, position, EventsAtOnce, CancellationToken.None) is [.., var last] page)
        {
            position = last.Position;
            changes.AddRange(page.Where(entry => entry.Change() is not null));
        }

        // The orders are carried over, so those changes are not lost.
        Changes.AddRange(
            changes.Where(entry => entry.Change()?.OrderId == "").Select(entry => new LostChange(mission.Id, entry))
        );
        var placedIds = changes.Select(entry => entry.OrderPlaced?.OrderId).OfType<string>();
        LaterOrders[mission.Uid] = [];
        foreach (var orderId in older.Orders.Select(order => order.Id).Union(placedIds))
        {
            if (
                (mission.FindOrder(orderId) ?? await store.FindEndedOrderAsync(mission.Id, orderId, CancellationToken.None)) is
                { } order
            )
            {
                LaterOrders[mission.Uid].Add(order);
            }
        }
    }
}
