using Rspd.Messages;
using Rspd.V1;

namespace Rspd.Missions;

/// <summary>What follows from any change to a mission: spares step in, epochs close, and the mission completes.</summary>
public static class Progress
{
    private const int MaxEpochsAtOnce = 1000;

    public static void Settle(Draft draft, Revision revision)
    {
        var mission = draft.Mission;
        Roster.Promote(draft);
        mission.UpdateState();
        if (revision.Number != mission.Revision)
        {
            return;
        }

        var remaining = new RemainingPlan(mission, revision, draft.Now);
        if (mission is { State: MissionState.Running, Schedule: null })
        {
            CloseFlownEpochs(draft, remaining, revision);
        }

        // Under a schedule, the clock closes epochs.
        mission.ClosedEpoch = remaining.OpenEpoch is { } open ? open - 1 : Math.Max(mission.ClosedEpoch, revision.LastEpoch);
        DropClosedClaims(mission);

        // A silent drone may still be flying, so the mission waits for it, or for the report of its loss.
        if (
            mission.State is MissionState.Running or MissionState.Waiting
            && HasNothingLeft(mission, remaining)
            && mission.ActiveDrones().All(drone => drone.Place.Trip is null && drone.IsInSync(draft.Now))
        )
        {
            mission.State = MissionState.Completed;
        }
    }

    private static void CloseFlownEpochs(Draft draft, RemainingPlan remaining, Revision revision)
    {
        var mission = draft.Mission;
        for (var closed = 0; closed < MaxEpochsAtOnce; closed++)
        {
            if (remaining.OpenEpoch is not { } open || !IsDone(draft, remaining, open))
            {
                return;
            }

            var lastIdle = Math.Max(open, mission.ActiveDrones().Min(drone => drone.FirstEpoch) - 1);
            mission.ClosedEpoch = remaining.NextFlyingEpoch(lastIdle) is { } next ? next - 1 : revision.LastEpoch;
        }
    }

    private static void DropClosedClaims(Mission mission)
    {
        foreach (var drone in mission.Drones)
        {
            foreach (var claim in drone.Claims.Where(claim => claim.Epoch <= mission.ClosedEpoch).ToList())
            {
                drone.Claims.Remove(claim);
            }
        }
    }

    /// <summary>Whether the last epoch is over, or the spare that the mission waits for would have nothing to fly.</summary>
    private static bool HasNothingLeft(Mission mission, RemainingPlan remaining)
    {
        if (remaining.OpenEpoch is null)
        {
            return true;
        }

        return mission is { State: MissionState.Waiting, Schedule: null }
            && mission.FirstVacancy() is { } vacancy
            && remaining.NextFlyingEpoch(Math.Max(vacancy.LastEpoch, mission.ClosedEpoch)) is null;
    }

    /// <summary>
    /// Whether an epoch without a schedule is over. Drones that have fallen silent keep their leases, but hold up the
    /// epoch only if nobody else has flown in it or has work in the next: then there would be nothing to gain by going on.
    /// </summary>
    private static bool IsDone(Draft draft, RemainingPlan remaining, long epoch)
    {
        bool HasWorkInNextEpoch(Drone drone) =>
            remaining.NextFlyingEpoch(epoch) is { } next && remaining.Trips(drone, next, keepsItsLease: _ => true).Count > 0;

        bool IsSilent(Drone drone) => drone.Contact != Contact.InContact || !drone.WasHeardLately(draft.Now);

        bool HasFinished(Drone drone) =>
            drone.Place.Trip is null
            && drone.StoredSequence() >= drone.BacklogSequence
            && remaining.Trips(drone, epoch, keepsItsLease: IsSilent).Count == 0;

        var heard = draft.Mission.ActiveDrones().Where(drone => drone.WasHeardLately(draft.Now)).ToList();
        var canGoOn = heard.Any(drone => drone.Place.Epoch >= epoch || HasWorkInNextEpoch(drone));
        var awaited = canGoOn ? heard : draft.Mission.ActiveDrones();
        return heard.Count > 0 && awaited.All(drone => drone.Place.Epoch > epoch || HasFinished(drone));
    }
}
