using Rspd.Testing;
using Rspd.V1;

namespace Rspd.Server.Tests;

/// <summary>A scripted drone declares nothing unless it is told to, as the client of release 1.0 does.</summary>
public class RouteCapabilityTests : ServerTest
{
    private const string Warning =
        "Drone old gets no trips: the mission has routes, and its client has not declared that it flies them. "
        + "Upgrade rspd-device on it.";

    private static Instance Routed => Detour.Instance(Detour.Package("a"), Detour.Package("b"));

    private static Instance Straight => Detour.Instance(Detour.WithoutRoute("a"), Detour.WithoutRoute("b"));

    [Fact]
    public async Task A_drone_that_declares_routes_is_leased_them_for_planned_trips_and_for_orders()
    {
        await Clients.CreateAsync(Routed);
        using var drone = await ConnectNewAsync();

        await PlaceOrderAsync();
        await drone.UntilAsync(lease => lease.Packages.Any(package => package.Id == "o"));

        Assert.Equal([Capability.Routes, Capability.LandedAway], drone.Welcome.Capabilities);
        Assert.All(drone.Lease.Packages, package => Assert.Equal(Detour.Package().Route, package.Route));
        Assert.Empty((await Clients.GetAsync()).Warnings);
    }

    [Fact]
    public async Task A_drone_that_does_not_waits_with_the_reason_and_leaves_the_seat_and_the_orders_to_one_that_does()
    {
        await Clients.CreateAsync(Routed);
        using var old = await ConnectOldAsync();
        var order = await PlaceOrderAsync();
        var waiting = await Clients.GetAsync();

        using var capable = await ConnectNewAsync();
        await capable.UntilAsync(lease => lease.Packages.Any(package => package.Id == "o"));

        Assert.Equal((Directive.Wait, 0), (old.Lease.Directive, old.Lease.Packages.Count));
        Assert.Contains("upgrade rspd-device", old.Lease.Reason);
        Assert.Equal((OrderState.Waiting, Obstacle.NoDrone), (order.State, order.Obstacle));
        Assert.Equal($"{Warning} It waits for 1 more drone to connect.", waiting.WaitingReason);
        var running = await Clients.GetAsync();
        Assert.Equal([DroneRole.Spare, DroneRole.Active], running.Drones.Select(drone => drone.Role));
        Assert.Equal([Warning], running.Warnings);
    }

    [Fact]
    public async Task When_a_mission_gains_routes_an_old_client_ends_its_flight_before_another_drone_takes_over()
    {
        await Clients.CreateAsync(Straight);
        using var old = await ConnectOldAsync();
        using var capable = await ConnectNewAsync();
        await old.SayAsync("1 started", "1 departed a");

        await UpdateAsync(Routed);
        await old.UntilAsync(lease => lease.Directive == Directive.Wait);
        await old.ConfirmAsync();
        var inTheAir = await Clients.UntilAsync(mission => mission.Drones[0].ConfirmedLeaseNumber == old.Lease.Number);
        await old.SayAsync("1 delivered a", "1 returned a");
        await capable.UntilAsync(_ => capable.Trips == "1: b, 2: a b");

        Assert.Equal($"{Warning} It waits for drone old to give up the lease from the depot.", inTheAir.WaitingReason);
        Assert.Equal(1, (await Clients.GetAsync()).DeliveryCount);
        Assert.Empty(old.Lease.Packages);
    }

    [Fact]
    public async Task A_mission_that_gains_routes_closes_no_epoch_and_goes_on_once_it_loses_them()
    {
        await Clients.CreateAsync(Straight);
        using var old = await ConnectOldAsync();

        await UpdateAsync(Detour.Instance(Detour.WithoutAltitudes("a"), Detour.WithoutAltitudes("b")));
        await old.UntilAsync(lease => lease is { Directive: Directive.Wait, Epochs.Count: 0 });
        await old.ConfirmAsync();
        var waiting = await Clients.UntilAsync(mission => mission.Drones[0].ConfirmedLeaseNumber == old.Lease.Number);
        await UpdateAsync(Straight);
        await old.UntilAsync(_ => old.Trips == "1: a b, 2: a b");

        Assert.Equal((MissionState.Waiting, 0), (waiting.State, waiting.ClosedEpoch));
        var update = (await Clients.EventsAsync()).First(entry => entry.Updated is not null).Updated;
        Assert.Equal([Warning], update.Difference.Notes);
        Assert.Empty((await Clients.GetAsync()).Warnings);
    }

    [Fact]
    public async Task A_client_that_is_downgraded_in_mid_trip_is_sent_no_route_and_flies_again_once_it_is_upgraded()
    {
        await Clients.CreateAsync(Routed);
        using (var before = await ConnectNewAsync("old"))
        {
            await before.SayAsync("1 started", "1 departed a");
        }

        // A server that has started anew knows only what is stored, as another replica does.
        await Server.RestartAsync();
        using (var downgraded = await ConnectOldAsync())
        {
            Assert.Equal((Directive.Wait, 0), (downgraded.Lease.Directive, downgraded.Lease.Packages.Count));
            Assert.Equal(Detour.WithoutRoute("a"), downgraded.Lease.Place.Trip.Package);
            Assert.Equal(Detour.Package("a"), (await Clients.GetAsync()).Drones[0].Place.Trip.Package);
            await downgraded.SayAsync("1 delivered a", "1 returned a");
        }

        using var upgraded = await ConnectNewAsync("old");
        await upgraded.ConfirmAsync();
        await upgraded.UntilAsync(_ => upgraded.Trips == "1: b, 2: a b");
    }

    [Fact]
    public async Task Reinstating_an_old_client_does_not_seat_it()
    {
        await Clients.CreateAsync(Straight);
        using var old = await ConnectOldAsync();
        await Clients.Missions.StandDownDroneAsync(new() { MissionId = "m", DroneId = "old" });
        await UpdateAsync(Routed);

        await Clients.Missions.ReinstateDroneAsync(new() { MissionId = "m", DroneId = "old" });
        await old.UntilAsync(lease => lease.Reason.Contains("upgrade rspd-device"));

        Assert.Equal(DroneRole.Spare, (await Clients.GetAsync()).Drones[0].Role);
    }

    [Fact]
    public async Task An_update_that_changes_only_a_route_brings_a_new_lease()
    {
        await Clients.CreateAsync(Routed);
        using var drone = await ConnectNewAsync();
        var higher = Routed;
        higher.Packages[0].Route.Waypoints[1].AltitudeM = 700;

        await UpdateAsync(higher);
        await drone.UntilAsync(lease => lease.Revision == 2);

        Assert.Equal(700, drone.Lease.Packages.Single(package => package.Id == "a").Route.Waypoints[1].AltitudeM);
    }

    private Task<ScriptedDrone> ConnectOldAsync() => ScriptedDrone.ConnectAsync(Clients, "old");

    private Task<ScriptedDrone> ConnectNewAsync(string droneId = "new") =>
        ScriptedDrone.ConnectAsync(Clients, droneId, fliesRoutes: true);

    private async Task UpdateAsync(Instance instance)
    {
        var etag = (await Clients.GetAsync()).Etag;
        await Clients.Missions.UpdateMissionAsync(
            new()
            {
                MissionId = "m",
                Instance = instance,
                Etag = etag,
            }
        );
    }

    private async Task<Order> PlaceOrderAsync()
    {
        var order = new Order
        {
            Id = "o",
            Site = "a",
            Reward = 100,
        };
        return (await Clients.Orders.PlaceOrderAsync(new() { MissionId = "m", Order = order })).Order;
    }
}
