using Google.Protobuf.WellKnownTypes;
using Rspd.Missions.Caps;
using Rspd.Missions.Orders;
using Rspd.Missions.Stored;

namespace Rspd.Missions;

/// <summary>
/// Enters leases in the ledger, and frees them. Most leases only add to the one before, and write just their new trips. One
/// that drops any trip is a cut: it marks all that it keeps with its own number, and its confirmation frees whatever has a
/// lower one. So freeing needs no list of what a drone holds.
/// </summary>
internal static class Holdings
{
    /// <summary>Enters a new lease's trips, and returns its number.</summary>
    public static long Grant(Draft draft, DroneRecord drone, List<OfferedEpoch> epochs, bool isCut)
    {
        // By the clock, so that a restored database never gives a number that the drone has seen.
        drone.LeaseNumber = Math.Max(drone.LeaseNumber + 1, draft.Now.ToUnixTimeMilliseconds());
        drone.LastStepTime = Timestamp.FromDateTimeOffset(draft.Now);
        if (isCut)
        {
            drone.CutLeaseNumber = drone.LeaseNumber;
        }

        foreach (var epoch in epochs)
        {
            drone.TripsLeaseNumber = drone.LeaseNumber;
            NoteLeasedEpoch(drone, epoch.Epoch);
            var listLength = RecurringTripCount(drone.Place, epoch);
            foreach (var trip in epoch.Trips)
            {
                Hold(draft.Ledger, drone, epoch, trip, listLength);
                if (trip.IsOrder)
                {
                    draft.Mission.FindOrder(trip.Package.Id)?.Claim(drone, epoch.Epoch);
                }
            }
        }

        CapClaims.Claim(draft.Mission, drone, epochs);
        return drone.LeaseNumber;
    }

    public static void Free(MissionRecord mission, DroneRecord drone, long confirmedNumber)
    {
        if (confirmedNumber >= drone.CutLeaseNumber && drone.HeldFromLeaseNumber < drone.CutLeaseNumber)
        {
            drone.HeldFromLeaseNumber = drone.CutLeaseNumber;
            mission.ReviewLeasesWaitingFor(drone);
        }
    }

    public static void NoteLeasedEpoch(DroneRecord drone, long epoch)
    {
        drone.FirstLeasedEpoch = drone.LastLeasedEpoch == 0 ? epoch : Math.Min(drone.FirstLeasedEpoch, epoch);
        drone.LastLeasedEpoch = Math.Max(drone.LastLeasedEpoch, epoch);
    }

    /// <summary>The length of a list that the drone has only refused trips of so far, as far as a lease can hold it.</summary>
    private static int RecurringTripCount(Whereabouts place, OfferedEpoch epoch)
    {
        var takenUp = place.Epoch == epoch.Epoch ? place.FlownCount - place.RefusedOrderCount : 0;
        return Math.Min(Leases.MaxTrips, takenUp + epoch.Trips.Count(trip => !trip.IsOrder) + epoch.FurtherCount);
    }

    private static void Hold(Ledger ledger, DroneRecord drone, OfferedEpoch epoch, TripTerms trip, int listLength)
    {
        var key = epoch.KeyOf(trip);
        var before = ledger
            .Read(key)
            .Holdings.FirstOrDefault(holding => holding.DroneId == drone.Id && holding.Terms?.Revision == trip.Revision);

        // Trips that fill the time freed by refusals must not keep a drone that refuses everything from its stand-down.
        var isRefusing = drone.Place.Epoch == epoch.Epoch && drone.Place.RefusedCount > 0;
        var fresh = new Holding
        {
            DroneId = drone.Id,
            LeaseNumber = drone.LeaseNumber,
            Terms = trip,
            ListLength = isRefusing && before is not null ? before.ListLength : listLength,
        };
        if (before is not null && before.LeaseNumber >= drone.CutLeaseNumber && before.ListLength == fresh.ListLength)
        {
            return;
        }

        // The drone may still depart under another revision, until it has given that lease up.
        bool IsReplaced(Holding holding) =>
            holding.DroneId == drone.Id
            && (holding.Terms?.Revision == trip.Revision || holding.LeaseNumber < drone.HeldFromLeaseNumber);

        var holdings = ledger.Edit(key).Holdings;
        var kept = holdings.Where(holding => !IsReplaced(holding)).ToList();
        holdings.Clear();
        holdings.AddRange([.. kept, fresh]);
    }
}
