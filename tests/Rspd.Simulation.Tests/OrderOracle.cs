using Rspd.Messages;
using Rspd.V1;

namespace Rspd.Simulation.Tests;

/// <summary>Judges the orders of a mission that has ended by the aircraft's own journals, and by what the clinic was told.</summary>
internal sealed class OrderOracle(SimulatedMission run, Orderer orderer, Circumstances circumstances)
{
    private readonly List<Event> _log = run.Committed.Events;

    public void Check()
    {
        var orders = run.Orders;
        Assert.Distinct(orders.Select(order => order.Id));
        if (!circumstances.WasRestoredByHand)
        {
            Assert.Subset(orders.Select(order => order.Id).ToHashSet(), orderer.Placed);
            Assert.All(orders, order => Assert.True(order.State.IsFinal(), $"{order.Id} has not ended: {order}"));
        }

        foreach (var order in orders.Where(_ => !circumstances.WasRestored))
        {
            CheckDeliveries(order);
            CheckEnding(order);
        }
    }

    private void CheckDeliveries(Order order)
    {
        var promised = ArrivalsOf(order).Where(arrival => !WasWrittenOff(arrival, order)).ToList();
        Assert.True(promised.Count <= 1, $"{order.Id} was delivered twice.");

        var wasCalledOff = orderer.Cancelled.Contains(order.Id) || EndingsOf(order).Any();
        Assert.False(
            wasCalledOff && promised.Count > 0,
            $"{order.Id} was delivered, although it was called cancelled or missed."
        );

        var flights = run.Drones.SelectMany(drone => drone.Flights).Where(flight => flight.Package.Id == order.Id);
        Assert.All(flights.Where(_ => order.HasDueEpoch), flight => Assert.InRange(flight.Epoch, 1, order.DueEpoch));
    }

    private void CheckEnding(Order order)
    {
        Assert.InRange(EndingsOf(order).Count(), 0, 1);
        Assert.Single(_log, entry => entry.OrderPlaced?.OrderId == order.Id);
        Assert.Equal(ArrivalsOf(order).Any(arrival => arrival.Position is not null), order.State == OrderState.Delivered);
        if (order.State == OrderState.Cancelled)
        {
            Assert.True(order.CancelRequested || run.Mission.State == MissionState.Cancelled, $"Nobody cancelled {order.Id}.");
        }
    }

    private IEnumerable<Event> EndingsOf(Order order) =>
        _log.Where(entry => (entry.OrderCancelled ?? entry.OrderMissed)?.OrderId == order.Id);

    /// <summary>Each time that the order reached its site, with the place in the log at which the server heard of it, if it did.</summary>
    private IEnumerable<Arrival> ArrivalsOf(Order order) =>
        from drone in run.Drones
        from recorded in drone.Recorded
        where recorded.Value.Delivered?.PackageId == order.Id
        let logged = _log.Find(entry => entry.JournalId == recorded.Key.JournalId && entry.Sequence == recorded.Key.Sequence)
        select new Arrival(drone.Id, logged?.Position);

    /// <summary>Whether a dispatcher gave the drone up while the order was open, and before its delivery was heard of.</summary>
    private bool WasWrittenOff(Arrival arrival, Order order)
    {
        var placedAt = _log.Single(entry => entry.OrderPlaced?.OrderId == order.Id).Position;
        return _log.Exists(entry =>
            entry.LossReported is not null
            && entry.DroneId == arrival.DroneId
            && entry.Position > placedAt
            && entry.Position < (arrival.Position ?? long.MaxValue)
        );
    }

    private sealed record Arrival(string DroneId, long? Position);
}
