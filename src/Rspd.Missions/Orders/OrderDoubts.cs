using Rspd.Messages;
using Rspd.Missions.Stored;
using Rspd.V1;

namespace Rspd.Missions.Orders;

/// <summary>The orders that a drone may have delivered before it was reported lost, and that may so arrive twice.</summary>
internal static class OrderDoubts
{
    private const int MaxOrdersNamed = 10;

    /// <summary>A sentence, which is empty if there is no doubt.</summary>
    public static string Of(OrderRecord order, MissionRecord mission, DateTimeOffset now) =>
        UnheardDroneOf(order, mission, now) is { } droneId
            ? $"Drone {droneId} may have delivered it unheard, so ask the site."
            : "";

    public static IEnumerable<string> Warnings(MissionRecord mission, DateTimeOffset now)
    {
        var byDrone = mission
            .Orders.Where(order => !order.HasEnded)
            .ToLookup(order => UnheardDroneOf(order, mission, now), order => order.Id);
        foreach (var orderIds in byDrone.Where(orderIds => orderIds.Key is not null))
        {
            var named = Words.Listed(orderIds.Take(MaxOrdersNamed), orderIds.Count());
            yield return $"Drone {orderIds.Key} was reported lost with orders that it may have delivered unheard, and that are offered again: {named}. "
                + "Ask their sites, and cancel any that has arrived.";
        }
    }

    private static string? UnheardDroneOf(OrderRecord order, MissionRecord mission, DateTimeOffset now) =>
        order.UnheardDroneIds.FirstOrDefault(droneId =>
            mission.FindDrone(droneId) is { Role: DroneRole.ReportedLost } drone && !drone.IsInContact(now)
        );
}
