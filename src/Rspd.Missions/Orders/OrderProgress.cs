using Google.Protobuf.WellKnownTypes;
using Rspd.Messages;
using Rspd.Missions.Stored;
using Rspd.V1;
using Kind = Rspd.V1.Event.KindOneofCase;

namespace Rspd.Missions.Orders;

/// <summary>What follows for the orders from any change to a mission: they come free, fall due, and end. It needs no plan.</summary>
internal static class OrderProgress
{
    public static void Settle(Draft draft)
    {
        var mission = draft.Mission;
        Follow(mission, draft.Now);
        foreach (var order in mission.Orders.Where(order => order.HasEnded).ToList())
        {
            Retire(draft, order);
        }

        if (mission.State == MissionState.Running && mission.IsAllocationDue)
        {
            AskForAnOffer(mission, draft.Now);
        }
    }

    public static bool IsBehindClock(MissionRecord mission, DateTimeOffset now) =>
        mission.Orders.Any(order => !order.IsPastDue && !order.HasEnded && HasFallenDue(order, mission, now));

    /// <summary>Changes only the record, so that a reader can apply it to a copy.</summary>
    public static void Follow(MissionRecord mission, DateTimeOffset now)
    {
        if (mission.Orders.Count > 0)
        {
            NoteWhoTakesOrders(mission, now);
        }

        foreach (var order in mission.Orders.Where(order => !order.HasEnded))
        {
            DropClaimsGivenUp(mission, order);
            if (!order.IsPastDue && HasFallenDue(order, mission, now))
            {
                order.IsPastDue = true;
                Assignments.Reopen(mission, order);
            }

            if (order.DroneId.Length > 0 && !MayKeep(mission, order))
            {
                Assignments.Reopen(mission, order);
            }

            if (mission.HolderOf(order) is null)
            {
                EndIfOver(mission, order);
            }
        }

        if (!mission.Orders.Any(order => order.IsOnOffer))
        {
            Assignments.SetNextEpoch(mission, 0);
        }
    }

    /// <summary>Whether no order will fly any more. Under a schedule, a lost mission's wait for their time, as a spare may yet be added.</summary>
    public static bool HasEndedForOrders(this MissionRecord mission) =>
        mission.IsFinal || mission is { State: MissionState.Lost, Schedule: null };

    /// <summary>The mission's last epoch may end first, and the mission then still wait for a silent drone.</summary>
    private static bool HasFallenDue(OrderRecord order, MissionRecord mission, DateTimeOffset now) =>
        mission.ClosedEpoch >= Math.Min(order.LastEpoch, mission.LastEpoch) || order.Asked.DueTime?.ToDateTimeOffset() <= now;

    private static void NoteWhoTakesOrders(MissionRecord mission, DateTimeOffset now)
    {
        foreach (var drone in mission.Drones)
        {
            var takesOrders =
                mission.State == MissionState.Running
                && drone is { Role: DroneRole.Active, IsCaughtUp: true, StrayEpoch: 0 }
                && drone.IsInContact(now);
            if (takesOrders != drone.TakesOrders)
            {
                drone.TakesOrders = takesOrders;
                mission.OrderChangeCount++;
            }
        }
    }

    private static void DropClaimsGivenUp(MissionRecord mission, OrderRecord order)
    {
        foreach (var claim in order.Claims.ToList())
        {
            if (mission.FindDrone(claim.DroneId) is not { } drone || !claim.IsGivenUp(drone))
            {
                continue;
            }

            order.Claims.Remove(claim);
            mission.FindDrone(order.DroneId)?.ReviewOrders();

            // No other drone was considered while this one had it.
            if (!drone.TakesOrders)
            {
                drone.ReviewLease();
            }
        }
    }

    /// <summary>A drone that can take no order keeps just those that it has been leased.</summary>
    private static bool MayKeep(MissionRecord mission, OrderRecord order)
    {
        var isLeasedToIt = mission.LeasesOf(order).Any(lease => lease.Drone.Id == order.DroneId);
        return mission.CarrierOf(order) is null && (isLeasedToIt || mission.FindDrone(order.DroneId)?.TakesOrders == true);
    }

    private static void EndIfOver(MissionRecord mission, OrderRecord order)
    {
        if (order.CancelRequested)
        {
            order.End(OrderState.Cancelled, "It is cancelled, and no drone has it.");
        }
        else if (order.IsPastDue)
        {
            var cause = order.LastEpoch > mission.LastEpoch ? "Its mission's last epoch ended" : "It fell due";
            order.End(OrderState.Missed, $"{cause} before it could be delivered.");
        }
        else if (mission.HasEndedForOrders())
        {
            var state = mission.State == MissionState.Cancelled ? OrderState.Cancelled : OrderState.Missed;
            order.End(state, $"Its mission was {mission.State.InWords()} before it could be delivered.");
        }
    }

    private static void Retire(Draft draft, OrderRecord order)
    {
        var mission = draft.Mission;
        mission.Orders.Remove(order);
        order.EndTime = Timestamp.FromDateTimeOffset(draft.Now);
        draft.Ledger.Keep(order);
        if (order.FinalState != OrderState.Delivered)
        {
            var kind = order.FinalState == OrderState.Cancelled ? Kind.OrderCancelled : Kind.OrderMissed;
            draft.LogChange(
                kind,
                new MissionChange { OrderId = order.Id },
                epoch: Math.Min(order.LastEpoch, Math.Max(mission.CurrentEpoch, mission.ClosedEpoch))
            );
        }
    }

    /// <summary>Any one drone's offer shares out the orders of all.</summary>
    private static void AskForAnOffer(MissionRecord mission, DateTimeOffset now)
    {
        var present = mission.ActiveDrones.Where(drone => drone.IsInContact(now)).ToList();
        if (!present.Exists(drone => drone.IsReviewDue))
        {
            present.MaxBy(drone => drone.LastContactTime)?.ReviewOrders();
        }
    }
}
