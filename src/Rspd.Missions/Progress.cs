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
        mission.Restate();
        if (revision.Number != mission.Revision)
        {
            return;
        }

        var board = new RemainingPlan(mission, revision, draft.Now);
        for (
            var closed = 0;
            closed < MaxEpochsAtOnce
                && mission is { State: MissionState.Running, Schedule: null }
                && board.OpenEpoch is { } open
                && IsDone(draft, board, open);
            closed++
        )
        {
            var lastIdle = Math.Max(open, mission.ActiveDrones().Min(drone => drone.FirstEpoch) - 1);
            mission.ClosedEpoch = board.NextFlyingEpoch(lastIdle) - 1 ?? revision.LastEpoch;
        }

        mission.ClosedEpoch = board.OpenEpoch - 1 ?? Math.Max(mission.ClosedEpoch, revision.LastEpoch);
        foreach (var drone in mission.Drones)
        {
            drone.Claims.Where(claim => claim.Epoch <= mission.ClosedEpoch).ToList().ForEach(claim => drone.Claims.Remove(claim));
        }

        // A silent drone may still be flying, so the mission waits for it, or for the report of its loss.
        var isOver =
            board.OpenEpoch is null
            || (
                mission is { State: MissionState.Waiting, Schedule: null }
                && mission.Vacancy() is var (_, spent)
                && board.NextFlyingEpoch(Math.Max(spent, mission.ClosedEpoch)) is null
            );
        if (
            isOver
            && mission.State is MissionState.Running or MissionState.Waiting
            && mission.ActiveDrones().All(drone => drone.Place.Trip is null && drone.IsInSync(draft.Now))
        )
        {
            mission.State = MissionState.Completed;
        }
    }

    /// <summary>
    /// Whether an epoch without a schedule is over. Drones that have fallen silent keep their leases, but hold up the
    /// epoch only if nobody else has flown in it or has work in the next: then there would be nothing to gain by going on.
    /// </summary>
    private static bool IsDone(Draft draft, RemainingPlan board, long epoch)
    {
        var heard = draft.Mission.ActiveDrones().Where(drone => drone.WasHeardLately(draft.Now)).ToList();
        var awaited = heard.Any(drone =>
            drone.Place.Epoch >= epoch
            || (board.NextFlyingEpoch(epoch) is { } next && board.Trips(drone, next, _ => true).Count > 0)
        )
            ? heard
            : draft.Mission.ActiveDrones();
        return heard.Count > 0
            && awaited.All(drone =>
                drone.Place.Epoch > epoch
                || (
                    drone.Place.Trip is null
                    && drone.Stored() >= drone.BacklogSequence
                    && board
                        .Trips(drone, epoch, other => other.Contact != Contact.InContact || !other.WasHeardLately(draft.Now))
                        .Count == 0
                )
            );
    }
}
