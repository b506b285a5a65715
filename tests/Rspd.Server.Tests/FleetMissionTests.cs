using Rspd.Testing;
using Rspd.V1;

namespace Rspd.Server.Tests;

public class FleetMissionTests : ServerTest
{
    private readonly Instance _instance = Repository.Parse(
        """
        { "epochCount": 2, "fleet": { "droneCount": 2 }, "packages": [
          { "id": "a", "reward": 10, "legSurvival": 0.99 }, { "id": "b", "reward": 9, "legSurvival": 0.99 } ] }
        """
    );

    [Fact]
    public async Task After_a_loss_the_next_epoch_is_planned_for_those_left()
    {
        await Clients.CreateAsync(_instance);
        using var first = await ScriptedDrone.ConnectAsync(Clients);
        Assert.Equal("the mission starts when 2 drones have connected", first.Lease.Reason);
        using var second = await ScriptedDrone.ConnectAsync(Clients, "d2");
        await first.UntilAsync(lease => lease.Directive == Directive.Fly);
        Assert.Equal(("1: a, 2: a", "1: b, 2: b", 1), (first.Trips, second.Trips, second.Lease.OpenEpoch));

        await first.SayAsync("1 started", "1 departed a", "1 failed a");

        await second.UntilAsync(_ => second.Trips == "1: b, 2: a b");
    }

    [Fact]
    public async Task A_reinstated_drone_flies_again_only_once_it_has_dropped_its_old_lease()
    {
        await Clients.CreateAsync(_instance);
        using var first = await ScriptedDrone.ConnectAsync(Clients);
        using var second = await ScriptedDrone.ConnectAsync(Clients, "d2");
        await Clients.Missions.ReportLossAsync(new() { MissionId = "m", DroneId = "d2" });

        Assert.Equal(
            DroneRole.Spare,
            (await Clients.Missions.ReinstateDroneAsync(new() { MissionId = "m", DroneId = "d2" })).Mission.Drones[1].Role
        );
        await second.UntilAsync(lease => lease.Reason == "the drone is a spare");
        await second.WriteAsync(new() { Heartbeat = new() { LeaseNumber = second.Lease.Number } });
        await second.UntilAsync(lease => lease.Directive == Directive.Fly);
    }

    [Fact]
    public async Task A_package_moves_to_another_drone_only_once_its_holder_has_given_it_up()
    {
        var created = await Clients.CreateAsync(_instance);
        using var first = await ScriptedDrone.ConnectAsync(Clients);
        using var second = await ScriptedDrone.ConnectAsync(Clients, "d2");
        await first.UntilAsync(lease => lease.Directive == Directive.Fly);
        _instance.Packages[1].Reward = 11;

        await Clients.Missions.UpdateMissionAsync(
            new()
            {
                MissionId = "m",
                Instance = _instance,
                Etag = created.Etag,
            }
        );

        await Task.WhenAll(first.UntilAsync(lease => lease.Revision == 2), second.UntilAsync(lease => lease.Revision == 2));
        Assert.Equal(("", ""), (first.Trips, second.Trips));
        await first.WriteAsync(new() { Heartbeat = new() { LeaseNumber = first.Lease.Number } });
        await second.UntilAsync(_ => second.Trips == "1: a, 2: a");
    }
}
