using Google.Protobuf.WellKnownTypes;
using Rspd.Messages;
using Rspd.Missions.Stored;
using Rspd.V1;

namespace Rspd.Missions;

/// <summary>
/// A copy of a mission on its way to the next state. The rules touch nothing else and read no clock, so each is a pure
/// function from a state and an event to a state. The draft of a refused change is dropped.
/// </summary>
public sealed class Draft(MissionRecord before, Ledger ledger, DateTimeOffset now)
{
    public MissionRecord Mission { get; } = before.Clone();

    public Ledger Ledger => ledger;

    public DateTimeOffset Now => now;

    public List<Event> Events { get; } = [];

    /// <summary>The revision that this change made, if it made one.</summary>
    public PlannedRevision? NewRevision { get; internal set; }

    /// <summary>Whether anything differs. The comparison stops at the first difference.</summary>
    public bool IsChanged => Events.Count > 0 || ledger.Changed.Count > 0 || !Mission.Equals(before);

    /// <summary>A draft of the same state, to see what a change would do.</summary>
    public Draft Trial() => new(before, ledger.Unchanged(), now);

    public void Log(Event entry)
    {
        Mission.EventCount++;
        entry.Position = Mission.EventCount;
        entry.RecordTime = Timestamp.FromDateTimeOffset(now);
        Events.Add(entry);
    }

    /// <summary>An order that is open or has ended. The change must have asked for <see cref="LedgerKey.OfOrder"/>.</summary>
    public OrderRecord? FindOrder(string orderId) => Mission.FindOrder(orderId) ?? ledger.Read(LedgerKey.OfOrder(orderId)).Order;

    /// <summary>Logs a change that did not come from a drone, by default in the epoch that the mission has reached.</summary>
    internal void LogChange(Event.KindOneofCase kind, MissionChange change, string droneId = "", long? epoch = null)
    {
        var entry = new Event
        {
            DroneId = droneId,
            Epoch = epoch ?? Mission.Epoch,
            Revision = Mission.Terms.Revision,
        };
        Log(entry.With((int)kind, change));
    }
}
