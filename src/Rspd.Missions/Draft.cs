using Google.Protobuf.WellKnownTypes;
using Rspd.V1;

namespace Rspd.Missions;

/// <summary>
/// A copy of a mission on its way to the next state. The rules touch nothing else and read no clock, so each is a pure
/// function from a state and an event to a state. The draft of a refused change is dropped.
/// </summary>
public sealed class Draft(Mission before, DateTimeOffset now)
{
    public Mission Mission { get; } = before.Clone();

    public DateTimeOffset Now => now;

    public List<Event> Events { get; } = [];

    /// <summary>The instance of <see cref="Mission"/>'s revision, if this change made that revision.</summary>
    public Instance? NewInstance { get; set; }

    /// <summary>Whether the mission had been created before this change.</summary>
    public bool Exists => before.Revision > 0;

    /// <summary>Whether anything differs. The comparison stops at the first difference.</summary>
    public bool IsChanged => Events.Count > 0 || !Mission.Equals(before);

    public void Log(Event entry)
    {
        Mission.EventCount++;
        if (entry.Flags.Count > 0)
        {
            Mission.FlaggedEventCount++;
        }

        entry.Position = Mission.EventCount;
        entry.RecordTime = Timestamp.FromDateTimeOffset(now);
        Events.Add(entry);
    }

    /// <summary>Logs a change that did not come from a drone.</summary>
    public void LogAction(Event entry)
    {
        entry.Revision = Mission.Revision;
        if (entry.Epoch == 0)
        {
            entry.Epoch = Mission.Epoch;
        }

        Log(entry);
    }
}
