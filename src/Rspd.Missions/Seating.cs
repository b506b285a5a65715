using Rspd.Missions.Stored;
using Rspd.V1;
using Kind = Rspd.V1.Event.KindOneofCase;

namespace Rspd.Missions;

/// <summary>
/// Which drones fly. A seat decides only which of the plan's lists a drone is offered: what it may fly, and what counts,
/// is the <see cref="Ledger"/>'s to say.
/// </summary>
internal static class Seating
{
    /// <summary>A seat that a spare may take once an epoch is over.</summary>
    public sealed record Vacancy(int Seat, long AfterEpoch);

    /// <summary>
    /// The drones that share an epoch's lists, in the lists' order. A loss changes nobody's list within its own epoch.
    /// </summary>
    public static List<DroneRecord> Crew(MissionRecord mission, long epoch)
    {
        var active = mission.ActiveDrones.Where(drone => drone.FirstEpoch <= epoch).ToList();
        var lost = mission
            .Drones.Where(drone => drone.IsLost && drone.HasHadSeat && drone.FirstEpoch <= epoch && epoch <= drone.LastEpoch)
            .Take(mission.Terms.DroneCount - active.Count);
        return [.. active.Concat(lost).OrderBy(drone => drone.Seat)];
    }

    /// <summary>The seats that are free, the one that comes free soonest first.</summary>
    public static List<Vacancy> Vacancies(MissionRecord mission)
    {
        var occupants = mission.Drones.Where(drone => drone.Role == DroneRole.Active || KeepsSeat(mission, drone)).ToList();
        if (occupants.Count >= mission.SeatCount)
        {
            return [];
        }

        var lost = mission
            .Drones.Where(drone => drone.IsLost && drone.HasHadSeat)
            .ToLookup(drone => drone.Seat, drone => drone.LastEpoch);
        var vacancies = Enumerable
            .Range(0, mission.Terms.DroneCount)
            .Except(occupants.Select(drone => drone.Seat))
            .Select(seat => new Vacancy(seat, lost[seat].Append(mission.ClosedEpoch).Max()));
        return [.. vacancies.OrderBy(vacancy => vacancy.AfterEpoch).Take(mission.SeatCount - occupants.Count)];
    }

    /// <summary>
    /// Whether a drone that is stood down, or that does not fly the mission's routes, has yet to give up a lease of epochs that
    /// are not over.
    /// </summary>
    public static bool KeepsSeat(MissionRecord mission, DroneRecord drone)
    {
        var isUnseatedForRoutes = drone.Role == DroneRole.Spare && RouteCapability.IsLacking(mission, drone);
        var isLeaving = drone.Role == DroneRole.StoodDown || isUnseatedForRoutes;
        return isLeaving && drone.MayBeFlying && drone.LastLeasedEpoch > mission.ClosedEpoch;
    }

    /// <summary>The drone's epoch, if it has refused the whole of its list there and that epoch is not over.</summary>
    public static long? RefusedUntil(MissionRecord mission, DroneRecord drone) =>
        drone.Place.HasRefusedList && drone.Place.Epoch > mission.ClosedEpoch ? drone.Place.Epoch : null;

    /// <summary>Makes as many drones active as the fleet has room for: no more, and no fewer while spares are ready.</summary>
    public static void Fill(Draft draft)
    {
        var mission = draft.Mission;
        UnseatForRoutes(mission);
        ShedSurplus(mission, draft.Now);

        // A drone that was active before may still be flying that lease, until it confirms a newer one.
        var ready = mission
            .Drones.Where(drone => drone.Role == DroneRole.Spare && drone.IsSeenAtDepot(draft.Now) && !drone.MayBeFlying)
            .Where(drone => !RouteCapability.IsLacking(mission, drone))
            .ToList();
        if (ready.Count == 0)
        {
            return;
        }

        foreach (var (spare, vacancy) in ready.Zip(Vacancies(mission).Where(vacancy => vacancy.AfterEpoch < mission.LastEpoch)))
        {
            var hadOccupant = mission.Drones.Any(other => other != spare && other.HasHadSeat && other.Seat == vacancy.Seat);
            spare.Role = DroneRole.Active;
            spare.Seat = vacancy.Seat;
            spare.FirstEpoch = vacancy.AfterEpoch + 1;
            mission.ReviewAllLeases();
            if (hadOccupant)
            {
                draft.LogChange(Kind.TookOver, new MissionChange(), spare.Id, spare.FirstEpoch);
            }
        }
    }

    /// <summary>Charges a loss and ends the drone's seat, unless a report has done both already.</summary>
    public static void Lose(MissionRecord mission, DroneRecord drone, DroneRole role, long epoch, double charge)
    {
        if (!drone.IsLost)
        {
            drone.IsLossOutsideFleet = drone.Role != DroneRole.Active && mission.AirframesLeft <= mission.ActiveDrones.Count();
            drone.LossRevision = mission.Terms.Revision;
            drone.LossCharge = charge;
            mission.Reward -= charge;

            // It cannot have flown beyond its leases, whatever epoch a report names.
            var reach = Math.Max(drone.LastLeasedEpoch, drone.Recovery.UnrecordedUntilEpoch);
            drone.LastEpoch = Math.Max(drone.Place.Epoch, Math.Min(epoch, reach));
        }

        drone.Role = role;
        drone.LossEpoch = epoch;
        mission.ReviewAllLeases();
    }

    public static void StandDown(Draft draft, DroneRecord drone, MissionChange change)
    {
        if (drone.Role == DroneRole.Active)
        {
            drone.LastEpoch = drone.Place.Epoch;
        }

        drone.Role = DroneRole.StoodDown;
        drone.StandDownReason = change.Note.Length > 0 ? change.Note : "no reason was given";
        draft.Mission.ReviewAllLeases();
        draft.LogChange(Kind.StoodDown, change, drone.Id);
    }

    /// <summary>
    /// Undoes a report or a stand-down, and only the report if there were both. The drone has its seat back if that is still
    /// free, and otherwise is a spare.
    /// </summary>
    public static void Reinstate(MissionRecord mission, DroneRecord drone)
    {
        Refund(mission, drone);
        if (drone.IsLost && drone.StandDownReason.Length > 0)
        {
            drone.Role = DroneRole.StoodDown;
            return;
        }

        // The rest of a fleet has shared out a lost drone's later epochs, so it starts afresh.
        var mayCarryOn = drone.HasHadSeat && (drone.Role == DroneRole.StoodDown || mission.Terms.DroneCount == 1);
        drone.StandDownReason = "";
        drone.Role = DroneRole.Spare;
        if (mayCarryOn && Vacancies(mission).Contains(new Vacancy(drone.Seat, mission.ClosedEpoch)))
        {
            drone.Role = DroneRole.Active;
        }
    }

    private static void Refund(MissionRecord mission, DroneRecord drone)
    {
        // An update since the report has taken the charge into what is expected.
        if (drone.LossRevision < mission.Terms.Revision)
        {
            mission.ExpectedReward += drone.LossCharge;
        }

        mission.Reward += drone.LossCharge;
        drone.LossCharge = 0;
        drone.ClearHazardBeforeNewCap();
        drone.LossEpoch = 0;
    }

    /// <summary>A seated drone with no trips would seem to have finished, and its epochs would close unflown.</summary>
    private static void UnseatForRoutes(MissionRecord mission)
    {
        foreach (var drone in mission.ActiveDrones.Where(drone => RouteCapability.IsLacking(mission, drone)))
        {
            drone.Role = DroneRole.Spare;
            drone.LastEpoch = drone.Place.Epoch;
            mission.ReviewAllLeases();
        }
    }

    /// <summary>When the fleet has shrunk, the drones that are silent, and then those in the last seats, become spares.</summary>
    private static void ShedSurplus(MissionRecord mission, DateTimeOffset now)
    {
        var seatCount = Math.Max(0, mission.SeatCount);
        if (mission.ActiveDrones.Count() <= seatCount && mission.ActiveDrones.All(drone => drone.Seat < mission.Terms.DroneCount))
        {
            return;
        }

        var active = mission.ActiveDrones.OrderByDescending(drone => drone.IsInContact(now)).ThenBy(drone => drone.Seat).ToList();
        foreach (var surplus in active.Skip(seatCount))
        {
            surplus.Role = DroneRole.Spare;
            surplus.LastEpoch = surplus.Place.Epoch;
        }

        var kept = active.Take(seatCount).ToList();
        var freeSeats = Enumerable.Range(0, mission.Terms.DroneCount).Except(kept.Select(drone => drone.Seat)).ToList();
        foreach (var (drone, seat) in kept.FindAll(drone => drone.Seat >= mission.Terms.DroneCount).Zip(freeSeats))
        {
            drone.Seat = seat;
        }

        mission.ReviewAllLeases();
    }
}
