using NetTopologySuite.Geometries;
using Rspd.V1;
using Location = Rspd.V1.Location;

namespace Rspd.Geography.Tests;

public class GeographyTests
{
    private const double EquatorDegreeKm = 111.319491;

    [Theory]
    [InlineData(0, 0, 1, 0, 110.574)] // WGS 84: a degree of latitude at the equator,
    [InlineData(0, 179.5, 0, -179.5, EquatorDegreeKm)] // a degree of longitude there,
    [InlineData(0, 0, 90, 0, 10001.966)] // and the quarter meridian.
    [InlineData(-37.95103342, 144.42486789, -37.65282114, 143.92649553, 54.972)] // Flinders Peak to Buninyong.
    [InlineData(5, 5, 5, 5, 0)]
    public void Distances_agree_with_published_values(double fromLat, double fromLon, double toLat, double toLon, double km) =>
        Assert.Equal(km, Geodesy.DistanceKm(At(fromLat, fromLon), At(toLat, toLon)), 1e-5 * km);

    [Fact]
    public void Between_antipodes_where_the_formula_is_weakest_it_is_within_a_fifth_of_a_percent() =>
        Assert.Equal(2 * 10001.966, Geodesy.DistanceKm(At(0, 0), At(0, 180)), 40.0);

    [Fact]
    public void Risk_and_time_follow_from_the_distance()
    {
        var geography = new V1.Geography
        {
            LossPerKm = 1e-4,
            LossPerFlightHour = 1e-3,
            LossPerTakeoffAndLanding = 0.01,
            CruiseSpeedKmh = 100,
            TurnaroundSeconds = 300,
            RangeKm = 112,
        };

        var result = Assess(At(0, 0), geography, At(0, 1), At(0, 1.01));

        var site = Assert.Single(result.Instance.Packages);
        Assert.Equal(1 - (0.99 * Math.Exp(-EquatorDegreeKm * 1.1e-4)), site.LegLoss.Outbound, 1e-9);
        Assert.Equal((8016 + 300, "1"), (site.RoundTripSeconds, Assert.Single(result.OutOfRangePackageIds)));
    }

    // Each leg runs along the equator from the first longitude to the second, so the degrees inside can be read off.
    [Theory]
    [InlineData(0, 1, 0.3, "0.2 0.5")]
    [InlineData(1, 0, 0.3, "0.2 0.5")]
    [InlineData(0, 1, 0.25, "0.75 3")]
    [InlineData(0, 1, 1, "-2 3")]
    [InlineData(0, 1, 0, "-0.5 -0.2")]
    [InlineData(0, 1, 0, "1.2 1.5")]
    [InlineData(0, 1, 0.5, "0.1 0.9 hole 0.3 0.6")]
    [InlineData(0, 1, 0.6, "0.1 0.5 and 0.3 0.7")]
    [InlineData(179.5, -179.5, 0.5, "179.8 -179.7")]
    [InlineData(-179.5, 179.5, 0.5, "179.8 180 and -180 -179.7")]
    [InlineData(179.5, -179.5, 0.3, "179.8 -179.7 hole -179.95 -179.75")]
    [InlineData(179.5, -179.5, 1, "-180 180")]
    public void The_part_of_a_leg_inside_a_zone_is_as_worked_by_hand(double depot, double site, double degrees, string boxes)
    {
        var result = Assess(At(0, depot), new V1.Geography { LossPerKm = 0, Zones = { Zone(boxes) } }, At(0, site));

        Assert.Equal(degrees * EquatorDegreeKm, KmInside(result.Instance.Packages[0]), 0.001);
    }

    [Fact]
    public void Overlapping_zones_add_and_their_windows_cut_the_package()
    {
        var early = Zone("0.1 0.5");
        early.LastEpoch = 4;
        var late = Zone("0.3 0.5");
        late.FirstEpoch = 3;
        late.LastEpoch = 6;

        var packages = Assess(At(0, 0), new V1.Geography { LossPerKm = 0, Zones = { early, late } }, At(0, 1)).Instance.Packages;

        Assert.Equal(
            [(0, 2, 0.4), (3, 4, 0.6), (5, 6, 0.2), (7, 0, 0)],
            packages.Select(package =>
                (package.FirstEpoch, package.LastEpoch, Math.Round(KmInside(package) / EquatorDegreeKm, 4))
            )
        );
    }

    [Fact]
    public void Crossings_agree_with_an_overlay_on_ragged_zones()
    {
        // So near the origin, degrees are a plane to one part in 100,000.
        var random = new Random(1);
        double Next() => (random.NextDouble() - 0.5) / 2;
        for (var trial = 0; trial < 50; trial++)
        {
            var zone = new HazardZone
            {
                LossPerKm = 1e-3,
                Polygons =
                {
                    new V1.Polygon
                    {
                        Rings = { new Ring { Corners = { Enumerable.Range(0, 9).Select(_ => At(Next(), Next())) } } },
                    },
                },
            };
            var sites = Enumerable
                .Range(0, 20)
                .Select(_ => At(Next(), Next()))
                .Concat(zone.Polygons[0].Rings[0].Corners.Select(corner => At(2 * corner.LatitudeDeg, 2 * corner.LongitudeDeg)));

            var result = Assess(At(0, 0), new V1.Geography { LossPerKm = 0, Zones = { zone } }, [.. sites]);

            foreach (var package in result.Instance.Packages)
            {
                var leg = new LineString([new(0, 0), new(package.Location.LongitudeDeg, package.Location.LatitudeDeg)]);
                var share = leg.Intersection(zone.Polygons[0].ToGeometry()).Length / leg.Length;
                Assert.Equal(share * Geodesy.DistanceKm(At(0, 0), package.Location), KmInside(package), 0.1);
            }
        }
    }

    [Fact]
    public void Every_wrong_field_is_named()
    {
        var geography = new V1.Geography { LossPerFlightHour = double.NaN, Zones = { new HazardZone() } };

        var refusal = Assert.Throws<Planning.InvalidInputException>(() => Assess(null, geography, At(91, 0), null));

        Assert.Equal(
            "geography.loss_per_flight_hour depot geography.cruise_speed_kmh geography.zones[0].loss_per_km geography.zones[0].polygons packages[1].location packages[0].location.latitude_deg",
            string.Join(' ', refusal.Violations.Select(violation => violation.Field))
        );
    }

    private static Location At(double latitude, double longitude) => new() { LatitudeDeg = latitude, LongitudeDeg = longitude };

    private static double KmInside(Package package) => -Math.Log(1 - package.LegLoss.Inbound) / 1e-3;

    private static HazardZone Zone(string boxes)
    {
        static Ring Box(string longitudes, int depth)
        {
            var ends = Array.ConvertAll(longitudes.Split(' '), double.Parse);
            var height = 0.2 / (1 + depth);
            return new() { Corners = { At(-height, ends[0]), At(-height, ends[1]), At(height, ends[1]), At(height, ends[0]) } };
        }

        return new()
        {
            LossPerKm = 1e-3,
            Polygons =
            {
                boxes.Split(" and ").Select(polygon => new V1.Polygon { Rings = { polygon.Split(" hole ").Select(Box) } }),
            },
        };
    }

    private static AssessRiskResponse Assess(Location? depot, V1.Geography geography, params Location?[] sites) =>
        RiskAssessment.Assess(
            new Instance
            {
                Depot = depot,
                EpochCount = 10,
                Packages =
                {
                    sites.Select(
                        (site, index) =>
                            new Package
                            {
                                Id = $"{index}",
                                Reward = 1,
                                Location = site,
                            }
                    ),
                },
            },
            geography,
            Planning.Limits.MaxPackages,
            CancellationToken.None
        );
}
