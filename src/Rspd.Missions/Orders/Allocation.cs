namespace Rspd.Missions.Orders;

/// <summary>Which drone is to fly which order, as an offer found it outside any commit.</summary>
/// <param name="DroneIds">By order: its drone, or nothing if it waits. It has each order that was on offer.</param>
/// <param name="NextEpoch">The first later epoch in which a waiting order may fly.</param>
public sealed record Allocation(IReadOnlyDictionary<string, string> DroneIds, long? NextEpoch)
{
    /// <summary>Whether the orders were shared out afresh. If not, each could only stay with its drone.</summary>
    public bool IsFresh { get; private init; }

    /// <summary>The mission's <see cref="Stored.MissionRecord.OrderMoment"/> then.</summary>
    public long Moment { get; private init; }

    public long EventCount { get; private init; }

    internal static Allocation Of(RemainingPlan remaining)
    {
        var mission = remaining.Mission;
        var lists = remaining.OrderLists;
        var orders = mission.Orders.Where(order => order.IsOnOffer && mission.CarrierOf(order) is null).ToList();
        var droneIds = orders.ToDictionary(order => order.Id, order => lists.TripOf(order)?.Seat.Drone?.Id ?? "");
        long? nextEpoch = mission.NextOrderEpoch > 0 ? mission.NextOrderEpoch : null;
        if (mission.IsAllocationDue)
        {
            nextEpoch = new LaterEpochs(remaining).FirstForAny(lists.Waiting, after: lists.Epoch);
        }

        return new Allocation(droneIds, nextEpoch)
        {
            IsFresh = mission.IsAllocationDue,
            Moment = mission.OrderMoment,
            EventCount = mission.EventCount,
        };
    }
}
