using Rspd.Api;
using Rspd.Messages;
using Rspd.Missions.Caps;
using Rspd.Missions.Orders;
using Rspd.V1;
using Kind = Rspd.V1.Event.KindOneofCase;

namespace Rspd.Missions;

/// <summary>What a dispatcher's request about one drone does. Each rule returns its refusal, or null if it applied.</summary>
public static class DroneActions
{
    /// <summary>Declares a drone lost in an epoch, where 0 stands for the last that it was heard in.</summary>
    public static Refusal? ReportLoss(Draft draft, string droneId, long epoch, MissionChange change)
    {
        var mission = draft.Mission;
        if (mission.FindDrone(droneId) is not { } drone)
        {
            return Refusal.NoSuchDrone(mission.Id, droneId);
        }

        // After a restore, a drone that the copy knows only as a spare may have orders.
        if (drone.IsLost || !(drone.HasHadSeat || drone.MayBeFlying || mission.HasOrdersLeasedTo(drone)))
        {
            return Refusal.NotAllowed($"Drone \"{drone.Id}\" is not active: its role is {drone.Role.InWords()}.");
        }

        var heardIn = Math.Max(drone.Place.Epoch, drone.FirstEpoch - 1);
        var lossEpoch = epoch == 0 ? heardIn : epoch;

        // Its lease may reach beyond a horizon that an update has shortened, but it flies no epoch before its time.
        var latest = Math.Max(mission.LastEpoch, drone.LastLeasedEpoch);
        if (mission.Schedule is not null)
        {
            latest = Math.Min(latest, mission.Schedule.EpochAt(draft.Now));
        }

        var check = new RequestCheck().Range("epoch", lossEpoch, heardIn, Math.Max(heardIn, latest));
        if (Refusal.From(check) is { } invalid)
        {
            return invalid;
        }

        OrderFlights.NoteLossReport(mission, drone, draft.Now);
        Seating.Lose(mission, drone, DroneRole.ReportedLost, lossEpoch, mission.LossCostIn(lossEpoch));
        draft.LogChange(Kind.LossReported, change, drone.Id, lossEpoch);
        return null;
    }

    public static Refusal? StandDown(Draft draft, string droneId, MissionChange change)
    {
        var mission = draft.Mission;
        if (DispatcherActions.RefuseIfFinal(mission) is { } ended)
        {
            return ended;
        }

        if (mission.FindDrone(droneId) is not { } drone)
        {
            return Refusal.NoSuchDrone(mission.Id, droneId);
        }

        if (drone.Role == DroneRole.StoodDown)
        {
            return Refusal.NotAllowed($"Drone \"{drone.Id}\" is already stood down.");
        }

        if (drone.IsLost)
        {
            return Refusal.NotAllowed($"Drone \"{drone.Id}\" cannot be stood down: its role is {drone.Role.InWords()}.");
        }

        Seating.StandDown(draft, drone, change);
        return null;
    }

    public static Refusal? Reinstate(Draft draft, string droneId, MissionChange change)
    {
        var mission = draft.Mission;
        if (mission.FindDrone(droneId) is not { } drone)
        {
            return Refusal.NoSuchDrone(mission.Id, droneId);
        }

        if (drone.Role is not (DroneRole.ReportedLost or DroneRole.StoodDown))
        {
            return Refusal.NotAllowed(
                $"Drone \"{drone.Id}\" was not reported lost or stood down: its role is {drone.Role.InWords()}."
            );
        }

        var wouldFlyAlone =
            drone.Role == DroneRole.StoodDown && mission is { Schedule: null, IsFinal: false } && !mission.ActiveDrones.Any();
        if (wouldFlyAlone && Seating.RefusedUntil(mission, drone) is { } epoch && epoch >= mission.LastUsefulEpoch)
        {
            return Refusal.NotAllowed(
                $"Reinstating drone \"{drone.Id}\" would end the mission. {WaitingReason.RefusedForGood(epoch)}"
            );
        }

        // The report may be all that ended the mission.
        if (drone.IsLost && mission is { State: MissionState.Completed, OpenEpoch: not null })
        {
            mission.State = MissionState.Waiting;
        }

        var hazardBeforeCap = mission.HazardBeforeCap();
        Seating.Reinstate(mission, drone);
        drone.Place.Trip?.DueTime = Timetable.DueTime(drone.Place.Trip.Terms.Package, draft.Now);
        draft.LogChange(Kind.Reinstated, change, drone.Id);
        if (mission.HazardBeforeCap() < hazardBeforeCap)
        {
            var cap = MissionCap.CapInWords(mission);
            MissionCap.HoldForLook(draft, $"the loss is withdrawn, so the cap of {cap} covers the trips before it too");
        }

        return null;
    }
}
