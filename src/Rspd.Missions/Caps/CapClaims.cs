using Rspd.Missions.Stored;

namespace Rspd.Missions.Caps;

/// <summary>
/// What leases have set aside of the cap. A drone may fly any trip of a lease until it confirms a later one, so no trip is leased
/// unless the cap covers it beside all that has departed and all that any drone may still depart with. That is why no series of
/// plans, orders and silences takes a mission past its cap.
/// </summary>
internal static class CapClaims
{
    /// <summary>The claims of the drones that are not lost.</summary>
    public static IEnumerable<CapClaim> Of(MissionRecord mission) => Holders(mission).SelectMany(drone => drone.CapClaims);

    /// <summary>
    /// When a cap begins or is lifted. What the drones were leased without it is not known, so it may be all of the cap.
    /// </summary>
    public static void StartAfresh(MissionRecord mission)
    {
        foreach (var drone in mission.Drones)
        {
            drone.CapClaims.Clear();
            if (mission.IsCapped() && drone.TripsLeaseNumber > 0 && drone.TripsLeaseNumber >= drone.ConfirmedLeaseNumber)
            {
                drone.CapClaims.Add(
                    new CapClaim
                    {
                        Epoch = long.MaxValue,
                        Hazard = double.PositiveInfinity,
                        LeaseNumber = drone.TripsLeaseNumber,
                    }
                );
            }
        }
    }

    /// <summary>Enters the trips of the lease that the drone has just been given.</summary>
    public static void Claim(MissionRecord mission, DroneRecord drone, List<OfferedEpoch> epochs)
    {
        if (!mission.IsCapped())
        {
            return;
        }

        var known = ByTrip(drone);
        foreach (var epoch in epochs)
        {
            foreach (var trip in epoch.Trips)
            {
                if (!known.TryGetValue(epoch.KeyOf(trip), out var claim))
                {
                    claim = new CapClaim { Epoch = epoch.Epoch, PackageId = trip.Package.Id };
                    drone.CapClaims.Add(claim);
                }

                claim.Hazard = Math.Max(claim.Hazard, trip.Hazard);
                claim.LeaseNumber = drone.LeaseNumber;
            }
        }
    }

    public static Dictionary<LedgerKey, CapClaim> ByTrip(DroneRecord drone) => drone.CapClaims.ToDictionary(KeyOf);

    /// <summary>A leased trip is as risky as the newest figures say, whether or not its drone has heard of them.</summary>
    public static void Raise(MissionRecord mission, Catalog catalog)
    {
        foreach (var claim in mission.Drones.SelectMany(drone => drone.CapClaims))
        {
            var siteId = mission.FindOrder(claim.PackageId)?.SiteId ?? claim.PackageId;
            claim.Hazard = Math.Max(claim.Hazard, catalog.Find(new LedgerKey(claim.Epoch, siteId))?.Hazard ?? 0);
        }
    }

    /// <summary>
    /// The drone has departed with a trip, whose hazard now counts as flown: under an old plan, all that it has claimed.
    /// </summary>
    public static void Depart(MissionRecord mission, DroneRecord drone, LedgerKey key, TripTerms trip)
    {
        var claimed = drone.CapClaims.FirstOrDefault(claim => KeyOf(claim) == key)?.Hazard ?? 0;
        var hazard = trip.Revision < mission.Terms.Revision ? Math.Max(trip.Hazard, claimed) : trip.Hazard;
        mission.HazardFlown += hazard;
        drone.Place.Hazard += hazard;
        Release(drone, claim => KeyOf(claim) == key);
        if (claimed > hazard)
        {
            ReviewThoseShort(mission);
        }
    }

    /// <summary>
    /// The drone has come with another journal, so what it flew of its leases may never be heard. All that it can have flown counts
    /// as flown.
    /// </summary>
    public static void ChargeUnheard(Draft draft, DroneRecord drone)
    {
        var mission = draft.Mission;
        if (!mission.IsCapped())
        {
            return;
        }

        bool HasBegun(CapClaim claim) =>
            mission.Schedule is null || claim.PackageId.Length == 0 || claim.Epoch <= mission.Schedule.EpochAt(draft.Now);

        var claimed = drone.CapClaims.Where(HasBegun).Sum(claim => claim.Hazard);
        var unheard = Math.Min(claimed, Math.Max(0, mission.HazardLeft()));
        mission.HazardFlown += unheard;
        drone.UnheardHazard += unheard;
        if (Release(drone, HasBegun))
        {
            mission.ReviewAllLeases();
            MissionCap.HoldForLook(draft, $"drone {drone.Id} has a new journal, so the trips of its lease count against the cap");
        }
    }

    /// <summary>A trip that is refused leaves more of the cap for every later list.</summary>
    public static void Refuse(MissionRecord mission, DroneRecord drone, LedgerKey key)
    {
        if (Release(drone, claim => KeyOf(claim) == key))
        {
            mission.ReviewAllLeases();
        }
    }

    /// <summary>Frees the claims of leases that the drone has given up, and of epochs that it has left behind.</summary>
    public static void Follow(MissionRecord mission, DroneRecord drone)
    {
        bool IsGivenUp(CapClaim claim) => claim.LeaseNumber < drone.ConfirmedLeaseNumber || claim.Epoch < drone.Place.Epoch;

        // The plan has taken the trips of epochs that are over to be flown.
        if (Release(drone, claim => IsGivenUp(claim) && claim.Epoch <= mission.ClosedEpoch))
        {
            mission.ReviewAllLeases();
        }

        if (Release(drone, IsGivenUp))
        {
            ReviewThoseShort(mission);
        }
    }

    /// <summary>
    /// If a review has left the drone short of the cap, another's lease may be of a plan that has been overtaken since.
    /// </summary>
    public static void FollowReview(MissionRecord mission, DroneRecord drone)
    {
        drone.Workload.EventCount = mission.IsCapped() ? mission.EventCount : 0;
        if (drone.Workload.ShortOfCapEpoch == 0)
        {
            return;
        }

        foreach (var holder in Holders(mission).Where(holder => holder.Workload?.EventCount < mission.EventCount))
        {
            holder.ReviewLease();
        }
    }

    /// <summary>Whether a trip of the open epoch waits for claims that may yet be given up.</summary>
    public static bool KeepEpochOpen(MissionRecord mission, DateTimeOffset now) =>
        mission.ActiveDrones.Any(drone => drone.Workload?.ShortOfCapEpoch == mission.OpenEpoch)
        && Awaited(mission, now).Count > 0;

    /// <summary>The drones that may yet give up claims for which a trip waits.</summary>
    public static List<DroneRecord> Awaited(MissionRecord mission, DateTimeOffset now)
    {
        if (!mission.ActiveDrones.Any(drone => drone.Workload?.ShortOfCapEpoch > 0))
        {
            return [];
        }

        bool MayGiveUpAny(DroneRecord holder) =>
            !holder.IsInContact(now)
            || holder.IsReviewDue
            || holder.CapClaims.Any(claim => claim.LeaseNumber < holder.LeaseNumber);

        return [.. Holders(mission).Where(MayGiveUpAny)];
    }

    private static IEnumerable<DroneRecord> Holders(MissionRecord mission) =>
        mission.Drones.Where(drone => !drone.IsLost && drone.CapClaims.Count > 0);

    private static LedgerKey KeyOf(CapClaim claim) => new(claim.Epoch, claim.PackageId);

    private static bool Release(DroneRecord drone, Func<CapClaim, bool> isFree)
    {
        var free = drone.CapClaims.Where(isFree).ToList();
        free.ForEach(claim => drone.CapClaims.Remove(claim));
        return free.Count > 0;
    }

    private static void ReviewThoseShort(MissionRecord mission)
    {
        foreach (var drone in mission.Drones.Where(drone => drone.Workload?.ShortOfCapEpoch > 0))
        {
            drone.ReviewLease();
        }
    }
}
