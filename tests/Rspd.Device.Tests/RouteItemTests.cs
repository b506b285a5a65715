using Rspd.Device.Mavlink;
using Rspd.Messages;
using Rspd.Testing;
using Rspd.V1;

namespace Rspd.Device.Tests;

public class RouteItemTests
{
    [Fact]
    public void A_route_with_altitudes_is_flown_above_sea_level_out_and_back_in_reverse() =>
        Assert.Equal(
            [
                "Takeoff 10 20, 560 in frame 0",
                "Waypoint 10 20.01, 620 in frame 0",
                "Waypoint 10.02 20.01, 720 in frame 0",
                "Waypoint(1) 10.02 20, 680 in frame 0",
                "Waypoint(1) 10.02 20, 603 in frame 0",
                "Gripper(1) 0 0, 0 in frame 2",
                "Delay(3) 0 0, 0 in frame 2",
                "Waypoint(1) 10.02 20, 680 in frame 0",
                "Waypoint 10.02 20.01, 720 in frame 0",
                "Waypoint 10 20.01, 620 in frame 0",
                "Waypoint 10 20, 560 in frame 0",
                "Land 10 20, 0 in frame 3",
            ],
            ItemsOf(Detour.Package(), new Profile())
        );

    [Fact]
    public void A_package_without_a_route_is_flown_straight() =>
        Assert.Equal(
            [
                "Takeoff 10 20, 60 in frame 3",
                "Waypoint 10.02 20, 60 in frame 3",
                "Waypoint(1) 10.02 20, 3 in frame 3",
                "Gripper(1) 0 0, 0 in frame 2",
                "Delay(3) 0 0, 0 in frame 2",
                "Waypoint 10.02 20, 60 in frame 3",
                "Waypoint 10 20, 60 in frame 3",
                "Land 10 20, 0 in frame 3",
            ],
            ItemsOf(Detour.WithoutRoute(), new Profile())
        );

    [Theory]
    [InlineData(false, 3)]
    [InlineData(true, 10)]
    public void A_route_without_altitudes_is_flown_at_the_cruise_height(bool isAboveTerrain, int frame)
    {
        var items = ItemsOf(Detour.WithoutAltitudes(), new Profile(CruiseHeightM: 90, IsAboveTerrain: isAboveTerrain));

        Assert.Equal(
            [
                $"Takeoff 10 20, 90 in frame {frame}",
                $"Waypoint 10 20.01, 90 in frame {frame}",
                $"Waypoint 10.02 20.01, 90 in frame {frame}",
                $"Waypoint(1) 10.02 20, 90 in frame {frame}",
                $"Waypoint(1) 10.02 20, 3 in frame {frame}",
            ],
            items[..5]
        );
        Assert.Equal($"Waypoint 10 20.01, 90 in frame {frame}", items[^3]);
    }

    [Fact]
    public void Above_terrain_changes_only_the_release_of_a_route_with_altitudes()
    {
        var items = ItemsOf(Detour.Package(), new Profile(IsAboveTerrain: true));

        Assert.Equal(["Waypoint(1) 10.02 20, 3 in frame 10"], items.Except(ItemsOf(Detour.Package(), new Profile())));
    }

    [Fact]
    public void A_package_is_placed_from_at_most_twice_the_routes_height_above_the_site()
    {
        var items = ItemsOf(Detour.Package(), new Profile(Release: ReleaseMethod.Place));

        Assert.Equal(["PayloadPlace(160) 10.02 20, 680 in frame 0", "Waypoint(1) 10.02 20, 680 in frame 0"], items[4..6]);
    }

    [Fact]
    public void A_long_leg_is_cut_along_the_geodesic_with_an_even_climb()
    {
        var items = TripItems.For(LongTrip().Depot, LongTrip().Package, new Profile());

        // By Vincenty's formulae, at 4 and at 8 km. A line that is straight in degrees would pass 4 m farther south.
        Assert.Equal(59.9999805, items[1].X / 1e7, tolerance: 1e-6);
        Assert.Equal(10.0716846, items[1].Y / 1e7, tolerance: 1e-6);
        Assert.Equal(59.9999222, items[2].X / 1e7, tolerance: 1e-6);
        Assert.Equal(10.1433689, items[2].Y / 1e7, tolerance: 1e-6);
        Assert.Equal([100f, 200, 300, 400, 3, 0, 0, 400, 300, 200, 100, 0], items.Select(item => item.Z));
    }

    [Fact]
    public void A_leg_across_the_antimeridian_is_cut_the_short_way_round()
    {
        // 0.1° of the equator is 11.1 km, and so three parts.
        var trip = TripBetween(Detour.At(0, 179.95, 100), Detour.At(0, -179.95, 100));

        var items = TripItems.For(trip.Depot, trip.Package, new Profile());

        Assert.Equal([179.95, 179.9833, -179.9833, -179.95], items[..4].Select(item => Math.Round(item.Y / 1e7, 4)));
    }

    [Theory]
    [InlineData(Firmware.ArduPilot, ReleaseMethod.Gripper, 6, 211)]
    [InlineData(Firmware.ArduPilot, ReleaseMethod.Place, 5, 94)]
    [InlineData(Firmware.Px4, ReleaseMethod.Gripper, 5, 211)]
    public void The_release_is_counted_past_every_part_of_the_route(
        Firmware firmware,
        ReleaseMethod release,
        int seq,
        int command
    )
    {
        var profile = new Profile(Release: release);

        Assert.Equal(seq, TripItems.ReleaseSeq(LongTrip(), firmware, profile));
        Assert.Equal(command, TripItems.ForUpload(LongTrip(), firmware, profile)[seq].Command);
    }

    [Fact]
    public void Each_fault_of_a_route_is_named()
    {
        static string? ProblemAfter(Action<Route> spoil)
        {
            var package = Detour.Package();
            spoil(package.Route);
            return RouteRules.FindProblem(Detour.Depot, package)?["the route ".Length..];
        }

        Assert.Null(ProblemAfter(_ => { }));
        Assert.Equal("needs from 2 to 100 waypoints, and has 0", ProblemAfter(route => route.Waypoints.Clear()));
        Assert.Equal("has no valid location at waypoint 2", ProblemAfter(route => route.Waypoints[1].Location = null));
        Assert.Equal(
            "has no valid location at waypoint 2",
            ProblemAfter(route => route.Waypoints[1].Location.LatitudeDeg = double.NaN)
        );
        Assert.Equal("has no valid altitude at waypoint 3", ProblemAfter(route => route.Waypoints[2].AltitudeM = double.NaN));
        Assert.Equal("does not start at the depot", ProblemAfter(route => route.Waypoints.RemoveAt(0)));
        Assert.Equal("does not end at the site", ProblemAfter(route => route.Waypoints.RemoveAt(3)));
        Assert.Equal("has altitudes at only some of its waypoints", ProblemAfter(route => route.Waypoints[0].ClearAltitudeM()));
        Assert.Equal(
            "has altitudes, but no valid height of the ground at the site",
            ProblemAfter(route => route.ClearSiteGroundM())
        );
        Assert.Equal("is not above the ground at the depot", ProblemAfter(route => route.DepotGroundM = 560));
    }

    /// <summary>12 km, setting out due east.</summary>
    private static Trip LongTrip() => TripBetween(Detour.At(60, 10, 100), Detour.At(59.99982495, 10.215053, 400));

    private static Trip TripBetween(Waypoint start, Waypoint end) =>
        new()
        {
            Depot = start.Location,
            Package = new()
            {
                Location = end.Location,
                Route = new()
                {
                    DepotGroundM = 0,
                    SiteGroundM = 0,
                    Waypoints = { start, end },
                },
            },
        };

    private static List<string> ItemsOf(Package package, Profile profile) =>
        TripItems.For(Detour.Depot, package, profile).ConvertAll(InWords);

    private static string InWords(MissionItemInt item)
    {
        var parameter = item.Param1 == 0 ? "" : $"({item.Param1})";
        return $"{(MavCommand)item.Command}{parameter} {item.X / 1e7} {item.Y / 1e7}, {item.Z} in frame {item.Frame}";
    }
}
