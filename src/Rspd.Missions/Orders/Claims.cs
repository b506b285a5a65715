using Rspd.Missions.Stored;
using Rspd.V1;

namespace Rspd.Missions.Orders;

/// <summary>A lease under which a drone may yet depart with an order.</summary>
internal sealed record OrderLease(DroneRecord Drone, long Epoch);

/// <summary>
/// Who has an order. A drone skips an id only within one epoch, so an order is leased to one drone for one epoch at a time, and
/// to no other pair until that lease is given up or its trip has failed. That is why none is delivered twice.
/// </summary>
internal static class Claims
{
    /// <summary>Enters the order in the lease that the drone has just been given.</summary>
    public static void Claim(this OrderRecord order, DroneRecord drone, long epoch)
    {
        order.DropClaim(drone.Id, epoch);
        order.Claims.Add(
            new OrderClaim
            {
                DroneId = drone.Id,
                Epoch = epoch,
                LeaseNumber = drone.LeaseNumber,
            }
        );
    }

    public static void DropClaim(this OrderRecord order, string droneId, long epoch)
    {
        if (order.Claims.FirstOrDefault(claim => claim.DroneId == droneId && claim.Epoch == epoch) is { } dropped)
        {
            order.Claims.Remove(dropped);
        }
    }

    /// <summary>Whether the drone has confirmed a later lease without the order, or has left that epoch behind, or is gone for good.</summary>
    public static bool IsGivenUp(this OrderClaim claim, DroneRecord drone) =>
        drone.ConfirmedLeaseNumber > claim.LeaseNumber || drone.Place.Epoch > claim.Epoch || drone.Role == DroneRole.Lost;

    /// <summary>The report of a loss is believed, and withdrawing it brings the drone's lease back.</summary>
    public static IEnumerable<OrderLease> LeasesOf(this MissionRecord mission, OrderRecord order)
    {
        foreach (var claim in order.Claims)
        {
            if (mission.FindDrone(claim.DroneId) is { IsLost: false } drone && !claim.IsGivenUp(drone))
            {
                yield return new OrderLease(drone, claim.Epoch);
            }
        }
    }

    /// <summary>The drone that is on its way to deliver the order, if any.</summary>
    public static DroneRecord? CarrierOf(this MissionRecord mission, OrderRecord order) =>
        order.AttemptCount == 0 ? null : mission.Drones.FirstOrDefault(drone => !drone.IsLost && drone.OrderAboard() == order.Id);

    /// <summary>The drone that carries the order, or else one that may depart with it.</summary>
    public static DroneRecord? HolderOf(this MissionRecord mission, OrderRecord order) =>
        mission.CarrierOf(order) ?? mission.LeasesOf(order).FirstOrDefault()?.Drone;

    /// <summary>The id of the order that the drone has yet to deliver on the trip that it is on, if any.</summary>
    public static string? OrderAboard(this DroneRecord drone) =>
        drone.Place.Trip is { IsDelivered: false, Terms.IsOrder: true } trip ? trip.Terms.Package.Id : null;

    public static bool HasOrdersLeasedTo(this MissionRecord mission, DroneRecord drone) =>
        mission.Orders.SelectMany(mission.LeasesOf).Any(lease => lease.Drone == drone);
}
