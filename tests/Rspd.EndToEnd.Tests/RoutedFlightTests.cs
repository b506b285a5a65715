using Rspd.Testing;
using Rspd.V1;

namespace Rspd.EndToEnd.Tests;

/// <summary>The native client flies twice over the example's hills, to a site 20 km east with closed airspace between.</summary>
public class RoutedFlightTests
{
    // A trip of 50 km at 100 km/h then takes 15 seconds, and the server stores a position every 5.
    private const double TimeScale = 120;

    private static readonly Country Blantyre = new(seed: 0, -15.786, 35.006, halfWidthKm: 30);

    // The shorter way round is by the north, until the storm lies there.
    private static readonly Polygon Range = Blantyre.Box(2, -6, 18, 3);
    private static readonly Polygon Storm = Blantyre.Box(4, 2, 16, 25);

    [Fact]
    public async Task It_flies_round_closed_airspace_and_takes_a_new_route_when_a_storm_is_added()
    {
        using var server = await Published.StartAsync();
        using var clients = server.Connect();
        await server.MissionAsync(CreateArgs(server));
        using var device = new Running(Published.Device, [.. server.RunArgs(TimeScale), "--heartbeat-seconds", "1"]);
        await clients.UntilAsync(mission => mission.Drones.Any(drone => drone.Place?.Trip is not null));

        var storm = server.Scratch.Write("storm.geojson", DrawnZone.GeoJson("Storm", Storm));
        await server.MissionAsync("update", "m", "--zones", storm, "--zone-loss-per-km", "0.01");

        List<Location> seen = [];
        var mission = await clients.UntilAsync(mission =>
        {
            seen.AddRange(mission.Drones.Select(drone => drone.Telemetry?.Location).OfType<Location>());
            return mission.State == MissionState.Completed;
        });

        Assert.Equal(2, mission.DeliveryCount);
        Assert.All(seen, place => Assert.InRange(RouteCheck.MetresFrom([Range], place), 99, 30_000));
        Assert.Contains(seen, place => place.LatitudeDeg > Blantyre.At(0, 1).LatitudeDeg);
        Assert.Contains(seen, place => place.LatitudeDeg < Blantyre.At(0, -1).LatitudeDeg);
    }

    [Fact]
    public async Task A_server_of_the_old_release_is_given_no_mission_that_it_would_fly_straight()
    {
        using var server = await Published.StartAsync(program: Published.OldRspd);
        using var clients = server.Connect();

        using var tool = new Running(Published.Rspd, ["mission", .. CreateArgs(server), "--server", server.Address]);

        Assert.NotEqual(0, await tool.ExitAsync());
        Assert.Contains("route", tool.Error);
        Assert.Empty((await clients.Missions.ListMissionsAsync(new())).Missions);
    }

    private static string[] CreateArgs(Published server)
    {
        var site = Blantyre.At(20, 0);
        return
        [
            "create",
            server.Scratch.Write("sites.csv", $"id,lat,lon,reward\neast,{site.LatitudeDeg},{site.LongitudeDeg},100\n"),
            .. "--id m --depot=-15.786,35.006 --loss-per-km 1e-9 --cruise-speed-kmh 100 --epochs 2".Split(' '),
            "--no-fly",
            server.Scratch.Write("range.geojson", DrawnZone.GeoJson("Range", Range)),
            "--terrain",
            Repository.File("examples/made-up-terrain.tif"),
        ];
    }
}
