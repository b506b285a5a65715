using System.Runtime.InteropServices;
using Google.Protobuf;
using Rspd.V1;

namespace Rspd.Testing;

/// <summary>A made-up square of country round a depot: its sites, zones and hills all follow from a seed.</summary>
internal sealed class Country(int seed, double latitudeDeg, double longitudeDeg, double halfWidthKm)
{
    private const double KmPerDegree = 111.2;

    private readonly Random _random = new(seed);

    public Location Depot { get; } = new() { LatitudeDeg = latitudeDeg, LongitudeDeg = longitudeDeg };

    private double KmPerDegreeEast => KmPerDegree * Math.Cos(double.DegreesToRadians(latitudeDeg));

    public static Polygon PolygonOf(IEnumerable<Location> corners) => new() { Rings = { new Ring { Corners = { corners } } } };

    /// <summary>Roughly so many kilometres from the depot.</summary>
    public Location At(double eastKm, double northKm) =>
        new()
        {
            LatitudeDeg = latitudeDeg + (northKm / KmPerDegree),
            LongitudeDeg = Math.IEEERemainder(longitudeDeg + (eastKm / KmPerDegreeEast), 360),
        };

    public Polygon Box(double west, double south, double east, double north) =>
        PolygonOf([At(west, south), At(east, south), At(east, north), At(west, north)]);

    public Instance InstanceOf(params IEnumerable<Location> sites) =>
        new()
        {
            Depot = Depot,
            EpochCount = 10,
            Packages =
            {
                sites.Select(
                    (site, index) =>
                        new Package
                        {
                            Id = $"s{index}",
                            Reward = 100,
                            Location = site,
                        }
                ),
            },
        };

    public List<Location> Sites(int count) => [.. Enumerable.Range(0, count).Select(_ => At(0.95 * Across(), 0.95 * Across()))];

    /// <summary>A ragged star that keeps a kilometre from the depot.</summary>
    public Polygon Blot(double radiusKm, int cornerCount)
    {
        var eastKm = Across();
        var northKm = Across();
        if (double.Hypot(eastKm, northKm) < radiusKm + 1)
        {
            return Blot(radiusKm, cornerCount);
        }

        Location Corner(int corner)
        {
            var km = radiusKm * (0.5 + (0.5 * _random.NextDouble()));
            var (sin, cos) = double.SinCosPi(2.0 * corner / cornerCount);
            return At(eastKm + (km * cos), northKm + (km * sin));
        }

        return PolygonOf(Enumerable.Range(0, cornerCount).Select(Corner));
    }

    /// <summary>A zone whose rate is from half to fifty times 2e-5 per km.</summary>
    public HazardZone Storm(double radiusKm, int cornerCount) =>
        new() { LossPerKm = 1e-5 * Math.Pow(100, _random.NextDouble()), Polygons = { Blot(radiusKm, cornerCount) } };

    /// <summary>Ridges of many lengths, from about 200 m to 1,800 m, round a depot at 700 m.</summary>
    public Terrain Hills(double spacingM)
    {
        var waves = Enumerable
            .Range(0, 12)
            .Select(index => (LengthKm: 40 / Math.Pow(1.4, index), Heading: double.SinCosPi(2 * _random.NextDouble())))
            .ToList();
        double Height(double eastKm, double northKm) =>
            700
            + waves.Sum(wave =>
                20
                * Math.Pow(wave.LengthKm, 0.6)
                * double.SinPi(2 * ((eastKm * wave.Heading.CosPi) + (northKm * wave.Heading.SinPi)) / wave.LengthKm)
            );

        return Ground(spacingM, Height);
    }

    /// <param name="spacingM">Between the points, one of which is at the depot.</param>
    /// <param name="height">From the kilometres east and north.</param>
    public Terrain Ground(double spacingM, Func<double, double, double> height)
    {
        var half = (int)Math.Ceiling(1000 * halfWidthKm / spacingM);
        var side = (2 * half) + 1;
        var stepKm = spacingM / 1000;
        var heights = new short[side * side];
        for (var point = 0; point < heights.Length; point++)
        {
            heights[point] = (short)Math.Round(height(((point % side) - half) * stepKm, (half - (point / side)) * stepKm));
        }

        return new Terrain
        {
            NorthDeg = latitudeDeg + (half * stepKm / KmPerDegree),
            WestDeg = longitudeDeg - (half * stepKm / KmPerDegreeEast),
            RowStepDeg = stepKm / KmPerDegree,
            ColumnStepDeg = stepKm / KmPerDegreeEast,
            RowCount = side,
            ColumnCount = side,
            Heights = ByteString.CopyFrom(MemoryMarshal.AsBytes(heights.AsSpan())),
        };
    }

    private double Across() => halfWidthKm * ((2 * _random.NextDouble()) - 1);
}
