using Rspd.V1;
using Kind = Rspd.V1.Event.KindOneofCase;

namespace Rspd.Missions.Tests;

public class ProgressTests
{
    [Fact]
    public void Reinstating_a_silent_drone_makes_the_spare_wait_for_its_trips_and_the_mission_says_so()
    {
        var history = new History(History.Instance(2, 8, spares: 1));
        var first = history.Connect("d1");
        var spare = history.Connect("d2");
        first.Say(Kind.EpochStarted, 1);
        first.Disconnect();
        history.ReportLoss("d1");

        history.Reinstate("d1");

        Assert.Equal("", spare.Trips);
        Assert.StartsWith("It waits for drone d1 to fly or give up trips of epoch 2.", history.Mission.WaitingReason);
        first.Connect();
        Assert.Equal("2: p0 p1, 3: p0 p1, 4: p0 p1, 5: p0 p1", spare.Trips);
    }

    [Fact]
    public void A_drone_that_refuses_a_whole_list_is_stood_down_and_the_spare_flies_that_epoch()
    {
        var history = new History(History.Instance(3, 8));
        var refusing = history.Connect("d1");
        var spare = history.Connect("d2");

        refusing.Refuse(Enumerable.Range(1, 8));
        spare.Fly(Enumerable.Range(1, 8));

        Assert.Equal("it refused every trip of epoch 1: too far", history.Mission.Drones[0].StandDownReason);
        Assert.Equal(24, history.Mission.DeliveryCount);
        Assert.Equal(0, history.Mission.LossCount);
    }

    [Fact]
    public void What_a_drone_refused_out_of_contact_still_goes_to_the_spare()
    {
        var history = new History(History.Instance(1, 8));
        var refusing = history.Connect("d1");
        var spare = history.Connect("d2");
        refusing.Disconnect();
        refusing.Refuse(1, 2, 3, 4);

        refusing.Connect();

        Assert.Equal("1: p0, 2: p0, 3: p0, 4: p0", spare.Trips);
    }

    [Fact]
    public void With_no_other_drone_the_mission_waits_and_says_why_until_the_drone_is_reinstated()
    {
        var history = new History(History.Instance(2, 3));
        var drone = history.Connect("d1");

        drone.Refuse(1, 2, 3);

        Assert.Equal(MissionState.Waiting, history.Mission.State);
        Assert.Equal(
            "Drone d1 is stood down (it refused every trip of epoch 1: too far). "
                + "It will not go back to what it refused, up to epoch 1. To have that flown, mend it and start it under another id. "
                + "It waits for 1 more drone to connect, or for a dispatcher to reinstate one.",
            history.Mission.WaitingReason
        );
        history.Reinstate("d1");
        Assert.Equal("2: p0 p1, 3: p0 p1", drone.Trips);
    }

    [Fact]
    public void A_lone_drone_that_has_refused_every_epoch_is_not_reinstated_and_can_fly_them_under_another_id()
    {
        var history = new History(History.Instance(2, 3));
        var drone = history.Connect("d1");
        drone.Disconnect();
        drone.Refuse(1, 2, 3);
        drone.Connect();

        var refusal = history.Act((draft, change) => DroneActions.Reinstate(draft, "d1", change));
        history.Connect("d1-mended").Fly(1, 2, 3);

        Assert.Contains("would end the mission. It will not go back to what it refused, up to epoch 3", refusal?.Message);
        Assert.Equal((MissionState.Completed, 6), (history.Mission.State, history.Mission.DeliveryCount));
    }

    [Fact]
    public void Under_a_schedule_no_loss_is_reported_in_an_epoch_that_has_not_begun()
    {
        var history = new History(History.Instance(1, 3), new Schedule { EpochDuration = new() { Seconds = 60 } });
        history.Connect("d1");

        var refusal = history.Act((draft, change) => DroneActions.ReportLoss(draft, "d1", 2, change));

        Assert.Equal("epoch: is 2; it must be from 0 to 1", refusal?.Message);
    }

    [Fact]
    public void Refusing_part_of_a_list_stands_no_drone_down()
    {
        var history = new History(History.Instance(2, 3));
        var drone = history.Connect("d1");

        drone.Say(Kind.EpochStarted, 1);
        drone.Say(Kind.Refused, 1, "p0");

        Assert.Equal(DroneRole.Active, history.Mission.Drones[0].Role);
    }

    [Fact]
    public void A_spare_takes_over_from_a_drone_that_is_stood_down_only_once_that_has_given_up_its_lease()
    {
        var history = new History(History.Instance(2, 6));
        var first = history.Connect("d1");
        var spare = history.Connect("d2");
        first.Disconnect();

        history.StandDown("d1");

        Assert.Equal("", spare.Trips);
        Assert.Contains("It waits for drone d1 to give up the lease", history.Mission.WaitingReason);
        first.Fly(1);
        first.Connect();
        Assert.Equal("2: p0 p1, 3: p0 p1, 4: p0 p1, 5: p0 p1", spare.Trips);
        Assert.Equal(20, history.Mission.Reward);
    }

    [Fact]
    public void A_drone_that_was_stood_down_and_is_found_wrecked_keeps_the_epochs_up_to_its_loss()
    {
        var history = new History(History.Instance(1, 6, spares: 1));
        history.Connect("d1").Disconnect();
        var spare = history.Connect("d2");
        history.StandDown("d1");

        history.Act((draft, change) => DroneActions.ReportLoss(draft, "d1", 3, change));

        Assert.Equal("4: p0, 5: p0, 6: p0", spare.Trips);
    }

    [Fact]
    public void A_fleet_with_no_spare_shares_the_work_of_a_drone_that_is_stood_down()
    {
        var history = new History(History.Instance(4, 2, drones: 2));
        var first = history.Connect("d1");
        var second = history.Connect("d2");
        first.Fly(1);

        history.StandDown("d2");
        first.Fly(1, 2);

        Assert.Equal(Directive.Stop, second.Lease.Directive);
        Assert.Equal(8, history.Mission.DeliveryCount);
    }

    [Fact]
    public void When_the_fleet_shrinks_the_silent_drone_becomes_the_spare()
    {
        var history = new History(History.Instance(2, 9, drones: 2));
        history.Connect("d1");
        history.Connect("d2");
        history.Drones[0].Disconnect();

        history.Update(History.Instance(2, 9, spares: 1));

        Assert.Equal([DroneRole.Spare, DroneRole.Active], history.Mission.Drones.Select(drone => drone.Role));
    }

    [Fact]
    public void A_scheduled_mission_past_its_end_names_the_drone_that_it_waits_for()
    {
        var history = new History(History.Instance(1, 2), new Schedule { EpochDuration = new() { Seconds = 100 } });
        history.Connect("d1").Disconnect();

        history.Now += TimeSpan.FromSeconds(200);

        Assert.Equal(MissionState.Running, history.Mission.State);
        Assert.StartsWith("Nothing is left to fly, and it waits for drone d1", history.Mission.WaitingReason);
        history.Drones[0].Connect();
        Assert.Equal(MissionState.Completed, history.Mission.State);
    }

    [Fact]
    public void A_drone_that_has_trips_and_stays_down_is_named()
    {
        var history = new History(History.Instance(1, 2));
        history.Connect("d1");
        Assert.Equal("", history.Mission.WaitingReason);

        history.Now += TimeSpan.FromSeconds(16);

        Assert.StartsWith("It waits for drone d1 to take off", history.Mission.WaitingReason);
    }

    [Fact]
    public void A_drone_in_contact_whose_trip_never_ends_is_named()
    {
        var history = new History(History.Instance(1, 2));
        var drone = history.Connect("d1");
        drone.Say(Kind.Departed, 1, "p0");

        history.Now += TimeSpan.FromMinutes(59);
        drone.Connect();
        Assert.Equal("", history.Mission.WaitingReason);
        history.Now += TimeSpan.FromMinutes(2);
        drone.Connect();

        Assert.StartsWith("It waits for drone d1, which is overdue on its trip to p0.", history.Mission.WaitingReason);
    }

    [Fact]
    public void A_report_that_names_a_distant_epoch_costs_only_the_epochs_that_the_drone_held()
    {
        var history = new History(History.Instance(1, 1_000_000, spares: 1));
        history.Connect("d1").Disconnect();
        var spare = history.Connect("d2");

        history.Act((draft, change) => DroneActions.ReportLoss(draft, "d1", 900_000, change));

        Assert.Equal(5, spare.Lease.Epochs[0].Epoch);
    }
}
