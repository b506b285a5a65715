using Grpc.Core;
using Rspd.Missions;
using Rspd.Planning;
using Rspd.Server.Missions;
using Rspd.V1;
using Instance = Rspd.V1.Instance;

namespace Rspd.Simulation.Tests;

/// <summary>A dispatcher's requests, any of which may be refused or lost.</summary>
internal sealed class Dispatcher(SimulatedMission run)
{
    private static readonly ChangeRequest Request = new("m");

    public void Hold() => Change("hold", DispatcherActions.Hold);

    public void Resume() => Change("resume", DispatcherActions.Resume);

    public void Cancel() => Change("cancel", DispatcherActions.Cancel);

    public void StandDown(SimulatedDrone drone) =>
        Change($"stand {drone.Id} down", (draft, change) => DroneActions.StandDown(draft, drone.Id, change));

    /// <summary>Whatever made it refuse its trips has been mended by then.</summary>
    public void Reinstate(SimulatedDrone drone)
    {
        drone.IsMisconfigured = false;
        Change($"reinstate {drone.Id}", (draft, change) => DroneActions.Reinstate(draft, drone.Id, change));
    }

    /// <summary>With no more to go on than the drone's silence.</summary>
    public void ReportLoss(SimulatedDrone drone) =>
        Change($"report {drone.Id} lost", (draft, change) => DroneActions.ReportLoss(draft, drone.Id, 0, change));

    /// <summary>The wreck has been found, so the dispatcher knows the epoch.</summary>
    public void ReportWreck(SimulatedDrone drone) => Change($"report the wreck of {drone.Id}", (draft, change) =>
        {
            var known = draft.Mission.FindDrone(drone.Id);
            var heardIn = known is null ? 0 : Math.Max(known.Place.Epoch, known.FirstEpoch - 1);
            var lostIn = drone.Recorded.Values.Select(entry => entry.Epoch).DefaultIfEmpty(0).Max();

            // Only after a restore can that be an epoch that the mission knows nothing of.
            var latest = Math.Max(draft.Mission.LastEpoch, known?.LastLeasedEpoch ?? 0);
            return DroneActions.ReportLoss(draft, drone.Id, Math.Max(Math.Min(lostIn, latest), heardIn), change);
        });

    public void Update(Instance instance) =>
        Ask($"update to {instance.EpochCount} epochs and {instance.Fleet}", () =>
            run.Server.Planning.UpdateAsync(Request, run.Mission.Etag, instance, CancellationToken.None)
        );

    /// <summary>Does what a mission that waits tells a dispatcher to do.</summary>
    public void Mend()
    {
        var mission = run.Mission;
        var hasEnded = mission.State is MissionState.Completed or MissionState.Cancelled;
        if (mission.WaitingReason.Contains("--max-loss-probability") || mission.WaitingReason.Contains("over the cap"))
        {
            Update(run.Committed.Instances[mission.Revision].Clone());
        }
        else if (mission.Held && !hasEnded)
        {
            Resume();
        }

        foreach (var drone in run.Drones)
        {
            var role = mission.Drones.FirstOrDefault(known => known.Id == drone.Id)?.Role;
            if (drone.IsGone && drone.Agent is null && role is DroneRole.Active or DroneRole.Spare or DroneRole.StoodDown)
            {
                ReportWreck(drone);
            }
            else if (!drone.IsGone && role is DroneRole.ReportedLost or DroneRole.StoodDown)
            {
                Reinstate(drone);
            }
            else if (!drone.IsGone && drone.Final is not null && mission.State is MissionState.Running or MissionState.Waiting)
            {
                drone.Boot();
            }
        }
    }

    private void Change(string name, Func<Draft, MissionChange, Refusal?> action) =>
        Ask(name, () => run.Server.Coordinator.ChangeAsync(Request, action));

    public void Ask(string name, Func<Task> request) =>
        run.World.Spawn(async () =>
        {
            try
            {
                await request();
                run.World.Note($"dispatcher: {name}");
            }
            catch (Exception refusal) when (refusal is RpcException or StoreFault or InvalidInputException)
            {
                run.World.Note($"dispatcher: {name} failed");
            }
        });
}
