using Rspd.Missions.Caps;
using Rspd.Missions.Orders;
using Rspd.Missions.Stored;
using Rspd.V1;

namespace Rspd.Missions;

/// <summary>
/// What follows from any change to a mission: spares step in, epochs close, and the mission completes. It needs no plan:
/// each drone's <see cref="Workload"/> says what is left.
/// </summary>
public static class Progress
{
    public static void Settle(Draft draft)
    {
        if (!draft.Mission.IsFinal)
        {
            Advance(draft);
        }

        OrderProgress.Settle(draft);
        Leases.FollowOrders(draft.Mission);
    }

    /// <summary>Whether the clock has ended an epoch that the stored mission still has open, or an order has fallen due.</summary>
    public static bool IsBehindClock(MissionRecord mission, DateTimeOffset now) =>
        !mission.IsFinal && (LastEpochByClock(mission, now) > mission.ClosedEpoch || OrderProgress.IsBehindClock(mission, now));

    /// <summary>The mission with what time alone has brought about. It is the same object if that is nothing.</summary>
    public static MissionRecord ByClock(MissionRecord stored, DateTimeOffset now)
    {
        if (!IsBehindClock(stored, now))
        {
            return stored;
        }

        var mission = stored.Clone();
        FollowClock(mission, now);
        return mission;
    }

    /// <summary>Applies what time alone brings about, which no commit may have stored yet.</summary>
    internal static void FollowClock(MissionRecord mission, DateTimeOffset now)
    {
        if (IsBehindClock(mission, now))
        {
            CloseEpochs(mission, LastEpochByClock(mission, now));
            CompleteIfOver(mission, now);
            OrderProgress.Follow(mission, now);
        }
    }

    /// <summary>A silent drone may still be flying, so the mission waits for it, or for the report of its loss.</summary>
    internal static IEnumerable<DroneRecord> UnaccountedDrones(MissionRecord mission, DateTimeOffset now) =>
        mission.Drones.Where(drone => !drone.IsLost && drone.MayBeFlying && !drone.IsSeenAtDepot(now));

    /// <summary>Whether the last epoch is over, or every seat is a lost drone's and a spare would have nothing to fly.</summary>
    internal static bool HasNothingLeft(MissionRecord mission)
    {
        if (mission.OpenEpoch is null)
        {
            return true;
        }

        if (mission is not { State: MissionState.Waiting, Schedule: null, LossCount: > 0 })
        {
            return false;
        }

        var vacancies = Seating.Vacancies(mission);
        return vacancies.Count == mission.SeatCount && vacancies[0].AfterEpoch >= mission.LastUsefulEpoch;
    }

    private static void Advance(Draft draft)
    {
        var mission = draft.Mission;
        CloseEpochs(mission, LastEpochByClock(mission, draft.Now));
        Seating.Fill(draft);
        SetState(mission, StateOf(mission));
        HoldIfLossEndedCap(draft);
        if (mission is { State: MissionState.Running, Schedule: null })
        {
            // An order that has just come free may keep the epoch open.
            OrderProgress.Follow(mission, draft.Now);
            CloseEpochs(mission, LastEpochLeft(mission, draft.Now));
            CloseEpochs(mission, LastEpochDone(mission, draft.Now));
        }

        CompleteIfOver(mission, draft.Now);
    }

    private static void HoldIfLossEndedCap(Draft draft)
    {
        var mission = draft.Mission;
        if (
            mission.State is MissionState.Running or MissionState.Waiting
            && mission.HasLossEndedCap()
            && !HasNothingLeft(mission)
        )
        {
            mission.Held = true;
            SetState(mission, MissionState.Held);
            var note = $"a drone was lost under the cap of {Messages.Words.Limit(mission.Terms.MaxLossProbability)}";
            draft.LogChange(Event.KindOneofCase.Held, new MissionChange { Note = note });
        }
    }

    private static long LastEpochByClock(MissionRecord mission, DateTimeOffset now) =>
        Math.Min(mission.Schedule.EpochAt(now) - 1, mission.LastEpoch);

    private static MissionState StateOf(MissionRecord mission)
    {
        var activeCount = mission.ActiveDrones.Count();
        return mission switch
        {
            { AirframesLeft: <= 0 } => MissionState.Lost,
            { Held: true } => MissionState.Held,

            // With no clock to pace them, the first drones of a fleet would be done before the last was switched on.
            { Schedule: null, Epoch: 0, LossCount: 0 } when activeCount < mission.SeatCount => MissionState.Waiting,
            _ => activeCount > 0 ? MissionState.Running : MissionState.Waiting,
        };
    }

    /// <summary>
    /// The last epoch that every drone still heard from has left behind, or that is before any active drone's first.
    /// </summary>
    private static long LastEpochLeft(MissionRecord mission, DateTimeOffset now)
    {
        var begun = mission
            .ActiveDrones.Where(drone => drone.WasHeardLately(now))
            .Select(drone => drone.Place.Epoch)
            .DefaultIfEmpty(0)
            .Min();
        var firstSeated = mission.ActiveDrones.Min(drone => drone.FirstEpoch);
        return Math.Min(Math.Max(begun, firstSeated) - 1, mission.LastEpoch);
    }

    /// <summary>
    /// The epoch before the next with trips, if the open one is done. Drones that have fallen silent keep their leases. They
    /// hold the epoch open if going on would waste it or gain nothing, unless others of a fleet have already flown in it.
    /// </summary>
    private static long LastEpochDone(MissionRecord mission, DateTimeOffset now)
    {
        if (mission.OpenEpoch is not { } open || mission.IsAllocationDue || CapClaims.KeepEpochOpen(mission, now))
        {
            return mission.ClosedEpoch;
        }

        var heard = mission.ActiveDrones.Where(drone => drone.WasHeardLately(now)).ToList();
        var present = heard.FindAll(drone => drone.Place.Epoch <= open);
        if (present.Count == 0 || !present.TrueForAll(drone => HasFinished(mission, drone, now)))
        {
            return mission.ClosedEpoch;
        }

        var isFlownByFleet =
            mission.Terms.DroneCount > 1 && heard.Exists(drone => drone.Place.Epoch > open || drone.Place.FlownIn(open) > 0);
        var isHeldBySilent = present.Exists(drone => drone.Workload.OpenHolderIds.Count > 0);
        var isAllWithSilent =
            heard.Count < mission.ActiveDrones.Count() && !present.Exists(drone => drone.Workload.HasLaterTrips);
        if (!isFlownByFleet && (isHeldBySilent || isAllWithSilent))
        {
            return mission.ClosedEpoch;
        }

        long[] nextEpochs = [present[0].Workload.NextFlyingEpoch, mission.NextOrderEpoch];
        var next = nextEpochs.Where(epoch => epoch > open).DefaultIfEmpty(0).Min();
        return next == 0 ? mission.LastEpoch : next - 1;
    }

    /// <summary>
    /// Whether a drone has nothing of the open epoch left, and nothing that a drone in contact is about to give up.
    /// </summary>
    private static bool HasFinished(MissionRecord mission, DroneRecord drone, DateTimeOffset now) =>
        drone is { Workload.HasOpenTrips: false, Place.Trip: null, IsCaughtUp: true }
        && !drone.Workload.OpenHolderIds.Any(holderId => mission.FindDrone(holderId)?.IsInContact(now) == true);

    private static void CloseEpochs(MissionRecord mission, long lastEpoch)
    {
        if (lastEpoch > mission.ClosedEpoch)
        {
            mission.ClosedEpoch = lastEpoch;
            mission.ReviewAllLeases();
        }
    }

    private static void CompleteIfOver(MissionRecord mission, DateTimeOffset now)
    {
        if (
            mission.State is MissionState.Running or MissionState.Waiting
            && HasNothingLeft(mission)
            && !UnaccountedDrones(mission, now).Any()
        )
        {
            SetState(mission, MissionState.Completed);
        }
    }

    private static void SetState(MissionRecord mission, MissionState state)
    {
        if (state != mission.State)
        {
            mission.State = state;
            mission.ReviewAllLeases();
        }
    }
}
