using Rspd.Messages;
using Rspd.V1;

namespace Rspd.Simulation.Tests;

/// <summary>What was done to a mission that excuses it from some promise.</summary>
internal sealed class Circumstances
{
    /// <summary>The drones that a dispatcher gave up on without finding a wreck.</summary>
    public HashSet<string> FalselyReported { get; } = [];

    public bool WasRestored { get; set; }

    /// <summary>Whether the copy was put in place without 'rspd restore', so that the server had to find out for itself.</summary>
    public bool WasRestoredByHand { get; set; }

    public bool WasUpdated { get; set; }

    public bool HadFleet { get; set; }

    /// <summary>How often a drone began to refuse everything.</summary>
    public int Misconfigurations { get; set; }

    /// <summary>Whether it was cancelled because it waited for something that could not be given.</summary>
    public bool WasGivenUp { get; set; }
}

/// <summary>
/// Judges a mission that has ended by what physically happened: the aircraft's own flights and journals. It knows nothing of
/// leases, seats or the ledger, and reads only what a dispatcher can: the mission and its log.
/// </summary>
internal sealed class Oracle
{
    // A lease has four epochs, and is renewed once more while the first is being refused.
    private const int MaxEpochsRefusedUnheard = 5;

    private readonly SimulatedMission _run;
    private readonly Circumstances _circumstances;
    private readonly Mission _mission;
    private readonly List<Event> _log;
    private readonly List<Flight> _flights;
    private readonly Instance _first;

    private Oracle(SimulatedMission run, Circumstances circumstances)
    {
        _run = run;
        _circumstances = circumstances;
        _mission = run.Mission;
        _log = run.Committed.Events;
        _flights = [.. run.Drones.SelectMany(drone => drone.Flights)];
        _first = run.Committed.Instances[1];
    }

    public static void Check(SimulatedMission run, Circumstances? circumstances = null)
    {
        var oracle = new Oracle(run, circumstances ?? new Circumstances());
        oracle.TheLogIsWholeAndInOrder();
        oracle.TheServerAgreesWithEachDrone();
        oracle.EachDeliveryCountsOnce();
        oracle.TheRewardIsWhatWasEarned();
        oracle.NoPackageIsFlownTwice();
        oracle.TripsKeepToTheBudgetAndTheSchedule();
        oracle.NoEpochIsWasted();
        oracle.NoEpochIsReachedThatNoDroneBegan();
    }

    /// <summary>Whether the only active drone is up and could fly, which in any epoch has something to.</summary>
    public static bool IsADroneIdle(SimulatedMission run) =>
        run.Mission.Drones.Where(drone => drone.Role == DroneRole.Active).ToList() is [var only]
        && run.Mission.DroneCount == 1
        && run.Drones.Single(drone => drone.Id == only.Id).Agent is not null;

    private static string Essence(Event entry) =>
        $"{entry.Sequence} {entry.Epoch} {entry.Revision} {entry.KindCase} {entry.Trip()?.PackageId}";

    private void TheLogIsWholeAndInOrder()
    {
        Assert.Equal(Enumerable.Range(1, _log.Count), _log.Select(entry => (int)entry.Position));
        foreach (var drone in _run.Drones)
        {
            foreach (var journal in drone.Recorded.GroupBy(recorded => recorded.Key.JournalId, recorded => recorded.Value))
            {
                var stored = _log.FindAll(entry => entry.JournalId == journal.Key);
                IEnumerable<Event> expected = journal.OrderBy(entry => entry.Sequence);
                if (_circumstances.WasRestored)
                {
                    expected = expected.IntersectBy(stored.Select(entry => entry.Sequence), entry => entry.Sequence);
                }
                else if (drone.IsDestroyed)
                {
                    // What it had not sent is gone with it. That was never acknowledged: the server is checked as it answers.
                    expected = expected.Take(stored.Count);
                }

                Assert.Equal(expected.Select(Essence), stored.Select(Essence));
            }
        }
    }

    private void TheServerAgreesWithEachDrone()
    {
        foreach (var drone in _run.Drones.Where(_ => !_circumstances.WasRestored))
        {
            if (drone.Final is { } final)
            {
                var known = _mission.Drones.Single(other => other.Id == drone.Id);
                Assert.Equal(final.Place ?? known.Place, known.Place);
                Assert.Equal(final.IsLost, known.Role == DroneRole.Lost);
            }
        }
    }

    /// <summary>Every package that reached its site counts, once, if the log has heard of that. Nothing else does.</summary>
    private void EachDeliveryCountsOnce()
    {
        var journalIds = _run.Drones.SelectMany(drone => drone.Recorded.Keys).Select(key => key.JournalId).ToHashSet();
        var sent = _log.FindAll(entry => journalIds.Contains(entry.JournalId));
        bool IsDeliveryLogged(Flight flight) =>
            sent.Exists(entry =>
                entry.Delivered is not null
                && entry.DroneId == flight.DroneId
                && entry.Epoch == flight.Epoch
                && entry.Trip()?.PackageId == flight.Package.Id
            );

        static string Delivery(long epoch, string packageId) => Orderer.IsOrder(packageId) ? packageId : $"{epoch} {packageId}";

        var delivered = _flights.Where(IsDeliveryLogged).Select(flight => Delivery(flight.Epoch, flight.Package.Id)).ToHashSet();
        var counted = CountedDeliveries().Select(entry => Delivery(entry.Epoch, entry.Delivered.PackageId)).ToList();

        // A restore keeps that an order was delivered, and loses the event.
        delivered.ExceptWith(OrdersDeliveredUnlogged(counted));
        Assert.Distinct(counted);
        Assert.Equal(counted.Count, _mission.DeliveryCount);
        Assert.Subset(_flights.Select(flight => Delivery(flight.Epoch, flight.Package.Id)).ToHashSet(), counted.ToHashSet());

        // A restore may take away the instance that a trip was flown under, or leave the server unaware of it.
        var isExcused = _circumstances.WasRestoredByHand || (_circumstances.WasRestored && _circumstances.WasUpdated);
        if (!isExcused)
        {
            Assert.Equal(delivered.Order(), counted.Order());
        }
    }

    private IEnumerable<string> OrdersDeliveredUnlogged(List<string> counted) =>
        _run
            .Orders.Where(order => _circumstances.WasRestored && order.State == OrderState.Delivered)
            .Select(order => order.Id)
            .Except(counted);

    private void TheRewardIsWhatWasEarned()
    {
        // The instance that a restore took away had rewards of its own.
        if (_circumstances.WasRestored)
        {
            return;
        }

        double Discounted(double amount, long epoch) => amount * Math.Pow(_first.Discount, Math.Max(0, epoch - 1));

        var earned = CountedDeliveries().Sum(entry => Discounted(FlightOf(entry).Package.Reward, entry.Epoch));
        Dictionary<string, double> charges = [];
        foreach (var entry in _log)
        {
            if (entry.LossReported is not null || entry.Failed is not null)
            {
                charges.TryAdd(entry.DroneId, Discounted(_first.LossCost, entry.Epoch));
            }
            else if (entry.Reinstated is not null)
            {
                charges.Remove(entry.DroneId);
            }
        }

        Assert.Equal(charges.Count, _mission.LossCount);
        Assert.Equal(earned - charges.Values.Sum(), _mission.Reward, 1e-9);
    }

    private void NoPackageIsFlownTwice()
    {
        var promised = _flights.Where(flight =>
            !_circumstances.WasRestored
            && !_circumstances.FalselyReported.Contains(flight.DroneId)
            && !Orderer.IsOrder(flight.Package.Id)
        );
        Assert.Distinct(promised.Select(flight => $"{flight.Epoch} {flight.Package.Id}"));
    }

    private void TripsKeepToTheBudgetAndTheSchedule()
    {
        foreach (var epoch in _flights.GroupBy(flight => (flight.DroneId, flight.Epoch)))
        {
            if (_first.Budget is { } budget && !_circumstances.WasRestored)
            {
                Assert.InRange(epoch.Count(), 0, budget.DeliveryCount);
                Assert.InRange(epoch.Sum(flight => flight.Package.RoundTripSeconds), 0, budget.FlightSeconds);
            }

            if (_mission.Schedule is { } schedule)
            {
                var start = schedule.StartTime.ToDateTimeOffset() + ((epoch.Key.Epoch - 1) * schedule.EpochDuration.ToTimeSpan());
                Assert.True(World.Start + epoch.First().Departure >= start, "A trip left before its epoch.");
            }
        }
    }

    /// <summary>With no clock to end them, one drone's epochs pass only by being flown, or by a loss in them.</summary>
    private void NoEpochIsWasted()
    {
        if (
            _mission is not { State: MissionState.Completed, Schedule: null }
            || _circumstances.HadFleet
            || _circumstances.WasRestored
        )
        {
            return;
        }

        var unflown = Enumerable
            .Range(1, (int)_mission.EpochCount)
            .Where(epoch => !_flights.Exists(flight => flight.Epoch == epoch))
            .Where(epoch =>
                !_log.Exists(entry => entry.Epoch == epoch && (entry.LossReported is not null || entry.Failed is not null))
            )
            .ToList();
        var refusals = _run.Drones.SelectMany(drone => drone.Recorded.Values).Where(entry => entry.Refused is not null).ToList();
        Assert.All(unflown, epoch =>
            Assert.True(refusals.Exists(entry => entry.Epoch == epoch), $"Nothing flew in epoch {epoch}.")
        );
        Assert.InRange(unflown.Count, 0, MaxEpochsRefusedUnheard * _circumstances.Misconfigurations);
    }

    private void NoEpochIsReachedThatNoDroneBegan()
    {
        var begun = _run.Drones.SelectMany(drone => drone.Recorded.Values).Select(entry => entry.Epoch).DefaultIfEmpty(0).Max();
        Assert.InRange(_mission.Epoch, 0, begun);
    }

    private IEnumerable<Event> CountedDeliveries() =>
        _log.Where(entry => entry is { Delivered: not null, Verdict: Verdict.Counted });

    private Flight FlightOf(Event entry) =>
        _flights.Single(flight =>
            flight.DroneId == entry.DroneId && flight.Epoch == entry.Epoch && flight.Package.Id == entry.Delivered.PackageId
        );
}
