using Rspd.V1;

namespace Rspd.Messages;

/// <summary>Reads what several kinds of event have in common.</summary>
public static class EventDetails
{
    /// <summary>The details of any of the trip events; null for other kinds.</summary>
    public static TripEvent? Trip(this Event entry) =>
        entry.Departed ?? entry.Delivered ?? entry.Returned ?? entry.Aborted ?? entry.Failed ?? entry.Refused;

    /// <summary>The details of any of a dispatcher's changes; null for other kinds.</summary>
    public static MissionChange? Change(this Event entry) =>
        entry.Updated ?? entry.Held ?? entry.Resumed ?? entry.Cancelled ?? entry.LossReported ?? entry.Reinstated;
}
