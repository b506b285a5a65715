using Rspd.Messages;
using Rspd.Missions.Caps;
using Rspd.Missions.Stored;
using Rspd.V1;

namespace Rspd.Missions;

/// <summary>Says what keeps a mission from going on, and what to do about it.</summary>
internal static class WaitingReason
{
    private const int MaxDronesNamed = 5;

    // A drone that has trips to fly, and nothing to wait for, leaves sooner than this.
    private static readonly TimeSpan MaxTimeAtDepot = TimeSpan.FromSeconds(15);

    /// <summary>Empty if the mission has ended, or goes on by itself.</summary>
    public static string Of(MissionRecord mission, DateTimeOffset now) =>
        mission.State switch
        {
            MissionState.Completed or MissionState.Cancelled => "",
            MissionState.Lost =>
                "Every airframe is lost. Reinstate a drone that was reported lost, or raise the number of spares with an update. "
                    + "Then start again the client of each drone that has stopped.",
            MissionState.Held when mission.HoldReason.Length > 0 => AfterARestore(mission),
            MissionState.Held when mission.CanFly && mission.HasLossEndedCap() => MissionCap.Choices(mission),
            MissionState.Held when mission.IdleReason.Length > 0 =>
                $"{mission.IdleReason} It is held so that it does not end. Mend that with an update and then resume it, or cancel it.",
            MissionState.Held => "It is on hold until a dispatcher resumes it.",
            _ when Progress.HasNothingLeft(mission) => AtTheEnd(mission, now),
            MissionState.Waiting => ForADrone(mission, now),
            _ => WhileRunning(mission, now),
        };

    /// <summary>A drone's client takes nothing up twice, so reinstating it cannot undo its refusals.</summary>
    public static string RefusedForGood(long lastEpoch) =>
        $"It will not go back to what it refused, up to epoch {lastEpoch}. To have that flown, mend it and start it under another id.";

    private static string AfterARestore(MissionRecord mission)
    {
        var ahead = mission.Drones.Where(drone => drone.Recovery.HasLostEvents).ToList();
        return ahead.Count == 0
            ? mission.HoldReason
            : $"{mission.HoldReason} The flights of {Named(ahead)} since the copy are lost, and any other drone may repeat them.";
    }

    private static string AtTheEnd(MissionRecord mission, DateTimeOffset now)
    {
        var away = Progress.UnaccountedDrones(mission, now).ToList();
        return away.Count == 0
            ? ""
            : $"Nothing is left to fly, and it waits for {Named(away)} to report from the depot. If a drone is gone, report its loss.";
    }

    private static string ForADrone(MissionRecord mission, DateTimeOffset now)
    {
        List<string> sentences = [.. RouteCapability.Warnings(mission)];
        var stoodDown = mission.Drones.Where(drone => drone.Role == DroneRole.StoodDown).ToList();
        foreach (var drone in stoodDown.Take(MaxDronesNamed))
        {
            sentences.Add($"Drone {drone.Id} is stood down ({drone.StandDownReason}).");
            if (Seating.RefusedUntil(mission, drone) is { } epoch)
            {
                sentences.Add(RefusedForGood(epoch));
            }
        }

        var keeping = mission.Drones.Where(drone => Seating.KeepsSeat(mission, drone)).ToList();
        var spares = mission
            .Drones.Where(drone => drone.Role == DroneRole.Spare && !RouteCapability.IsLacking(mission, drone))
            .ToList();
        if (keeping.Count > 0)
        {
            sentences.Add($"It waits for {Named(keeping)} to give up the lease from the depot.");
            if (keeping.Exists(drone => !drone.IsInContact(now)))
            {
                sentences.Add("If a drone is gone, report its loss.");
            }
        }
        else if (spares.Exists(spare => !spare.IsSeenAtDepot(now) || spare.MayBeFlying))
        {
            sentences.Add(
                $"It waits for a spare to report from the depot: {Named(spares)}. If its client has stopped, start it again."
            );
        }
        else
        {
            sentences.Add(ForNewDrones(mission, hasStoodDown: stoodDown.Count > 0));
        }

        return string.Join(' ', sentences);
    }

    private static string ForNewDrones(MissionRecord mission, bool hasStoodDown)
    {
        var needed = mission is { Schedule: null, Epoch: 0, LossCount: 0 } ? mission.SeatCount - mission.ActiveDrones.Count() : 1;
        var drones = Words.Counted(needed, mission.Drones.Count == 0 ? "drone" : "more drone");
        var otherWay = hasStoodDown ? ", or for a dispatcher to reinstate one" : "";
        var absent = mission.Roster.Where(id => mission.FindDrone(id) is null).ToList();
        var roster = mission.Roster.Count switch
        {
            0 => "",
            _ when absent.Count == 0 => " Every drone on the roster has joined, so add to it first.",
            _ => $" The roster allows {Listed(absent)}.",
        };
        return $"It waits for {drones} to connect{otherWay}.{roster}";
    }

    private static string WhileRunning(MissionRecord mission, DateTimeOffset now)
    {
        var active = mission.ActiveDrones.ToList();
        if (active.Find(drone => drone.StrayEpoch > 0) is { } stray)
        {
            return $"Drone {stray.Id} reported epoch {stray.StrayEpoch}, which it was not given, and may skip its own trips. "
                + "Stand it down, or start it again with a new state folder.";
        }

        if (active.Find(drone => !drone.IsPlaceKnown && drone.IsInContact(now)) is { } ahead)
        {
            return $"Events of drone {ahead.Id} are lost, and its next trip will show where it is. "
                + "If it stays at the depot, it has flown all that it is offered: cancel the mission, or stand it down for a spare to fly those epochs again.";
        }

        // While any drone in contact flies its trips, the mission goes on.
        var present = active.FindAll(drone => drone.IsInContact(now));
        var busy = present.FindAll(drone => drone is not { Workload.HasOpenTrips: false, Place.Trip: null });
        if (busy.Count > 0)
        {
            return busy.TrueForAll(drone => IsStalled(mission, drone, now)) ? ForAStalledDrone(busy[0]) : "";
        }

        if (CapClaims.Awaited(mission, now) is [_, ..] awaited)
        {
            return $"It waits for {Named(awaited)} to fly or give up trips that may take what is left of the cap. If a drone is gone, report its loss.";
        }

        var holderIds = present.SelectMany(drone => drone.Workload.OpenHolderIds).ToHashSet();
        var holders = mission.Drones.Where(drone => holderIds.Contains(drone.Id)).ToList();
        if (holders.Count > 0)
        {
            return $"It waits for {Named(holders)} to fly or give up trips of epoch {mission.OpenEpoch}. If a drone is gone, report its loss.";
        }

        var silent = active.FindAll(drone => !drone.IsInContact(now));
        return silent.Count == 0 ? "" : $"It waits to hear from {Named(silent)}. If a drone is gone, report its loss.";
    }

    private static bool IsStalled(MissionRecord mission, DroneRecord drone, DateTimeOffset now)
    {
        if (drone.Place.Trip is { } trip)
        {
            return trip.DueTime.ToDateTimeOffset() < now;
        }

        var longAgo = now - MaxTimeAtDepot;
        var hasEpochStarted = mission.Schedule is null || mission.Schedule.EpochAt(longAgo) >= mission.OpenEpoch;
        return drone is { Workload.HasOpenTrips: true, LastStepTime: { } lastStep }
            && lastStep.ToDateTimeOffset() < longAgo
            && hasEpochStarted;
    }

    private static string ForAStalledDrone(DroneRecord drone) =>
        drone switch
        {
            { Place.Trip: { } trip } =>
                $"It waits for drone {drone.Id}, which is overdue on its trip to {trip.Terms.Package.Id}. "
                    + "If it is gone, report its loss. If it is at the depot, start it again with a new state folder.",
            { Telemetry.Status: { Length: > 0 } status } => $"It waits for drone {drone.Id} to take off, which says: {status}.",
            _ =>
                $"It waits for drone {drone.Id} to take off, which has trips and gives no reason. If it stays down, stand it down.",
        };

    private static string Named(List<DroneRecord> drones)
    {
        var noun = drones.Count == 1 ? "drone" : "drones";
        return $"{noun} {Listed(drones.ConvertAll(drone => drone.Id))}";
    }

    private static string Listed(List<string> ids) => Words.Listed(ids.Take(MaxDronesNamed), ids.Count);
}
