using Rspd.Geography.Routing;
using Rspd.Messages;
using Rspd.Missions.Standings;
using Rspd.V1;

namespace Rspd.Missions;

/// <summary>The last time at which a drone departs with a trip that has a curfew, and that in words which follow "is skipped".</summary>
internal sealed record LastDeparture(DateTimeOffset Time, string Words);

/// <summary>
/// A route is chosen for its own epoch, and a late trip may overrun that. So a trip is to be back before a zone begins on its route.
/// </summary>
internal static class Curfews
{
    private const int MaxCauseLength = 200;
    private const int MaxTripsNamed = 5;

    // No trip is still in the air this long after its epoch.
    private static readonly TimeSpan LongestOverrun = TimeSpan.FromDays(1);

    /// <summary>For those of the trips that have one. Their package_index is left for the lease to set.</summary>
    public static Dictionary<LedgerKey, Curfew> Of(IEnumerable<OfferedEpoch> epochs, Schedule? schedule, RouteZones zones)
    {
        Dictionary<LedgerKey, Curfew> curfews = [];
        foreach (var epoch in epochs)
        {
            foreach (var trip in epoch.Trips)
            {
                if (Of(trip.Package, epoch.Epoch, schedule, zones) is { } curfew)
                {
                    curfews[epoch.KeyOf(trip)] = curfew;
                }
            }
        }

        return curfews;
    }

    /// <summary>Null unless a curfew keeps the trip down before its epoch ends.</summary>
    public static LastDeparture? LastDepartureOf(RemainingPlan remaining, LedgerKey key)
    {
        var schedule = remaining.Mission.Schedule;
        if (
            schedule is null
            || remaining.TermsOf(key)?.Package is not { } trip
            || Of(trip, key.Epoch, schedule, remaining.Revision.Zones) is not { } curfew
        )
        {
            return null;
        }

        var begins = curfew.Time.ToDateTimeOffset();
        var time = begins - Timetable.TimeBeforeCurfew(trip);
        return time < schedule.After(key.Epoch).ToDateTimeOffset()
            ? new LastDeparture(time, $"unless it leaves by {time:u}, as {curfew.Cause} begins on its route at {begins:u}")
            : null;
    }

    /// <summary>For the trips of the current epoch that have yet to depart.</summary>
    public static IEnumerable<string> Warnings(Standing standing)
    {
        if (standing.Mission is not { Schedule: not null, Terms.HasRoutes: true })
        {
            return [];
        }

        var warnings =
            from trip in standing.ToCome
            let last = LastDepartureOf(standing.Remaining, new LedgerKey(standing.Epoch, trip.Id))
            where last is not null
            select $"The trip for {trip.Id.InList()} is skipped in epoch {standing.Epoch} {last.Words}.";
        return warnings.Take(MaxTripsNamed);
    }

    private static Curfew? Of(Package trip, long epoch, Schedule? schedule, RouteZones zones)
    {
        if (schedule is null)
        {
            return null;
        }

        var overrunEpochs = (long)Math.Ceiling(LongestOverrun / schedule.EpochDuration.ToTimeSpan());
        var lastEpoch = long.CreateSaturating((Int128)epoch + overrunEpochs);
        return zones.FirstToBegin(trip, epoch, lastEpoch) is { } zone
            ? new Curfew { Time = schedule.After(zone.FirstEpoch - 1), Cause = zone.Words.Clipped(MaxCauseLength) }
            : null;
    }
}
