using Google.Protobuf;
using Rspd.Geography.Ground;
using Rspd.Messages;
using Rspd.Testing;
using Rspd.V1;
using static Rspd.Geography.Tests.RoutePropertyTests;
using InvalidInputException = Rspd.Planning.InvalidInputException;

namespace Rspd.Geography.Tests;

/// <summary>Cases whose answers can be worked out by hand. The site is 20 km east of the depot.</summary>
public class RouteTests
{
    private const double LossPerKm = 2e-5;

    // Round a box from 8 to 12 km east and 6 km to each side: two legs of 10 km, and 4 km between them.
    private const double RoundBoxKm = 24;

    // The country's kilometres are true to this share.
    private const double Rough = 0.005;

    private readonly Country _country = new(seed: 0, 0.5, 30.5, halfWidthKm: 25);
    private readonly V1.Geography _geography = new()
    {
        LossPerKm = LossPerKm,
        Route = true,
        NoFlyMarginM = 0,
    };
    private readonly Instance _instance;

    public RouteTests() => _instance = _country.InstanceOf(_country.At(20, 0));

    private Polygon Box => _country.Box(8, -6, 12, 6);

    [Fact]
    public void Risk_and_time_come_from_the_route()
    {
        _geography.CruiseSpeedKmh = 100;
        _geography.NoFlyZones.Add(
            new NoFlyZone
            {
                Id = "R1",
                Name = "Range",
                Polygons = { Box },
            }
        );

        var package = Assert.Single(Assessed().Packages);

        Assert.Equal(RoundBoxKm, package.Route.LengthKm, Rough * RoundBoxKm);
        Assert.Equal(LossPerKm * package.Route.LengthKm, RouteCheck.StatedHazard(package), 1e-12);
        Assert.Equal(Math.Ceiling(2 * 36 * package.Route.LengthKm), package.RoundTripSeconds);
        Assert.Equal("the closed zone \"Range\" (R1)", package.Route.StraightLegObstacle);
        Assert.All(package.Route.Waypoints, waypoint => Assert.False(waypoint.HasAltitudeM));
    }

    [Fact]
    public void A_risk_and_a_time_that_were_given_grow_with_the_detour()
    {
        _instance.Packages[0].LegSurvival = 0.9;
        _instance.Packages[0].RoundTripSeconds = 1000;
        _geography.NoFlyZones.Add(new NoFlyZone { Polygons = { Box } });

        var package = Assessed().Packages[0];

        Assert.Equal(1 - Math.Pow(0.9, RoundBoxKm / 20), package.LegLoss.Inbound, 0.001);
        Assert.Equal(1200, package.RoundTripSeconds, 6.0);
    }

    [Fact]
    public void A_zone_with_a_window_gives_a_route_for_each_stretch_and_a_far_one_splits_nothing()
    {
        _geography.Zones.Add(
            new HazardZone
            {
                LossPerKm = 0.01,
                FirstEpoch = 3,
                LastEpoch = 6,
                Polygons = { Box },
            }
        );
        _geography.Zones.Add(
            new HazardZone
            {
                LossPerKm = 0.01,
                FirstEpoch = 5,
                Polygons = { _country.Box(-9, 5, -5, 9) },
            }
        );

        var packages = Assessed().Packages;

        Assert.Equal(
            [(0, 2, 2), (3, 6, 4), (7, 0, 2)],
            packages.Select(p => ((int)p.FirstEpoch, (int)p.LastEpoch, p.Route.Waypoints.Count))
        );
        Assert.Equal(1 - Math.Exp(-((20 * LossPerKm) + (4 * 0.01))), packages[1].Route.StraightLegLoss.Outbound, Rough * 0.04);
    }

    [Fact]
    public void A_site_under_a_zone_that_closes_for_a_while_is_left_out_for_that_while()
    {
        _geography.NoFlyZones.Add(
            new NoFlyZone
            {
                Name = "Rally",
                FirstEpoch = 4,
                LastEpoch = 5,
                Polygons = { _country.Box(19, -1, 21, 1) },
            }
        );

        var instance = Assessed();

        Assert.Equal([(0L, 3L), (6L, 0L)], instance.Packages.Select(package => (package.FirstEpoch, package.LastEpoch)));
        Assert.Equal("lies in the closed zone \"Rally\", in epochs 4-5", Assert.Single(instance.UnreachableSites).InWords());
    }

    [Fact]
    public void A_route_that_would_pass_the_range_cuts_the_storms_edge()
    {
        // The way round this diamond is 25.6 km. A bend at y km north leaves 8 − y to the tip, and crosses less of it.
        var diamond = Country.PolygonOf([_country.At(6, 0), _country.At(10, -8), _country.At(14, 0), _country.At(10, 8)]);
        _geography.Zones.Add(new HazardZone { LossPerKm = 0.001, Polygons = { diamond } });
        _geography.RangeKm = 23;
        Waypoint[] byOneBend =
        [
            .. new[] { _country.Depot, _country.At(10, 5.6), _country.At(20, 0) }.Select(at => new Waypoint { Location = at }),
        ];
        var plain = RouteCheck.Walk(byOneBend, stepM: 5);

        var package = Assessed().Packages[0];

        Assert.InRange(plain.Sum(step => step.LengthM), 22_800, 23_000);
        Assert.InRange(package.Route.LengthKm, 22, 23);
        Assert.InRange(RouteCheck.StatedHazard(package), 0, RouteCheck.Hazard(plain, LossPerKm, _geography.Zones));
    }

    [Theory]
    [InlineData(
        "range",
        "has no route within the range of 22 km, and the shortest needs 24.0 km or more: the straight leg meets the closed zone \"X\""
    )]
    [InlineData("ring", "is cut off from the depot: the straight leg meets the closed zone \"X\"")]
    [InlineData("margin", "lies within the margin of 9,000 m round the closed zone \"X\"")]
    public void A_site_that_cannot_be_reached_is_listed_with_the_cause(string kind, string cause)
    {
        var polygon = kind == "range" ? Box : _country.Box(kind == "ring" ? 15 : 25, -5, 26, 5);
        polygon.Rings.AddRange(kind == "ring" ? _country.Box(18, -2, 22, 2).Rings : []);
        _geography.NoFlyZones.Add(new NoFlyZone { Name = "X", Polygons = { polygon } });
        _geography.RangeKm = 22;
        _geography.NoFlyMarginM = kind == "margin" ? 9000 : 0;

        var instance = Assessed();

        Assert.Empty(instance.Packages);
        Assert.Equal(cause, Assert.Single(instance.UnreachableSites).Cause);
    }

    [Fact]
    public void A_depot_in_a_closed_zone_is_refused_by_the_zones_name()
    {
        _geography.NoFlyZones.Add(
            new NoFlyZone
            {
                Name = "Airport",
                FirstEpoch = 9,
                Polygons = { _country.Box(-1, -1, 1, 1) },
            }
        );

        Assert.StartsWith("depot: lies in the closed zone \"Airport\".", Refusal());
    }

    [Fact]
    public void A_ridge_one_sample_wide_is_cleared_and_the_climb_starts_in_time()
    {
        _geography.Terrain = _country.Ground(100, (east, _) => Math.Abs(east - 10) < 0.01 ? 500 : 100);

        var response = RiskAssessment.Assess(_instance, _geography, int.MaxValue, default);

        // 400 m at 10% takes 4 km, and the cells on both sides of the ridge count as high as it.
        var route = response.Instance.Packages[0].Route;
        var high = RouteCheck.Walk(route.Waypoints, stepM: 10).FindAll(step => step.AltitudeM > 180);
        Assert.Equal(
            (160, 560, 160),
            (route.Waypoints[0].AltitudeM, route.Waypoints.Max(w => w.AltitudeM), route.Waypoints[^1].AltitudeM)
        );
        Assert.Equal(200 + (2 * 3800), high.Sum(step => step.LengthM), 400.0);
        Assert.Equal((100, 100, 460), (route.DepotGroundM, route.SiteGroundM, route.MaxHeightAboveGroundM));
        Assert.Equal(
            "Routes to 1 site pass 120 m above the ground, which may need an authorisation: s0 (460 m).",
            Assert.Single(response.Warnings)
        );
    }

    [Theory]
    [InlineData(2000, "ground of 2,000 m at 0.")]
    [InlineData(HeightGrid.Void, "a void, where the tile N00E030 is needed with its voids filled")]
    [InlineData(HeightGrid.NotGiven, "where the tile N00E030 is needed")]
    public void Ground_that_is_too_high_or_not_known_is_flown_round(int height, string obstacle)
    {
        _geography.Terrain = _country.Ground(100, (east, north) =>
            east is > 8.05 and < 11.95 && Math.Abs(north) < 5.95 ? height : 100
        );
        _geography.MaxAltitudeM = 1000;

        var route = Assessed().Packages[0].Route;

        Assert.Equal(RoundBoxKm, route.LengthKm, Rough * RoundBoxKm);
        Assert.All(route.Waypoints, waypoint => Assert.Equal(160, waypoint.AltitudeM));
        Assert.Contains(obstacle, route.StraightLegObstacle);
    }

    [Fact]
    public void A_wall_of_cells_that_touch_only_at_their_corners_has_no_gap()
    {
        _geography.Terrain = _country.Ground(500, (east, north) => east - north == 10 && east % 1 == 0 ? HeightGrid.Void : 100);

        Assert.StartsWith(
            "is cut off from the depot: the straight leg meets unknown ground at",
            Assessed().UnreachableSites[0].Cause
        );
    }

    [Fact]
    public void A_site_beyond_the_terrain_names_the_tile_that_it_needs_and_a_coarse_grid_is_warned_of()
    {
        _geography.Terrain = _country.Ground(1000, (_, _) => 100);
        _instance.Packages[0].Location = new Location { LatitudeDeg = -0.2, LongitudeDeg = 29.9 };

        var response = RiskAssessment.Assess(_instance, _geography, int.MaxValue, default);

        Assert.Equal(
            "lies on unknown ground at -0.2000,29.9000, beyond the terrain that was kept; give that again, with the tile S01E029 and a range that reaches there",
            response.Instance.UnreachableSites[0].Cause
        );
        Assert.StartsWith(
            "The terrain has 1,000 m between its heights, which is too coarse to trust",
            Assert.Single(response.Warnings)
        );
    }

    [Fact]
    public void A_route_says_what_clearance_it_keeps()
    {
        _geography.Terrain = _country.Ground(100, (_, _) => 100);
        _geography.MinClearanceM = 35;

        var route = RiskAssessment.Assess(_instance, _geography, int.MaxValue, default).Instance.Packages[0].Route;

        Assert.Equal((35, 135), (route.MinClearanceM, route.Waypoints[0].AltitudeM));
    }

    [Theory]
    [InlineData(800, true)]
    [InlineData(5, false)]
    public void Zeros_under_a_cliff_are_warned_of_and_a_low_coast_is_not(double edgeM, bool isWarnedOf)
    {
        _geography.Terrain = _country.Ground(100, (eastKm, _) => eastKm > 3 ? 0 : edgeM);

        var response = RiskAssessment.Assess(_instance, _geography, int.MaxValue, default);

        Assert.Equal(isWarnedOf, response.Warnings.Any(warning => warning.Contains("drops by a cliff to exactly 0 m")));
    }

    // The ground is at 100 m, with one peak of 900 m far from the route.
    [Theory]
    [InlineData(true, 400, 450, 2)]
    [InlineData(true, 400, 449, 4)]
    [InlineData(true, null, 1009, 4)]
    [InlineData(true, null, 1010, 2)]
    [InlineData(false, null, 9000, 4)]
    public void A_floor_is_flown_under_only_when_that_is_certain(bool hasTerrain, int? ceilingM, double floorM, int waypointCount)
    {
        _geography.Terrain = hasTerrain ? _country.Ground(500, (east, north) => east == -20 && north == 0 ? 900 : 100) : null;
        _geography.With(V1.Geography.MaxAltitudeMFieldNumber, (double?)ceilingM);
        _geography.NoFlyZones.Add(new NoFlyZone { FloorAboveSeaM = floorM, Polygons = { Box } });

        Assert.Equal(waypointCount, Assessed().Packages[0].Route.Waypoints.Count);
    }

    // The spike lies across the straight leg, and its two edges are closer together than an outline is drawn true.
    [Theory]
    [InlineData(0.001)]
    [InlineData(0.05)]
    [InlineData(0.3)]
    public void The_thinnest_spike_of_a_closed_zone_keeps_its_margin(double widthM)
    {
        var north = new Country(seed: 0, 70, 20, halfWidthKm: 0);
        var spike = Country.PolygonOf([
            north.At(-20, -30),
            north.At(-20, -20),
            north.At(40, 40),
            north.At(-9, -9 - (widthM / 1000)),
        ]);
        var instance = north.InstanceOf(north.At(20, 25), north.At(35, 36), north.At(-5, 5));
        instance.Depot = north.At(10, 0);
        _geography.NoFlyMarginM = 100;
        _geography.NoFlyZones.Add(new NoFlyZone { Polygons = { spike } });

        var steps = Assess(instance, _geography)
            .Packages.SelectMany(package => RouteCheck.Walk(package.Route.Waypoints, stepM: 20));

        Assert.InRange(steps.Min(step => RouteCheck.MetresFrom([spike], step.Place)), 100, 110);
    }

    [Fact]
    public void A_closed_zone_that_is_only_a_line_is_refused()
    {
        _geography.NoFlyZones.Add(new NoFlyZone { Polygons = { _country.Box(8, -6, 8, 6) } });

        Assert.StartsWith("geography.no_fly_zones[0].polygons: holds one that encloses no area", Refusal());
    }

    [Fact]
    public void A_site_at_the_depot_has_a_route_of_no_length()
    {
        _geography.Terrain = _country.Ground(100, (_, _) => 100);
        _geography.Zones.Add(new HazardZone { LossPerKm = 0.01, Polygons = { _country.Box(-1, -1, 1, 1) } });
        _instance.Packages[0].Location = _country.Depot;

        var route = Assessed().Packages[0].Route;

        Assert.Equal([160, 160], route.Waypoints.Select(waypoint => waypoint.AltitudeM));
        Assert.Equal(0, route.LengthKm);
    }

    [Theory]
    [InlineData("""{"minClearanceM": 30}""", "geography.min_clearance_m: needs geography.terrain")]
    [InlineData("""{"noFlyMarginM": "NaN"}""", "geography.no_fly_margin_m: is NaN; it must be from 0 to 10000")]
    [InlineData("""{"noFlyZones": [{}]}""", "geography.no_fly_zones[0].polygons: must hold")]
    [InlineData("""{"terrain": {}}""", "geography.terrain.row_step_deg: is 0")]
    [InlineData(
        """{"terrain": {"rowStepDeg": 0.001, "columnStepDeg": 0.001, "rowCount": 3000, "columnCount": 3000}}""",
        "geography.terrain: has points numbering 9000000"
    )]
    [InlineData(
        """{"terrain": {"rowStepDeg": 1, "columnStepDeg": 1, "rowCount": 2, "columnCount": 2, "heights": "AAAA"}}""",
        "geography.terrain.heights: has 3 bytes"
    )]
    [InlineData(
        """{"terrain": {"rowStepDeg": 1, "columnStepDeg": 1, "rowCount": 2, "columnCount": 2, "heights": "APAA8ADwAPA="}}""",
        "geography.terrain.heights: holds -4096"
    )]
    public void A_wrong_setting_is_refused_by_its_field(string json, string refusal)
    {
        _geography.MergeFrom(JsonParser.Default.Parse<V1.Geography>(json));

        Assert.StartsWith(refusal, Refusal());
    }

    [Fact]
    public void Routes_that_were_given_are_kept_and_checked_but_never_routed_again()
    {
        _geography.NoFlyZones.Add(new NoFlyZone { Polygons = { Box } });
        var route = Assessed().Packages[0].Route;
        _instance.Packages[0].Route = route;

        var kept = Assess(_instance.Clone(), new V1.Geography { LossPerKm = 0.001 }).Packages[0];

        Assert.Equal(0.001 * route.LengthKm, RouteCheck.StatedHazard(kept), 1e-9);
        Assert.StartsWith("geography.no_fly_zones: cannot apply to packages that have their routes already", Refusal());
        _instance.Depot = _country.At(0, 0.01);
        Assert.Contains("packages[0].route: does not start at the depot", Refusal());
    }

    private Instance Assessed() => Assess(_instance.Clone(), _geography);

    private string Refusal() => Assert.Throws<InvalidInputException>(Assessed).Message;
}
