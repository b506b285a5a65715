using Rspd.Device.Cli;
using Rspd.Device.Flight;
using Rspd.Testing;
using Rspd.V1;

namespace Rspd.Device.Tests;

public class SimulatedRouteTests
{
    // A leg takes 300 s. The first side is 1,096 m of 4,405, so a tenth of the way is 40.2% of it.
    [Theory]
    [InlineData(false, 30, 10, 20.00402, 84.1)]
    [InlineData(false, 150, 10.01, 20.01, 170)]
    [InlineData(true, 30, 10.02, 20.00402, 196.1)]
    public void The_simulated_vehicle_reports_places_along_the_route(
        bool isInbound,
        int seconds,
        double latitudeDeg,
        double longitudeDeg,
        double heightM
    )
    {
        var clock = new ManualClock();
        var vehicle = new SimulatedVehicle("d", seed: 1, timeScale: 1, clock);
        vehicle.Follow(
            1,
            new Trip
            {
                Depot = Detour.Depot,
                Package = Detour.Package(),
                Delivered = isInbound,
            }
        );

        clock.Time = TimeSpan.FromSeconds(seconds);

        Assert.Equal(latitudeDeg, vehicle.Telemetry.Location.LatitudeDeg, tolerance: 1e-5);
        Assert.Equal(longitudeDeg, vehicle.Telemetry.Location.LongitudeDeg, tolerance: 1e-5);
        Assert.Equal(heightM, vehicle.Telemetry.HeightM, tolerance: 0.1);
    }

    [Fact]
    public async Task The_client_declares_that_it_flies_routes_and_so_finishes_a_mission_with_them()
    {
        await using var server = await TestServer.StartAsync();
        await server.Clients.CreateAsync(Detour.Instance(Detour.Package()));
        string[] drone = ["--server", server.Address, "--mission", "m", "--drone", "d1", "--state", server.Scratch["state"]];

        await Program.RunAsync(
            ["run", .. drone, "--vehicle", "sim", "--time-scale", "1e9"],
            TextWriter.Null,
            TextWriter.Null,
            Patience.Token
        );

        var mission = await server.Clients.GetAsync();
        Assert.Equal((MissionState.Completed, 2), (mission.State, mission.DeliveryCount));
    }
}
