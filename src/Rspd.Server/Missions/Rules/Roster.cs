using Grpc.Core;
using Rspd.V1;

namespace Rspd.Server.Missions;

/// <summary>Which drone has which part in a mission, and the state that follows from that.</summary>
internal static class Roster
{
    private const int MaxDrones = 200;

    public static bool IsFinal(this Mission mission) => mission.State is MissionState.Completed or MissionState.Cancelled;

    public static int AirframesLeft(this Mission mission) => mission.AirframeCount - mission.LossCount;

    public static Drone? FindDrone(this Mission mission, string droneId) => mission.Drones.FirstOrDefault(drone => drone.Id == droneId);

    public static Drone Drone(this Mission mission, string droneId) =>
        mission.FindDrone(droneId) ?? throw Refusal.Of(StatusCode.NotFound, $"No drone \"{droneId}\" has connected to mission \"{mission.Id}\".");

    public static Drone? ActiveDrone(this Mission mission) => mission.Drones.FirstOrDefault(drone => drone.Role == DroneRole.Active);

    /// <summary>The epochs that a drone has begun, or was lost in before another took over.</summary>
    public static long EpochsSpent(this Mission mission) => mission.Drones.Where(drone => !drone.HasLastEpoch).Select(drone => drone.LossEpoch).Append(mission.Epoch).Max();

    /// <summary>The drone of that id, which is added as a spare if it is new.</summary>
    public static Drone Enrol(this Mission mission, string droneId)
    {
        if (mission.FindDrone(droneId) is { } known)
        {
            return known;
        }

        if (mission.Drones.Count >= MaxDrones)
        {
            throw Refusal.Of(StatusCode.ResourceExhausted, $"Mission \"{mission.Id}\" has the most drones allowed, {MaxDrones}.");
        }

        mission.Drones.Add(new Drone { Id = droneId, Role = DroneRole.Spare, Place = new Place() });
        return mission.Drones[^1];
    }

    /// <summary>Makes a spare active if there is room, from an epoch that neither it nor any other drone has begun.</summary>
    public static void Promote(Draft draft, Drone drone)
    {
        var mission = draft.Mission;
        var begun = Math.Max(mission.EpochsSpent(), drone.Place.Epoch);
        if (drone.Role != DroneRole.Spare || mission.IsFinal() || mission.AirframesLeft() <= 0 || mission.ActiveDrone() is not null || begun == long.MaxValue)
        {
            return;
        }

        var predecessors = mission.Drones.Where(other => other.FirstEpoch > 0).ToList();
        foreach (var other in predecessors.Where(other => !other.HasLastEpoch))
        {
            other.LastEpoch = begun;
        }

        (drone.Role, drone.FirstEpoch) = (DroneRole.Active, begun + 1);
        drone.ClearLastEpoch();
        if (predecessors.Count > 0)
        {
            draft.LogAction(new Event { DroneId = drone.Id, Epoch = drone.FirstEpoch, TookOver = new() });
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
        }

        (drone.Role, drone.DueTime, drone.LossEpoch) = (role, null, epoch);
    }

    /// <summary>Sets the state from the rest of the mission. Completion is <see cref="Leases"/>' to decide.</summary>
    public static void Restate(this Mission mission) => mission.State = mission switch
    {
        _ when mission.IsFinal() => mission.State,
        _ when mission.AirframesLeft() <= 0 => MissionState.Lost,
        { Held: true } => MissionState.Held,
        _ => mission.ActiveDrone() is null ? MissionState.Waiting : MissionState.Running,
    };
}
