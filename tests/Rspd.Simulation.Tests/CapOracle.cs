using Rspd.V1;

namespace Rspd.Simulation.Tests;

/// <summary>Judges a capped mission by the aircraft's own flights, and by the caps that its dispatcher gave.</summary>
internal static class CapOracle
{
    /// <summary>Returns the share of the last cap that the flights took, up to the first update after a loss.</summary>
    public static double Check(SimulatedMission run)
    {
        var log = run.Committed.Events;
        var firstLoss = log.Find(entry => entry.Failed is not null || entry.LossReported is not null)?.Position;
        var updates = log.FindAll(entry => entry.Updated is not null);
        var renewal = updates.Find(entry => entry.Position > firstLoss)?.RecordTime.ToDateTimeOffset() ?? DateTimeOffset.MaxValue;
        var flights = run.Drones.SelectMany(drone => drone.Flights).Where(flight => World.Start + flight.Departure < renewal);

        // A drone out of contact may fly a lease of an earlier cap. So a flight is held to the highest cap so far.
        var survival = 1.0;
        var share = 0.0;
        foreach (var flight in flights.OrderBy(flight => flight.Departure))
        {
            var loss = flight.Package.LegLoss ?? new LegLoss();
            survival *= (1 - loss.Outbound) * (1 - loss.Inbound);
            var caps = run
                .Committed.Instances.Where(revision => WasInForceBy(revision.Key, flight, updates))
                .Select(revision => revision.Value.MaxLossProbability);
            Assert.InRange(1 - survival, 0, caps.Max() + 1e-9);
            share = (1 - survival) / caps.Max();
        }

        return share;
    }

    private static bool WasInForceBy(long revision, Flight flight, List<Event> updates) =>
        revision == 1
        || updates.Single(entry => entry.Revision == revision).RecordTime.ToDateTimeOffset() <= World.Start + flight.Departure;
}
