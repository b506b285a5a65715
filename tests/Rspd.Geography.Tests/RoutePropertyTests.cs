using System.Text.Json;
using Rspd.Files;
using Rspd.Files.Zones;
using Rspd.Testing;
using Rspd.V1;

namespace Rspd.Geography.Tests;

/// <summary>What holds of every route, as <see cref="RouteCheck"/> measures it.</summary>
public class RoutePropertyTests
{
    private const double LossPerKm = 2e-5;

    public static TheoryData<int, double, double> Countries { get; } =
        new()
        {
            { 1, -15.8, 35 },
            { 2, 0, 0 },
            { 3, 69.6, 19 },
            { 4, -16.8, 179.97 },
            { 5, 44.4, -71.2 },
            { 6, -54.8, -68.3 },
        };

    [Theory]
    [MemberData(nameof(Countries))]
    public void No_route_enters_a_closed_zone_or_is_riskier_than_a_permitted_straight_leg(
        int seed,
        double latitude,
        double longitude
    )
    {
        const double MarginM = 150;
        var country = new Country(seed, latitude, longitude, halfWidthKm: 12);
        var geography = new V1.Geography { LossPerKm = LossPerKm, NoFlyMarginM = MarginM };
        geography.Zones.AddRange(Enumerable.Range(0, 5).Select(_ => country.Storm(radiusKm: 4, cornerCount: 7)));
        geography.NoFlyZones.AddRange(Enumerable.Range(0, 6).Select(_ => new NoFlyZone { Polygons = { country.Blot(2.5, 9) } }));
        List<Polygon> closed = [.. geography.NoFlyZones.SelectMany(zone => zone.Polygons)];

        var instance = Assess(country.InstanceOf(country.Sites(14)), geography);

        Assert.Contains(instance.Packages, package => package.Route.Waypoints.Count > 2);
        Assert.All(instance.UnreachableSites, site =>
            Assert.InRange(RouteCheck.MetresFrom(closed, site.Location), 0, MarginM + 10)
        );
        foreach (var package in instance.Packages)
        {
            var waypoints = package.Route.Waypoints;
            var steps = RouteCheck.Walk(waypoints, stepM: 10);
            var straight = RouteCheck.Walk([waypoints[0], waypoints[^1]], stepM: 10);
            var hazard = RouteCheck.Hazard(steps, LossPerKm, geography.Zones);
            var oneStepOfStorm = 0.01 * geography.Zones.Sum(zone => zone.LossPerKm);
            Assert.Equal((country.Depot, package.Location), (waypoints[0].Location, waypoints[^1].Location));
            Assert.InRange(steps.Min(step => RouteCheck.MetresFrom(closed, step.Place)), MarginM, double.MaxValue);
            Assert.Equal(hazard, RouteCheck.StatedHazard(package), oneStepOfStorm);
            Assert.Equal(steps.Sum(step => step.LengthM) / 1000, package.Route.LengthKm, 0.001);
            if (straight.TrueForAll(step => RouteCheck.MetresFrom(closed, step.Place) > MarginM + 10))
            {
                Assert.InRange(hazard, 0, RouteCheck.Hazard(straight, LossPerKm, geography.Zones) + oneStepOfStorm);
                Assert.InRange(package.LegLoss.Outbound, 0, package.Route.StraightLegLoss.Outbound);
            }
        }
    }

    [Theory]
    [MemberData(nameof(Countries))]
    public void No_route_loses_its_clearance_or_flies_much_higher_than_it_must(int seed, double latitude, double longitude)
    {
        const double ClearanceM = 40;
        const double Gradient = 0.12;
        const double CeilingM = 950;

        // The band takes 10 m. On a slope the rest goes to a cell, which counts as high as its highest corner.
        const double MaxMeanExcessM = 50;
        var country = new Country(seed, latitude, longitude, halfWidthKm: 12);
        var terrain = country.Hills(spacingM: 60);
        var geography = new V1.Geography
        {
            LossPerKm = LossPerKm,
            Terrain = terrain,
            MinClearanceM = ClearanceM,
            MaxClimbPercent = 100 * Gradient,
            MaxAltitudeM = CeilingM,
            Zones = { country.Storm(radiusKm: 4, cornerCount: 7) },
        };

        var instance = Assess(country.InstanceOf(country.Sites(25)), geography);

        Assert.InRange(instance.Packages.Count, 8, 25);
        foreach (var route in instance.Packages.Select(package => package.Route))
        {
            var steps = RouteCheck.Walk(route.Waypoints, stepM: 5);
            var groundM = steps.ConvertAll(step => RouteCheck.GroundAt(terrain, step.Place));
            var aboveM = steps.Zip(groundM, (step, ground) => step.AltitudeM - ground).ToList();
            Assert.True(aboveM.TrueForAll(height => height >= ClearanceM - 0.01));
            Assert.Equal(aboveM.Max(), route.MaxHeightAboveGroundM, 2.0);
            Assert.Equal(groundM[0], route.DepotGroundM, 0.06);
            Assert.Equal(groundM[^1], route.SiteGroundM, 0.06);
            Assert.InRange(route.Waypoints.Max(waypoint => waypoint.AltitudeM), 0, CeilingM);
            foreach (var (from, to) in route.Waypoints.Zip(route.Waypoints.Skip(1)))
            {
                Assert.InRange(
                    Math.Abs(to.AltitudeM - from.AltitudeM),
                    0,
                    (Gradient * RouteCheck.Metres(from.Location, to.Location)) + 0.11
                );
            }

            var lowestM = LowestSafe(steps, groundM.ConvertAll(ground => ground + ClearanceM), Gradient);
            Assert.InRange(steps.Zip(lowestM, (step, lowest) => step.AltitudeM - lowest).Average(), 0, MaxMeanExcessM);
        }
    }

    // The border is the meridian, which is straight on the ground. The depot lies 8 km west of it.
    [Theory]
    [InlineData(1.5, 6, 9)]
    [InlineData(2, 3, -12)]
    [InlineData(4, 10, 14)]
    [InlineData(30, 2, 5)]
    public void A_single_border_bends_a_route_by_Snells_law(double factor, double beyondKm, double northKm)
    {
        var country = new Country(seed: 0, 0, 30, halfWidthKm: 100);
        var beyond = new HazardZone { LossPerKm = (factor - 1) * LossPerKm, Polygons = { country.Box(8, -100, 100, 100) } };
        var geography = new V1.Geography
        {
            LossPerKm = LossPerKm,
            Route = true,
            Zones = { beyond },
        };

        var route = Assess(country.InstanceOf(country.At(8 + beyondKm, northKm)), geography).Packages[0].Route;

        static double SineFromEast(Waypoint from, Waypoint to) =>
            RouteCheck.Metres(
                from.Location,
                new() { LatitudeDeg = to.Location.LatitudeDeg, LongitudeDeg = from.Location.LongitudeDeg }
            ) / RouteCheck.Metres(from.Location, to.Location);

        Assert.Equal(3, route.Waypoints.Count);
        var ratio = SineFromEast(route.Waypoints[0], route.Waypoints[1]) / SineFromEast(route.Waypoints[1], route.Waypoints[2]);
        Assert.Equal(factor, ratio, 0.03 * factor);
    }

    /// <summary>Each case has the least hazards as another search found them, on a dense graph of the outlines.</summary>
    [Fact]
    public void Routes_are_within_half_a_percent_of_the_reference_hazards()
    {
        var count = 0;
        foreach (var line in File.ReadLines(Repository.File("tests/data/routes.jsonl")))
        {
            var given = JsonDocument.Parse(line).RootElement;
            var sites = given.GetProperty("sites").EnumerateArray().ToList();
            var instance = new Country(0, 0, 0, 0).InstanceOf(sites.Select(site => PlaceOf(site.GetProperty("at"))));
            instance.Depot = PlaceOf(given.GetProperty("depot"));
            var geography = new V1.Geography
            {
                Route = true,
                LossPerKm = given.GetProperty("lossPerKm").GetDouble(),
                NoFlyMarginM = given.GetProperty("marginM").GetDouble(),
                Zones = { ZonesOf(given.GetProperty("zones")) },
                NoFlyZones =
                {
                    ZonesOf(given.GetProperty("noFly")).Select(zone => new NoFlyZone { Polygons = { zone.Polygons } }),
                },
            };

            var packages = Assess(instance, geography).Packages.ToDictionary(package => package.Id, RouteCheck.StatedHazard);

            foreach (var (index, reference) in sites.Select(site => site.GetProperty("hazard")).Index())
            {
                var hazard = reference.ValueKind == JsonValueKind.Null ? 0 : reference.GetDouble();
                Assert.InRange(packages.GetValueOrDefault($"s{index}"), 0.99 * hazard, 1.005 * hazard);
                count++;
            }
        }

        Assert.Equal(256, count);
    }

    [Fact]
    public void A_sites_route_does_not_depend_on_the_other_sites()
    {
        var country = new Country(seed: 7, -2, 30, halfWidthKm: 30);
        var geography = new V1.Geography
        {
            LossPerKm = LossPerKm,
            Terrain = country.Hills(200),
            MaxAltitudeM = 1100,
        };
        geography.Zones.AddRange(Enumerable.Range(0, 12).Select(_ => country.Storm(radiusKm: 7, cornerCount: 12)));

        var together = Assess(country.InstanceOf(country.Sites(40)), geography).Packages;

        Assert.All(together.Where(package => package.Route.Waypoints.Count > 2).Take(5).ToList(), package =>
            Assert.Equal(package.Route, Assess(country.InstanceOf(package.Location), geography).Packages[0].Route)
        );
    }

    internal static Instance Assess(Instance instance, V1.Geography geography) =>
        RiskAssessment.Assess(instance, geography, int.MaxValue, default).Instance;

    private static Location PlaceOf(JsonElement pair) =>
        new() { LatitudeDeg = pair[0].GetDouble(), LongitudeDeg = pair[1].GetDouble() };

    private static List<HazardZone> ZonesOf(JsonElement features) =>
        ZoneFile.Read(new InputFile("zones", JsonSerializer.SerializeToUtf8Bytes(new { type = "FeatureCollection", features })));

    /// <summary>Raises each height until no slope is too steep.</summary>
    private static List<double> LowestSafe(List<Step> steps, List<double> floorM, double gradient)
    {
        for (var index = 1; index < steps.Count; index++)
        {
            floorM[index] = Math.Max(floorM[index], floorM[index - 1] - (gradient * steps[index].LengthM));
        }

        for (var index = steps.Count - 1; index > 0; index--)
        {
            floorM[index - 1] = Math.Max(floorM[index - 1], floorM[index] - (gradient * steps[index].LengthM));
        }

        return floorM;
    }
}
