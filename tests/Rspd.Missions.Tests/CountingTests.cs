using Rspd.V1;
using Kind = Rspd.V1.Event.KindOneofCase;

namespace Rspd.Missions.Tests;

public class CountingTests
{
    private static readonly Schedule Daily = new() { EpochDuration = new() { Seconds = 86_400 } };

    [Fact]
    public void A_drone_reported_lost_that_returns_after_the_fleet_shrank_counts_nothing_twice()
    {
        var history = new History(History.Instance(4, 5, drones: 2));
        var first = history.Connect("d1");
        var second = history.Connect("d2");
        first.Fly(1);
        first.Disconnect();
        first.Fly(2, 3, 4);
        history.ReportLoss("d1");
        history.Update(History.Instance(4, 5, spares: 1));
        second.Fly(1, 2, 3, 4, 5);

        first.Connect();

        Assert.Equal(20, history.Mission.DeliveryCount);
        Assert.Equal(20, history.Counted.Distinct().Count());
        Assert.Equal(200, history.Mission.Reward);
    }

    [Fact]
    public void The_deliveries_of_a_drone_that_flew_on_after_its_report_count_and_the_spare_skips_only_those()
    {
        var history = new History(History.Instance(2, 6, spares: 1));
        var first = history.Connect("d1");
        var spare = history.Connect("d2");
        first.Say(Kind.EpochStarted, 1);
        first.Disconnect();
        history.ReportLoss("d1");
        first.Fly(1, 2, 3);
        first.Say(Kind.EpochStarted, 4);
        first.Say(Kind.Departed, 4, "p0");
        first.Say(Kind.Failed, 4, "p0");

        first.Connect();

        Assert.Equal("4: p1, 5: p0 p1, 6: p0 p1", spare.Trips);
        spare.Fly(4, 5, 6);
        Assert.Equal(11, history.Mission.DeliveryCount);
        Assert.Equal(1, history.Mission.LossCount);
        Assert.Equal(MissionState.Completed, history.Mission.State);
    }

    [Theory]
    [InlineData(90)]
    [InlineData(2)] // Leased ahead, but not started.
    public void An_event_of_an_epoch_that_the_drone_may_not_fly_is_flagged_and_moves_nothing(int epoch)
    {
        var history = new History(History.Instance(2, 90), Daily);
        var drone = history.Connect("d1");

        drone.Say(Kind.EpochStarted, epoch);
        drone.Say(Kind.Departed, epoch, "p0");
        drone.Say(Kind.Delivered, epoch, "p0");

        Assert.All(history.Log, entry => Assert.Equal([Flag.NotAssigned], entry.Flags));
        Assert.Empty(history.Counted);
        Assert.Equal(0, history.Mission.Epoch);
        Assert.StartsWith($"Drone d1 reported epoch {epoch}, which it was not given", history.Mission.WaitingReason);
    }

    [Fact]
    public void A_delivery_of_another_drones_package_does_not_count_and_its_holder_keeps_it()
    {
        var history = new History(History.Instance(2, 1, drones: 2));
        var first = history.Connect("d1");
        var second = history.Connect("d2");
        var others = second.Lease.Packages[0].Id;

        first.Say(Kind.EpochStarted, 1);
        first.Say(Kind.Departed, 1, others);
        first.Say(Kind.Delivered, 1, others);
        Assert.Empty(history.Counted);

        second.Fly(1);
        Assert.Equal([$"1 {others}"], history.Counted);
    }

    [Fact]
    public void A_trip_counts_at_the_reward_of_its_lease_although_the_horizon_has_shrunk()
    {
        var history = new History(History.Instance(1, 5));
        var drone = history.Connect("d1");
        drone.Disconnect();
        var cheaper = History.Instance(1, 2);
        cheaper.Packages[0].Reward = 1;
        history.Update(cheaper);
        drone.Fly(1, 2, 3, 4);

        drone.Connect();

        Assert.Equal(40, history.Mission.Reward);
        Assert.Equal(MissionState.Completed, history.Mission.State);
    }

    [Fact]
    public void A_long_list_is_leased_in_parts_and_the_state_stays_small()
    {
        var history = new History(History.Instance(1500, 2));
        var drone = history.Connect("d1");
        Assert.Equal(Leases.MaxTrips, Assert.Single(drone.Lease.Epochs).PackageIndexes.Count);

        drone.Fly(1);

        Assert.Equal(1500, history.Counted.Distinct().Count());
        Assert.Equal(1, history.Mission.ClosedEpoch);
        Assert.InRange(history.Record.CalculateSize(), 0, 10_000);
    }
}
