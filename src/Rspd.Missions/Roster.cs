using Grpc.Core;
using Rspd.Messages;
using Rspd.V1;

namespace Rspd.Missions;

/// <summary>Which drone has which part in a mission, and the state that follows from that.</summary>
public static class Roster
{
    private const int MaxDrones = 200;

    public static bool IsFinal(this Mission mission) => mission.State is MissionState.Completed or MissionState.Cancelled;

    public static int AirframesLeft(this Mission mission) => mission.AirframeCount - mission.LossCount;

    public static Drone? FindDrone(this Mission mission, string droneId) =>
        mission.Drones.FirstOrDefault(drone => drone.Id == droneId);

    public static Drone Drone(this Mission mission, string droneId) =>
        mission.FindDrone(droneId)
        ?? throw Refusal.Of(StatusCode.NotFound, $"No drone \"{droneId}\" has connected to mission \"{mission.Id}\".");

    public static IEnumerable<Drone> ActiveDrones(this Mission mission) =>
        mission.Drones.Where(drone => drone.Role == DroneRole.Active);

    public static bool IsLost(this Drone drone) => drone.Role is DroneRole.Lost or DroneRole.ReportedLost;

    /// <summary>The highest sequence stored of the drone's current journal.</summary>
    public static long Stored(this Drone drone) => drone.JournalSequences.GetValueOrDefault(drone.JournalId);

    /// <summary>Whether the drone is on the line, and all that it had to tell when it connected is stored.</summary>
    public static bool IsInSync(this Drone drone, DateTimeOffset now) =>
        drone.Contact == Contact.InContact && drone.WasHeardLately(now) && drone.Stored() >= drone.BacklogSequence;

    /// <summary>Whether fewer drones are active than could fly.</summary>
    public static bool IsShort(this Mission mission) =>
        mission.ActiveDrones().Count() < Math.Min(mission.DroneCount, mission.AirframesLeft());

    /// <summary>
    /// The lost drone whose place comes free first, with the last epoch that was its own, if any place is free.
    /// </summary>
    public static (Drone Drone, long LastEpoch)? Vacancy(this Mission mission) =>
        mission
            .Drones.Where(drone => drone.IsLost() && !drone.HasLastEpoch)
            .Select(drone =>
                ((Drone, long LastEpoch)?)
                    (drone, mission.DroneCount > 1 ? drone.LossEpoch : Math.Max(drone.LossEpoch, drone.Place.Epoch))
            )
            .MinBy(vacancy => vacancy?.LastEpoch);

    /// <summary>The drone of that id, which is added as a spare if it is new.</summary>
    public static Drone Enrol(this Mission mission, string droneId)
    {
        if (mission.FindDrone(droneId) is { } known)
        {
            return known;
        }

        if (mission.Drones.Count >= MaxDrones)
        {
            throw Refusal.Of(
                StatusCode.FailedPrecondition,
                $"Mission \"{mission.Id}\" has the most drones allowed, {MaxDrones}."
            );
        }

        mission.Drones.Add(
            new Drone
            {
                Id = droneId,
                Role = DroneRole.Spare,
                Place = new Place(),
            }
        );
        return mission.Drones[^1];
    }

    /// <summary>
    /// Makes spares active while there is room, each from an epoch that neither it nor the drone it replaces has begun.
    /// </summary>
    public static void Promote(Draft draft)
    {
        var mission = draft.Mission;

        // A reinstated drone may still be flying the lease of its former life, until it confirms a newer one.
        bool IsReady(Drone drone) =>
            drone is { Role: DroneRole.Spare, Place.Trip: null }
            && drone.IsInSync(draft.Now)
            && (drone.FirstEpoch == 0 || drone.ConfirmedLeaseNumber == drone.LeaseNumber);

        foreach (var spare in mission.Drones.Where(IsReady))
        {
            var vacancy = mission.Vacancy();
            var spent = Math.Max(Math.Max(mission.ClosedEpoch, spare.Place.Epoch), vacancy?.LastEpoch ?? 0);
            if (mission.IsFinal() || !mission.IsShort() || spent == long.MaxValue)
            {
                return;
            }

            (spare.Role, spare.FirstEpoch) = (DroneRole.Active, spent + 1);
            spare.ClearLastEpoch();
            if (vacancy is var (predecessor, lastEpoch))
            {
                predecessor.LastEpoch = lastEpoch;
                draft.LogAction(
                    new Event
                    {
                        DroneId = spare.Id,
                        Epoch = spare.FirstEpoch,
                        TookOver = new(),
                    }
                );
            }
        }
    }

    /// <summary>Charges a loss, unless it has been charged already.</summary>
    public static void Lose(Mission mission, Drone drone, DroneRole role, long epoch, Revision revision)
    {
        if (drone.Role is DroneRole.Active or DroneRole.Spare)
        {
            drone.LossCharge = revision.Discounted(revision.Instance.LossCost, epoch);
            mission.Reward -= drone.LossCharge;
            mission.LossCount++;
            drone.LeaseNumber++;
        }

        // Its later epochs go to the others, so a report is not moved by a failure that comes to light afterwards.
        (drone.LossEpoch, drone.Role, drone.DueTime) = (
            drone.IsLost() && mission.DroneCount > 1 ? drone.LossEpoch : epoch,
            role,
            null
        );
    }

    /// <summary>Sets the state from the rest of the mission. Completion is <see cref="Progress"/>'s to decide.</summary>
    public static void Restate(this Mission mission) =>
        mission.State = mission switch
        {
            _ when mission.IsFinal() => mission.State,
            _ when mission.AirframesLeft() <= 0 => MissionState.Lost,
            { Held: true } => MissionState.Held,

            // With no clock to pace them, the first drones of a fleet would be done before the last was switched on.
            { Schedule: null, Epoch: 0, LossCount: 0 } when mission.IsShort() => MissionState.Waiting,
            _ => mission.ActiveDrones().Any() ? MissionState.Running : MissionState.Waiting,
        };
}
