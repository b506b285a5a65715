using Rspd.Messages;
using Rspd.Missions;
using Rspd.V1;

namespace Rspd.Simulation.Tests;

/// <summary>What must hold when a mission has ended, judged by what the aircraft really did.</summary>
internal static class Promises
{
    public static void Check(SimulatedMission run, bool hadFalseReport = false)
    {
        var log = run.Committed.Events;
        Assert.Equal(Enumerable.Range(1, log.Count), log.Select(entry => (int)entry.Position));
        run.Drones.ForEach(drone => TheLogIsWholeAndInOrder(log, drone));
        run.Drones.ForEach(drone => TheServerAgreesWithTheDrone(run.Mission, drone));
        NothingCountsTwice(run);
        TripsKeepToTheBudgetAndTheSchedule(run);
        if (!hadFalseReport)
        {
            NoPackageIsFlownTwice(run);
            EveryDeliveryCounts(run);
        }
    }

    private static void TheLogIsWholeAndInOrder(List<Event> log, SimulatedDrone drone)
    {
        foreach (var journal in drone.Recorded.GroupBy(recorded => recorded.Key.Item1, recorded => recorded.Value))
        {
            var stored = log.Where(entry => entry.JournalId == journal.Key).Select(Essence).ToList();

            // What a destroyed drone had not sent is gone with it. It was never acknowledged: the server checks that as it
            // answers.
            Assert.Equal(
                journal.OrderBy(entry => entry.Sequence).Take(drone.IsDestroyed ? stored.Count : int.MaxValue).Select(Essence),
                stored
            );
        }
    }

    private static void TheServerAgreesWithTheDrone(Mission mission, SimulatedDrone drone)
    {
        if (drone.Final is { } final)
        {
            Assert.Equal(final.Place ?? mission.FindDrone(drone.Id)!.Place, mission.FindDrone(drone.Id)!.Place);
            Assert.Equal(final.IsLost, mission.FindDrone(drone.Id)!.Role == DroneRole.Lost);
        }
    }

    private static void NothingCountsTwice(SimulatedMission run)
    {
        var counted = run.Committed.Events.Where(entry => entry is { Delivered: not null, Verdict: Verdict.Counted }).ToList();
        Assert.Distinct(counted.Select(entry => (entry.Epoch, entry.Delivered.PackageId)));
        var (instance, flights) = (run.Committed.Instances[1], run.Drones.SelectMany(drone => drone.Flights).ToList());
        var earned = counted.Sum(entry =>
            Math.Pow(instance.Discount, entry.Epoch - 1)
            * flights
                .Single(flight =>
                    (flight.DroneId, flight.Epoch, flight.Package.Id) == (entry.DroneId, entry.Epoch, entry.Delivered.PackageId)
                )
                .Package.Reward
        );
        var lost = run.Mission.Drones.Where(drone => drone.Role is DroneRole.Lost or DroneRole.ReportedLost).ToList();
        Assert.Equal((counted.Count, lost.Count), (run.Mission.DeliveryCount, run.Mission.LossCount));
        Assert.Equal(earned - lost.Sum(drone => drone.LossCharge), run.Mission.Reward, 1e-9);
    }

    private static void TripsKeepToTheBudgetAndTheSchedule(SimulatedMission run)
    {
        var budget = run.Committed.Instances[1].Budget;
        foreach (var epoch in run.Drones.SelectMany(drone => drone.Flights).GroupBy(flight => (flight.DroneId, flight.Epoch)))
        {
            Assert.False(
                epoch.Count() > budget?.DeliveryCount
                    || epoch.Sum(flight => flight.Package.RoundTripSeconds) > budget?.FlightSeconds,
                $"{epoch.Key} broke the budget."
            );
            Assert.False(
                World.Start + epoch.First().Departure < run.Mission.Schedule?.After(epoch.Key.Epoch - 1).ToDateTimeOffset(),
                $"{epoch.Key} left early."
            );
        }
    }

    private static void NoPackageIsFlownTwice(SimulatedMission run) =>
        Assert.Distinct(run.Drones.SelectMany(drone => drone.Flights).Select(flight => (flight.Epoch, flight.Package.Id)));

    private static void EveryDeliveryCounts(SimulatedMission run)
    {
        Assert.All(run.Committed.Events.Where(entry => entry.Sequence > 0), entry =>
            Assert.Equal((Verdict.Counted, 0), (entry.Verdict, entry.Flags.Count(flag => flag != Flag.OldPlan)))
        );
        Assert.All(run.Drones.Where(drone => !drone.IsDestroyed), drone =>
            Assert.Equal(drone.Flights.Count(flight => flight.IsDelivered), run.Mission.FindDrone(drone.Id)?.DeliveryCount ?? 0)
        );
    }

    private static string Essence(Event entry) =>
        $"{entry.Sequence} {entry.Epoch} {entry.Revision} {entry.KindCase} {entry.Trip()?.PackageId}";
}
