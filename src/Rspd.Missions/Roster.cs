using Google.Protobuf.WellKnownTypes;
using Rspd.Messages;
using Rspd.V1;

namespace Rspd.Missions;

/// <summary>The seat of a lost drone, which a spare may take after the last epoch that was the lost drone's own.</summary>
internal sealed record Vacancy(Drone Drone, long LastEpoch);

/// <summary>Which drone has which part in a mission, and the state that follows from that.</summary>
public static class Roster
{
    private const int MaxDrones = 200;

    public static bool IsFinal(this Mission mission) => mission.State is MissionState.Completed or MissionState.Cancelled;

    public static int AirframesLeft(this Mission mission) => mission.AirframeCount - mission.LossCount;

    public static Drone? FindDrone(this Mission mission, string droneId) =>
        mission.Drones.FirstOrDefault(drone => drone.Id == droneId);

    public static IEnumerable<Drone> ActiveDrones(this Mission mission) =>
        mission.Drones.Where(drone => drone.Role == DroneRole.Active);

    public static bool IsLost(this Drone drone) => drone.Role is DroneRole.Lost or DroneRole.ReportedLost;

    /// <summary>The highest sequence stored of the drone's current journal.</summary>
    public static long StoredSequence(this Drone drone) => drone.JournalSequences.GetValueOrDefault(drone.JournalId);

    /// <summary>Whether the drone is on the line, and all that it had to tell when it connected is stored.</summary>
    public static bool IsInSync(this Drone drone, DateTimeOffset now) =>
        drone.Contact == Contact.InContact && drone.WasHeardLately(now) && drone.StoredSequence() >= drone.BacklogSequence;

    /// <summary>Whether fewer drones are active than could fly.</summary>
    public static bool IsShort(this Mission mission) =>
        mission.ActiveDrones().Count() < Math.Min(mission.DroneCount, mission.AirframesLeft());

    /// <summary>Registers a stream as its drone's only one. A drone that is new to the mission joins as a spare.</summary>
    public static Refusal? Connect(Draft draft, Hello hello)
    {
        var mission = draft.Mission;
        if (hello.MissionUid.Length > 0 && hello.MissionUid != mission.Uid)
        {
            return Refusal.NotAllowed(
                $"The drone's journal is for another mission that was also called \"{hello.MissionId}\". Use a new state folder."
            );
        }

        if (mission.FindDrone(hello.DroneId) is not { } drone)
        {
            if (mission.Drones.Count >= MaxDrones)
            {
                return Refusal.NotAllowed($"Mission \"{mission.Id}\" has the most drones allowed, {MaxDrones}.");
            }

            drone = new Drone
            {
                Id = hello.DroneId,
                Role = DroneRole.Spare,
                Place = new Place(),
            };
            mission.Drones.Add(drone);
        }

        drone.JournalId = hello.JournalId;
        drone.Contact = Contact.InContact;
        drone.LastContactTime = Timestamp.FromDateTimeOffset(draft.Now);
        drone.HeartbeatSeconds = Math.Max(1, hello.HeartbeatSeconds);
        drone.BacklogSequence = hello.LastSequence;
        drone.StreamCount++;
        return null;
    }

    /// <summary>Refuses the stream that began with this hello and got this number, unless it is still its drone's latest.</summary>
    public static Refusal? RefuseIfReplaced(Mission mission, Hello hello, long streamNumber)
    {
        if (mission.FindDrone(hello.DroneId) is not { } drone)
        {
            return Refusal.NoSuchDrone(mission.Id, hello.DroneId);
        }

        if (drone.StreamCount == streamNumber)
        {
            return null;
        }

        return drone.JournalId == hello.JournalId
            ? new Refusal(RefusalKind.Stale, "A newer stream of this drone has replaced this one.")
            : new Refusal(RefusalKind.Taken, $"Another device has connected as drone \"{drone.Id}\". Give each its own id.");
    }

    /// <summary>The seat that comes free first, if any is free.</summary>
    internal static Vacancy? FirstVacancy(this Mission mission)
    {
        long LastOwnEpoch(Drone drone) => mission.DroneCount > 1 ? drone.LossEpoch : Math.Max(drone.LossEpoch, drone.Place.Epoch);

        return mission
            .Drones.Where(drone => drone.IsLost() && !drone.HasLastEpoch)
            .Select(drone => new Vacancy(drone, LastOwnEpoch(drone)))
            .MinBy(vacancy => vacancy.LastEpoch);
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
            var vacancy = mission.FirstVacancy();
            var spent = Math.Max(Math.Max(mission.ClosedEpoch, spare.Place.Epoch), vacancy?.LastEpoch ?? 0);
            if (mission.IsFinal() || !mission.IsShort() || spent == long.MaxValue)
            {
                return;
            }

            spare.Role = DroneRole.Active;
            spare.FirstEpoch = spent + 1;
            spare.ClearLastEpoch();
            if (vacancy is not null)
            {
                vacancy.Drone.LastEpoch = vacancy.LastEpoch;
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
        var keepsReportedEpoch = drone.IsLost() && mission.DroneCount > 1;
        if (!keepsReportedEpoch)
        {
            drone.LossEpoch = epoch;
        }

        drone.Role = role;
        drone.DueTime = null;
    }

    /// <summary>Sets the state from the rest of the mission. Completion is <see cref="Progress"/>'s to decide.</summary>
    public static void UpdateState(this Mission mission) =>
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
