using Rspd.Testing;
using Rspd.V1;

namespace Rspd.Server.Tests;

public class RestoreTests : ServerTest
{
    [Fact]
    public async Task A_drone_that_is_ahead_of_a_copy_holds_the_mission_and_then_flies_on_from_where_it_is()
    {
        await Clients.CreateAsync(
            Repository.Parse("""{ "epochCount": 30, "packages": [{ "id": "a", "reward": 1, "legSurvival": 1 }] }""")
        );
        using (var before = await ScriptedDrone.ConnectAsync(Clients))
        {
            await before.SayAsync("1 started", "1 departed a", "1 delivered a", "1 returned a");
        }

        // The database knows one epoch of ten, and the drone has dropped the events of the others.
        using var drone = await ScriptedDrone.ConnectAsync(Clients, lastSequence: 40);
        await drone.ConfirmAsync();
        var held = await Clients.UntilAsync(mission => mission.State == MissionState.Held);
        await Clients.Missions.ResumeMissionAsync(new() { MissionId = "m" });
        await drone.UntilAsync(lease => lease.Epochs.Any(leased => leased.Epoch == 11));
        await drone.SayAsync("11 started", "11 departed a", "11 delivered a", "11 returned a");
        await drone.UntilAsync(_ => drone.Trips == "12: a, 13: a, 14: a, 15: a");

        Assert.StartsWith("Drone d1 is ahead of the database", held.WaitingReason);
        Assert.Contains("The flights of drone d1 since the copy are lost", held.WaitingReason);
        var mission = await Clients.GetAsync();
        Assert.Equal((MissionState.Running, 2, 11), (mission.State, mission.DeliveryCount, mission.ClosedEpoch));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task A_delivery_that_was_in_the_air_counts_and_the_held_mission_stands_where_its_drone_is(bool confirmsFirst)
    {
        await Clients.CreateAsync(
            Repository.Parse("""{ "epochCount": 30, "packages": [{ "id": "a", "reward": 1, "legSurvival": 1 }] }""")
        );
        (await ScriptedDrone.ConnectAsync(Clients)).Dispose();

        // Its departure in epoch 10 was acknowledged by the database that is gone.
        using var drone = await ScriptedDrone.ConnectAsync(Clients, lastSequence: 38);
        if (confirmsFirst)
        {
            await drone.ConfirmAsync();
            await Clients.UntilAsync(mission => mission is { Held: true, Drones: [{ ConfirmedLeaseNumber: > 0 }] });
        }

        await drone.SayAsync("10 delivered a", "10 returned a");

        var mission = await Clients.GetAsync();
        Assert.Equal((MissionState.Held, 1, 20), (mission.State, mission.DeliveryCount, mission.Outlook.ExpectedReward));
        Assert.Contains("The flights of drone d1 since the copy are lost", mission.WaitingReason);
    }
}
