using Rspd.V1;

namespace Rspd.Messages;

/// <summary>Reads what several kinds of event have in common.</summary>
public static class EventDetails
{
    /// <summary>The kinds of event as the contract names them, such as "epoch_started".</summary>
    public static IReadOnlyList<string> KindNames => [.. Event.Descriptor.Oneofs[0].Fields.Select(kind => kind.Name)];

    /// <summary>One of <see cref="KindNames"/>, or nothing for an event of no known kind.</summary>
    public static string KindName(this Event entry) => Event.Descriptor.FindFieldByNumber((int)entry.KindCase)?.Name ?? "";

    /// <summary>The details of any of the trip events; null for other kinds.</summary>
    public static TripEvent? Trip(this Event entry) =>
        entry.Departed ?? entry.Delivered ?? entry.Returned ?? entry.Aborted ?? entry.Failed ?? entry.Refused ?? entry.LandedAway;

    /// <summary>Whether it is a delivery that nothing confirms. The client of release 1.0 says that only in words.</summary>
    public static bool IsOnlyCommanded(this Event entry) =>
        entry.Delivered is { } delivery
        && (delivery.OnlyCommanded || delivery.Detail.EndsWith("no feedback is set up", StringComparison.Ordinal));

    /// <summary>The details of any change that did not come from a drone; null for other kinds.</summary>
    public static MissionChange? Change(this Event entry) =>
        entry.Updated
        ?? entry.Held
        ?? entry.Resumed
        ?? entry.Cancelled
        ?? entry.LossReported
        ?? entry.Reinstated
        ?? entry.TookOver
        ?? entry.StoodDown
        ?? entry.RosterChanged
        ?? entry.OrderPlaced
        ?? entry.OrderWithdrawn
        ?? entry.OrderCancelled
        ?? entry.OrderMissed;

    /// <summary>The revision that a drone's event names, or the one in force if it names none that there was.</summary>
    public static long RevisionFlown(this Event entry, long inForce) =>
        entry.Revision >= 1 && entry.Revision <= inForce ? entry.Revision : inForce;
}
