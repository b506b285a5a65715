using Rspd.Missions;
using Rspd.Missions.Reviews;
using Rspd.V1;

namespace Rspd.Simulation.Tests;

/// <summary>Judges the review of a mission that has ended by the aircraft's own flights.</summary>
internal static class ReviewOracle
{
    public static void Check(SimulatedMission run, Circumstances circumstances)
    {
        var review = ReviewOf(run.Committed);
        var total = review.Total;
        Assert.Equal((run.Mission.DeliveryCount, run.Mission.LossCount), (total.DeliveryCount, total.LossCount));
        Assert.Equal(total.MissedCount, review.Missed.Sum(row => row.Count));
        Assert.Equal(total.PlannedCount, review.Epochs.Sum(row => row.Figures.PlannedCount));
        Assert.Equal(total.DepartureCount, review.Sites.Sum(row => row.Figures.DepartureCount));
        Assert.Equal(total.LossCount, review.Drones.Sum(row => row.Figures.LossCount));
        Assert.Equal(run.Orders.Count, review.Orders.PlacedCount);

        // The log of such a mission lacks some flights.
        if (circumstances.WasRestored || run.Drones.Exists(drone => drone.IsDestroyed))
        {
            return;
        }

        var flights = run.Drones.SelectMany(drone => drone.Flights).ToList();
        static double HazardOf(Flight flight)
        {
            var loss = flight.Package.LegLoss ?? new LegLoss();
            return -Math.Log(1 - loss.Outbound) - (flight.IsDelivered ? Math.Log(1 - loss.Inbound) : 0);
        }

        // A client that is killed as it takes off has told of a departure, and has not flown.
        Assert.InRange(flights.Count, 0, total.DepartureCount);
        Assert.True(flights.Count < total.DepartureCount || Math.Abs(flights.Sum(HazardOf) - total.Hazard) < 1e-9, $"{total}");
        Assert.Equal(
            run.Orders.Count(order => order.State == OrderState.Delivered),
            review.Orders.InTimeCount + review.Orders.LateCount
        );
    }

    private static MissionReview ReviewOf(Committed committed)
    {
        var log = new FlightLog(committed.Mission!);
        committed.Events.ForEach(log.Read);
        var reviewer = new Reviewer(log, committed.Orders);
        foreach (var number in reviewer.RevisionsNeeded)
        {
            reviewer.Take(Revision.Solve(number, committed.Instances[number]), CancellationToken.None);
        }

        return reviewer.Finish(priorLossCount: 1, missionCount: 1);
    }
}
