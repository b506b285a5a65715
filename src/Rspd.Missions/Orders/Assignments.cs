using Rspd.Missions.Stored;

namespace Rspd.Missions.Orders;

/// <summary>
/// Stores which drone each order is meant for. After a change, the first offer to be committed shares the orders out for the whole
/// fleet, and the other drones' offers follow that. So drones that plan at different moments cannot each leave an order to another.
/// </summary>
internal static class Assignments
{
    /// <summary>Takes in an offer's allocation. Returns false if the drone needs another offer after this one.</summary>
    public static bool Adopt(MissionRecord mission, DroneRecord drone, Offer offer)
    {
        var isCurrent = offer.OrderReviewNumber == drone.OrderReviewNumber;
        switch (offer.Allocation)
        {
            case { IsFresh: true } overtaken when overtaken.Moment <= mission.AllocatedMoment:
                return false;
            case { IsFresh: true } allocation:
                Store(mission, allocation);
                break;
            case { } allocation when isCurrent:
                ReleaseUnlisted(mission, drone, allocation);
                break;
        }

        return isCurrent;
    }

    /// <summary>Takes the order off its drone's list, and has all the orders shared out again.</summary>
    public static void Reopen(MissionRecord mission, OrderRecord order)
    {
        Assign(mission, order, droneId: "");
        mission.OrderChangeCount++;
    }

    /// <summary>Every lease that has the order, or is to get it, is looked at again.</summary>
    public static void Assign(MissionRecord mission, OrderRecord order, string droneId)
    {
        foreach (var concernedId in order.Claims.Select(claim => claim.DroneId).Append(order.DroneId).Append(droneId))
        {
            mission.FindDrone(concernedId)?.ReviewOrders();
        }

        order.DroneId = droneId;
    }

    /// <summary>Every lease ends before that epoch.</summary>
    public static void SetNextEpoch(MissionRecord mission, long epoch)
    {
        if (epoch == mission.NextOrderEpoch)
        {
            return;
        }

        mission.NextOrderEpoch = epoch;
        foreach (var drone in mission.ActiveDrones)
        {
            drone.ReviewOrders();
        }
    }

    private static void Store(MissionRecord mission, Allocation allocation)
    {
        mission.AllocatedMoment = allocation.Moment;
        mission.AllocatedEventCount = allocation.EventCount;
        SetNextEpoch(mission, allocation.NextEpoch ?? 0);
        foreach (var order in mission.Orders.Where(order => order.IsOnOffer && mission.CarrierOf(order) is null))
        {
            if (allocation.DroneIds.TryGetValue(order.Id, out var droneId) && droneId != order.DroneId)
            {
                Assign(mission, order, droneId);
            }
        }
    }

    /// <summary>An order that has lost its place on the drone's own list waits again.</summary>
    private static void ReleaseUnlisted(MissionRecord mission, DroneRecord drone, Allocation allocation)
    {
        foreach (var order in mission.Orders.Where(order => order.DroneId == drone.Id))
        {
            if (allocation.DroneIds.GetValueOrDefault(order.Id) == drone.Id)
            {
                continue;
            }

            if (mission.EventCount > mission.AllocatedEventCount)
            {
                Reopen(mission, order);
                continue;
            }

            // Nothing has happened since the allocation, so another would only come out the same.
            Assign(mission, order, droneId: "");
            if (order.LastEpoch > mission.CurrentEpoch)
            {
                SetNextEpoch(mission, mission.CurrentEpoch + 1);
            }
        }
    }
}
