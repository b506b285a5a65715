using Google.Protobuf.WellKnownTypes;
using Rspd.Missions.Caps;
using Rspd.Missions.Stored;
using Rspd.V1;

namespace Rspd.Missions;

/// <summary>One of a drone's streams. Only its latest is served.</summary>
/// <param name="DroneId">The drone.</param>
/// <param name="JournalId">The journal that its hello named.</param>
/// <param name="Number">How many streams the drone had opened, with this one.</param>
public sealed record DroneLink(string DroneId, string JournalId, long Number);

/// <summary>What a drone's stream does to a mission by opening, being heard on, and closing.</summary>
public static class Contacts
{
    internal const int MaxDrones = 200;

    /// <summary>Registers a stream as its drone's only one. A drone that is new to the mission joins as a spare.</summary>
    public static Refusal? Connect(Draft draft, Hello hello)
    {
        var mission = draft.Mission;
        if (!mission.Exists)
        {
            return Refusal.NoSuchMission(mission.Id);
        }

        if (hello.MissionUid.Length > 0 && hello.MissionUid != mission.Uid)
        {
            return Refusal.NotAllowed(
                $"The drone's journal is for another mission that was also called \"{hello.MissionId}\". Use a new state folder."
            );
        }

        if (mission.FindDrone(hello.DroneId) is not { } drone)
        {
            if (RefuseToJoin(mission, hello.DroneId) is { } refusal)
            {
                return refusal;
            }

            drone = Join(draft, hello.DroneId);
            if (hello.MissionUid.Length > 0)
            {
                Restores.Readmit(draft, drone);
            }
        }

        if (drone.JournalId != hello.JournalId)
        {
            // A new journal takes its place from the server.
            CapClaims.ChargeUnheard(draft, drone);
            drone.SwitchJournal(hello.JournalId);
            drone.StrayEpoch = 0;
            drone.Recovery.WrittenOffSequence = 0;
            drone.Recovery.LostEventCount = 0;
        }

        drone.IsConnected = true;
        drone.LastContactTime = Timestamp.FromDateTimeOffset(draft.Now);
        drone.HeartbeatSeconds = Math.Max(1, hello.HeartbeatSeconds);
        drone.FliesRoutes = hello.Capabilities.Contains(Capability.Routes);
        drone.BacklogSequence = hello.LastSequence;
        drone.StreamCount++;
        drone.ReviewLease();
        Progress.Settle(draft);
        return null;
    }

    /// <summary>Refuses a stream that is no longer its drone's latest.</summary>
    public static Refusal? RefuseIfReplaced(MissionRecord mission, DroneLink link)
    {
        if (!mission.Exists)
        {
            return Refusal.NoSuchMission(mission.Id);
        }

        if (mission.FindDrone(link.DroneId) is not { } drone)
        {
            return Refusal.NoSuchDrone(mission.Id, link.DroneId);
        }

        if (drone.JournalId != link.JournalId)
        {
            return new Refusal(RefusalKind.Taken, $"Another device has connected as drone \"{drone.Id}\". Give each its own id.");
        }

        return drone.StreamCount == link.Number
            ? null
            : new Refusal(RefusalKind.Stale, "A newer stream of this drone has replaced this one.");
    }

    /// <summary>Notes when a drone was last heard on a stream, unless a newer one has taken over.</summary>
    public static void Hear(Draft draft, DroneLink link, DateTimeOffset heardAt, Telemetry? telemetry)
    {
        if (DroneOf(draft.Mission, link) is { } drone)
        {
            drone.LastContactTime = Timestamp.FromDateTimeOffset(heardAt);
            drone.Telemetry = telemetry;
        }
    }

    /// <summary>Marks the drone out of contact, unless a newer stream has taken over.</summary>
    public static void Disconnect(Draft draft, DroneLink link) => DroneOf(draft.Mission, link)?.IsConnected = false;

    internal static DroneRecord Join(Draft draft, string droneId)
    {
        var drone = new DroneRecord
        {
            Id = droneId,
            Role = DroneRole.Spare,
            Place = new Whereabouts(),
            Recovery = new Recovery(),
            LastContactTime = Timestamp.FromDateTimeOffset(draft.Now),
        };
        draft.Mission.Drones.Add(drone);
        return drone;
    }

    private static DroneRecord? DroneOf(MissionRecord mission, DroneLink link)
    {
        var drone = mission.FindDrone(link.DroneId);
        return drone?.StreamCount == link.Number ? drone : null;
    }

    private static Refusal? RefuseToJoin(MissionRecord mission, string droneId)
    {
        if (mission.Roster.Count > 0 && !mission.Roster.Contains(droneId))
        {
            return Refusal.NotAllowed(
                $"Drone \"{droneId}\" is not on the roster of mission \"{mission.Id}\". A dispatcher can add it with 'rspd mission roster'."
            );
        }

        return mission.Drones.Count < MaxDrones
            ? null
            : Refusal.NotAllowed($"Mission \"{mission.Id}\" has the most drones allowed, {MaxDrones}.");
    }
}
