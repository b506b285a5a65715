using Rspd.Messages;
using Rspd.Missions.Stored;
using Rspd.V1;

namespace Rspd.Missions;

/// <summary>Names an entry of a mission's ledger.</summary>
public readonly record struct LedgerKey(long Epoch, string PackageId)
{
    public const long OrderEpoch = 0;

    /// <summary>The entry that an event is about. Null if it is about no trip, or names an id that no package can have.</summary>
    public static LedgerKey? Of(Event entry) =>
        entry.Trip() is { } trip && trip.PackageId.Length <= Planning.Limits.MaxIdLength
            ? new LedgerKey(entry.Epoch, trip.PackageId)
            : null;

    /// <summary>The entry that keeps an order once it has ended. No trip has its epoch.</summary>
    public static LedgerKey OfOrder(string orderId) => new(OrderEpoch, orderId);

    /// <summary>All that judging an event may read. A trip may be of an order that has ended.</summary>
    public static IEnumerable<LedgerKey> ReadBy(Event entry, MissionRecord mission)
    {
        if (Of(entry) is not { } trip)
        {
            return [];
        }

        var mayReadOrder = (entry.Departed ?? entry.Refused ?? entry.Delivered) is not null;
        return mayReadOrder && mission.OrderCount > 0 ? [trip, OfOrder(trip.PackageId)] : [trip];
    }
}

/// <summary>
/// The part of a mission's ledger that one change has asked for. Its cost is that of those entries, however many there are
/// in all.
/// </summary>
/// <param name="fetched">Each entry asked for, which is empty if none is stored. They are never changed.</param>
public sealed class Ledger(IReadOnlyDictionary<LedgerKey, LedgerEntry> fetched)
{
    private readonly Dictionary<LedgerKey, LedgerEntry> _changed = [];

    public IReadOnlyDictionary<LedgerKey, LedgerEntry> Changed => _changed;

    /// <summary>For a change that asks for no entry.</summary>
    public static Ledger None() => new(new Dictionary<LedgerKey, LedgerEntry>());

    /// <exception cref="KeyNotFoundException">The change did not ask for it.</exception>
    internal LedgerEntry Read(LedgerKey key) => _changed.GetValueOrDefault(key) ?? fetched[key];

    /// <summary>Whether it may be read.</summary>
    internal bool Has(LedgerKey key) => _changed.ContainsKey(key) || fetched.ContainsKey(key);

    /// <summary>Stores an order that has ended, whether or not the change asked for its entry.</summary>
    internal void Keep(OrderRecord order) => _changed[LedgerKey.OfOrder(order.Id)] = new LedgerEntry { Order = order };

    /// <summary>The same entries, for a change that will not be stored.</summary>
    internal Ledger Unchanged() => new(fetched);

    /// <summary>The entry as this change will store it.</summary>
    internal LedgerEntry Edit(LedgerKey key)
    {
        if (!_changed.TryGetValue(key, out var entry))
        {
            entry = fetched[key].Clone();
            _changed.Add(key, entry);
        }

        return entry;
    }
}
