using Rspd.Device.Mavlink;
using Rspd.Device.Mavlink.Items;
using Rspd.Messages;
using Rspd.Testing;
using Rspd.V1;

namespace Rspd.Device.Tests;

public class RouteItemTests
{
    private static readonly Aircraft Copter = new(Firmware.ArduPilot, Airframe.Copter);
    private static readonly Aircraft QuadPlane = new(Firmware.ArduPilot, Airframe.Vtol);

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
                "Waypoint(1) 10 20, 560 in frame 0",
                "Land 10 20, 0 in frame 3",
            ],
            ItemsOf(Detour.Package(), new Profile())
        );

    [Fact]
    public void A_package_without_a_route_is_flown_straight_and_holds_before_it_sinks() =>
        Assert.Equal(
            [
                "Takeoff 10 20, 60 in frame 3",
                "Waypoint(1) 10.02 20, 60 in frame 3",
                "Waypoint(1) 10.02 20, 3 in frame 3",
                "Gripper(1) 0 0, 0 in frame 2",
                "Delay(3) 0 0, 0 in frame 2",
                "Waypoint(1) 10.02 20, 60 in frame 3",
                "Waypoint(1) 10 20, 60 in frame 3",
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
    public void A_copter_that_lands_lets_go_on_the_ground_and_takes_off_to_the_route() =>
        Assert.Equal(
            [
                "Waypoint(1) 10.02 20, 680 in frame 0",
                "Land 10.02 20, 600 in frame 0",
                "Gripper(1) 0 0, 0 in frame 2",
                "Delay(3) 0 0, 0 in frame 2",
                "Takeoff 10.02 20, 680 in frame 0",
            ],
            ItemsOf(Detour.Package(), new Profile(Release: ReleaseMethod.Land))[3..8]
        );

    /// <summary>400 m are 0.0036° of longitude, and 36.5% of the first leg's rise of 60 m and of the last one's 40 m.</summary>
    [Fact]
    public void A_quadplane_gets_a_level_run_at_each_end_and_takes_off_by_its_height_above_the_ground() =>
        Assert.Equal(
            [
                "VtolTakeoff 10 20, 82 in frame 3",
                "Waypoint 10 20.0036, 582 in frame 0",
                "Waypoint 10 20.01, 620 in frame 0",
                "Waypoint 10.02 20.01, 720 in frame 0",
                "Waypoint 10.02 20.0036, 695 in frame 0",
                "VtolLand 10.02 20, 600 in frame 0",
                "Gripper(1) 0 0, 0 in frame 2",
                "VtolTakeoff 10.02 20, 95 in frame 3",
                "Waypoint 10.02 20.0036, 695 in frame 0",
                "Waypoint 10.02 20.01, 720 in frame 0",
                "Waypoint 10 20.01, 620 in frame 0",
                "Waypoint 10 20.0036, 582 in frame 0",
                "VtolLand 10 20, 500 in frame 0",
                "AuxiliaryFunction(81) 0 0, 0 in frame 2",
            ],
            ItemsOf(Detour.Package(), new Profile(Release: ReleaseMethod.Land), QuadPlane)
        );

    [Fact]
    public void A_drop_on_the_wing_is_made_at_the_cruise_height_whatever_the_release_height()
    {
        var items = TripItems.For(Detour.Depot, Detour.WithoutRoute(), QuadPlane, new Profile(Release: ReleaseMethod.Wing));

        Assert.Equal(
            ["Waypoint 10.0164 20, 60 in frame 3", "Waypoint 10.02 20, 60 in frame 3", "Gripper(1) 0 0, 0 in frame 2"],
            items[1..4].Select(InWords)
        );
        Assert.Equal(5, items[2].Param2);
    }

    [Theory]
    [InlineData(10.0019, null)]
    [InlineData(10.001, "the route bends within 200 m of the depot, where a VTOL needs a straight run")]
    public void A_vtol_is_refused_a_route_that_bends_just_before_it_lands(double bendLatitudeDeg, string? problem)
    {
        var package = Detour.Package();
        package.Route.Waypoints[1] = Detour.At(bendLatitudeDeg, 20, 560);
        package.Route.Waypoints.Insert(2, Detour.At(bendLatitudeDeg, 20.01, 620));

        Assert.Equal(problem, TripItems.FindProblem(Detour.Depot, package, QuadPlane, new Profile(Release: ReleaseMethod.Land)));
    }

    [Fact]
    public void A_path_that_is_fitted_to_a_wing_is_never_lower_or_steeper_than_its_route()
    {
        var random = new Random(1);
        for (var trial = 0; trial < 300; trial++)
        {
            var trip = TripBetween(Detour.At(10, 20, 1000), Detour.At(10, 20, 1000));
            var waypoints = trip.Package.Route.Waypoints;
            waypoints.RemoveAt(1);
            for (var legs = random.Next(1, 12); legs > 0; legs--)
            {
                var lengthM = random.Next(30, 500);
                var altitudeM = waypoints[^1].AltitudeM + (0.2 * (random.NextDouble() - 0.5) * lengthM);
                waypoints.Add(Detour.At(waypoints[^1].Location.LatitudeDeg + (lengthM / 110_608.0), 20, altitudeM));
            }

            var fitted = WingPath.Fit(FlightPath.Of(trip.Depot, trip.Package, new Profile()));

            double FittedAt(Step step) => fitted.At(RouteCheck.Metres(trip.Depot, step.Place)).HeightM;
            Assert.All(RouteCheck.Walk(waypoints, stepM: 20), step => Assert.InRange(FittedAt(step) - step.AltitudeM, -0.01, 81));
            Assert.InRange(fitted.SteepestGradient, 0, 0.1001);
            Assert.Equal(fitted.Points[^2].HeightM, fitted.Points[^1].HeightM, tolerance: 0.01);
        }
    }

    [Fact]
    public void A_long_leg_is_cut_along_the_geodesic_with_an_even_climb()
    {
        var items = TripItems.For(LongTrip().Depot, LongTrip().Package, Copter, new Profile());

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

        var items = TripItems.For(trip.Depot, trip.Package, Copter, new Profile());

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

        var items = TripItems.ForUpload(LongTrip(), new Aircraft(firmware, Airframe.Copter), profile, marksReturn: false);

        Assert.Equal(seq, TripItems.ReleaseSeq(items));
        Assert.Equal(command, items[seq].Command);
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

    private static List<string> ItemsOf(Package package, Profile profile, Aircraft? aircraft = null) =>
        TripItems.For(Detour.Depot, package, aircraft ?? Copter, profile).ConvertAll(InWords);

    private static string InWords(MissionItemInt item)
    {
        var parameter = item.Param1 == 0 ? "" : $"({item.Param1})";
        return $"{(MavCommand)item.Command}{parameter} {item.X / 1e7:0.####} {item.Y / 1e7:0.####}, {item.Z:0} in frame {item.Frame}";
    }
}
