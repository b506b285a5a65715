using Rspd.Missions.Stored;

namespace Rspd.Missions.Orders;

/// <summary>About when an order leaves and arrives, if each trip before it takes its planned time.</summary>
internal sealed record OrderTiming(DateTimeOffset Departure, DateTimeOffset Arrival)
{
    /// <summary>Null if a trip's time is not known, or the calendar ends first.</summary>
    public static OrderTiming? Of(ExpectedTrip expected, MissionRecord mission, DateTimeOffset now)
    {
        var listed = expected.Listed;
        var inTheAir = listed.Seat.Drone?.Place.Trip;
        var isUntimed = inTheAir is { ReturnTime: null } || listed.Ahead.Any(trip => trip.RoundTripSeconds is null);
        if (isUntimed || listed.Package.RoundTripSeconds is not { } ownSeconds)
        {
            return null;
        }

        DateTimeOffset[] earliest =
        [
            now,
            inTheAir?.ReturnTime ?? now,
            mission.Schedule?.After(expected.Epoch - 1).ToDateTimeOffset() ?? now,
        ];
        var ready = earliest.Max();
        var secondsAhead = listed.Ahead.Sum(trip => (double)(trip.RoundTripSeconds ?? 0));
        if (secondsAhead + ownSeconds >= (DateTimeOffset.MaxValue - ready).TotalSeconds)
        {
            return null;
        }

        var departure = ready.AddSeconds(secondsAhead);
        return new OrderTiming(departure, departure.AddSeconds(ownSeconds / 2.0));
    }
}
