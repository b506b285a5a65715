using Rspd.Geography.Routing;
using Rspd.Messages;
using Rspd.V1;

namespace Rspd.Missions;

/// <summary>
/// A route is chosen for its own epoch, and a late trip may overrun that. So a trip is to be back before a zone begins on its route.
/// </summary>
internal static class Curfews
{
    private const int MaxCauseLength = 200;

    // No trip is still in the air this long after its epoch.
    private static readonly TimeSpan LongestOverrun = TimeSpan.FromDays(1);

    /// <summary>For those of the trips that have one. Their package_index is left for the lease to set.</summary>
    public static Dictionary<LedgerKey, Curfew> Of(IEnumerable<OfferedEpoch> epochs, Schedule? schedule, RouteZones zones)
    {
        Dictionary<LedgerKey, Curfew> curfews = [];
        if (schedule is null)
        {
            return curfews;
        }

        var overrunEpochs = (long)Math.Ceiling(LongestOverrun / schedule.EpochDuration.ToTimeSpan());
        foreach (var epoch in epochs)
        {
            var lastEpoch = long.CreateSaturating((Int128)epoch.Epoch + overrunEpochs);
            foreach (var trip in epoch.Trips)
            {
                if (zones.FirstToBegin(trip.Package, epoch.Epoch, lastEpoch) is { } zone)
                {
                    var time = schedule.After(zone.FirstEpoch - 1);
                    curfews[epoch.KeyOf(trip)] = new Curfew { Time = time, Cause = zone.Words.Clipped(MaxCauseLength) };
                }
            }
        }

        return curfews;
    }
}
