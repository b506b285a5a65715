using Google.Protobuf.WellKnownTypes;
using Rspd.Testing;
using Rspd.V1;

namespace Rspd.Simulation.Tests;

/// <summary>Times here are the simulation's, so they are exact.</summary>
public class LinkTests
{
    private static readonly Instance Safe = Repository.Parse(
        """
        { "epochCount": 20, "discount": 1, "packages": [
          { "id": "a", "reward": 2, "legSurvival": 1, "roundTripSeconds": 4 }, { "id": "b", "reward": 1, "legSurvival": 1, "roundTripSeconds": 4 },
          { "id": "c", "reward": 1, "legSurvival": 1, "roundTripSeconds": 4 } ] }
        """
    );

    [Fact]
    public void With_the_link_down_the_drone_flies_its_lease_through_a_reboot_and_then_waits()
    {
        var run = Start(out var drone);
        Pass(run, 1);
        drone.IsLinkUp = false;
        Pass(run, 15);
        drone.Crash(cutsPower: true);

        Pass(run, 4000);

        Assert.Equal((12, 4), (drone.Flights.Count, drone.Flights[^1].Epoch));
        Assert.Equal((DroneRole.Active, Contact.Overdue), (run.Mission.Drones[0].Role, run.Mission.Drones[0].Contact));
        drone.IsLinkUp = true;
        run.Finish();
        Oracle.Check(run);
        Assert.Equal(80, run.Mission.Reward);
    }

    [Fact]
    public void A_drone_whose_mission_the_server_no_longer_has_stays_on_the_ground_until_it_is_back()
    {
        var run = Start(out var drone);
        Pass(run, 1);
        drone.IsLinkUp = false;
        var database = run.Committed;
        run.Restore(new Committed(), isMarked: false);
        drone.IsLinkUp = true;

        Pass(run, 20);
        var flightCount = drone.Flights.Count;
        Pass(run, 100);

        // Its lease has twelve trips.
        Assert.InRange(flightCount, 1, 5);
        Assert.Equal(flightCount, drone.Flights.Count);
        run.Restore(database, isMarked: false);
        run.Finish();
        Assert.Equal(80, run.Mission.Reward);
    }

    [Fact]
    public void After_the_link_returns_the_drone_is_in_sync_within_five_seconds()
    {
        for (var seed = 0; seed < 200; seed++)
        {
            var run = Start(out var drone, seed);
            Pass(run, 1 + (5 * run.World.Random.NextDouble()));
            drone.IsLinkUp = false;
            Pass(run, Math.Pow(80, run.World.Random.NextDouble()));
            var (backlog, returned) = (drone.Recorded.Count, World.Start + run.World.Elapsed);
            bool IsInSync() =>
                drone.Agent?.State.Contact is { } heard
                && heard.Acknowledged >= backlog
                && heard.Time.ToDateTimeOffset() > returned;

            drone.IsLinkUp = true;

            Assert.True(run.World.Run(IsInSync, TimeSpan.FromSeconds(5)), $"Seed {seed}");
        }
    }

    [Fact]
    public void A_drone_that_cannot_write_its_journal_does_not_take_off()
    {
        var run = Start(out var drone);
        run.Faults.DiskFailure = 1;

        Pass(run, 60);

        Assert.Empty(drone.Flights);
        Assert.Single(run.World.History, line => line.Contains("will not take off"));
        run.Faults.End();
        run.Finish();
        Assert.Equal(80, run.Mission.Reward);
    }

    [Fact]
    public void Under_a_schedule_an_overrun_is_cut_short_and_a_missed_epoch_is_not_made_up()
    {
        var instance = Safe.Clone();
        instance.EpochCount = 4;
        var schedule = new Schedule
        {
            StartTime = World.Start.AddSeconds(100).ToTimestamp(),
            EpochDuration = new() { Seconds = 7 },
        };
        var run = new SimulatedMission(new World(1), instance, 1, schedule);
        var dispatcher = new Dispatcher(run);
        run.World.After(TimeSpan.FromSeconds(106), dispatcher.Hold);
        run.World.After(TimeSpan.FromSeconds(115), dispatcher.Resume);

        run.Finish();

        Assert.Equal(
            ["1 a 100", "1 b 104", "3 a 115", "3 b 119", "4 a 123", "4 b 127"],
            run.Drones[0].Flights.Select(flight => $"{flight.Epoch} {flight.Package.Id} {(int)flight.Departure.TotalSeconds}")
        );
        Assert.Equal((MissionState.Completed, 9), (run.Mission.State, run.Mission.Reward));
    }

    private static SimulatedMission Start(out SimulatedDrone drone, int seed = 1)
    {
        var run = new SimulatedMission(new World(seed), Safe, seed);
        drone = run.Drones[0];
        return run;
    }

    private static void Pass(SimulatedMission run, double seconds) => run.World.Run(() => false, TimeSpan.FromSeconds(seconds));
}
