using System.Buffers.Binary;
using System.IO.Compression;
using Rspd.Files.Ground;
using Rspd.Files.Projections;
using Rspd.Geography.Ground;
using Rspd.Testing;
using Rspd.V1;
using InvalidInputException = Rspd.Planning.InvalidInputException;

namespace Rspd.Files.Tests;

/// <summary>GDAL wrote the GeoTIFFs, each of the slope that <see cref="Slope"/> gives.</summary>
public sealed class TerrainFileTests : IDisposable
{
    private const int Side = 1201;

    private static readonly Location Depot = At(-15.8, 35);

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData("int16-deflate-tiles")]
    [InlineData("float32-lzw-point")]
    [InlineData("float64-big-endian")]
    [InlineData("uint16-bigtiff-scaled")]
    [InlineData("int32-big-endian")]
    [InlineData("feet")]
    [InlineData("south-up")]
    public void A_GeoTIFF_in_degrees_gives_each_height_at_its_place(string name)
    {
        var terrain = Read(Fixture(name));

        Assert.Equal((40, 40), (terrain.RowCount, terrain.ColumnCount));
        Assert.All([At(-15.76, 34.96), At(-15.8371, 35.0371), At(-15.8, 35), At(-15.7713, 35.0222)], place =>
            Assert.Equal(Slope(place), HeightAt(terrain, place) ?? 0, 1e-3)
        );
    }

    [Fact]
    public void A_GeoTIFF_in_UTM_reads_no_lower_than_its_ground_and_at_most_one_sample_higher()
    {
        var terrain = Read(Fixture("utm"));

        var random = new Random(1);
        var places = Enumerable
            .Range(0, 500)
            .Select(_ => At(-15.825 + (0.06 * random.NextDouble()), 34.965 + (0.06 * random.NextDouble())));
        Assert.All(places, place => Assert.InRange(HeightAt(terrain, place) ?? 0, Slope(place) - 0.5, Slope(place) + 15));
    }

    // As PROJ gives them.
    [Theory]
    [InlineData(32736, 714000, 8253000, 34.997761338, -15.792511199)]
    [InlineData(32633, 350000, 7700000, 11.183607722, 69.367335810)]
    [InlineData(32618, 833000, 10, -72.008781946, 0.000090349)]
    public void UTM_agrees_with_another_implementation(
        int epsg,
        double easting,
        double northing,
        double longitude,
        double latitude
    )
    {
        var place = UtmZone.OfEpsg(epsg)!.ToDegrees(easting, northing);

        Assert.Equal(longitude, place.X, 1e-7);
        Assert.Equal(latitude, place.Y, 1e-7);
    }

    [Theory]
    [InlineData("void")]
    [InlineData("void-as-zero")]
    public void A_void_stays_unknown_unless_another_file_fills_it(string name)
    {
        var place = At(-15.7805, 34.9805);
        File.Copy(Fixture(name), _scratch["a.tif"]);
        Assert.Null(HeightAt(Read(_scratch["."]), place));

        File.Copy(Fixture("feet"), _scratch["b.TIF"]);
        Assert.Equal(Slope(place), HeightAt(Read(_scratch["."]), place) ?? 0, 1e-3);
    }

    [Fact]
    public void Tiles_are_placed_by_their_south_western_corners_and_joined_across_the_antimeridian()
    {
        File.WriteAllBytes(_scratch["S17E179.hgt"], Tile((row, column) => row + column));
        using (var archive = ZipFile.Open(_scratch["any name.zip"], ZipArchiveMode.Create))
        {
            using var entry = archive.CreateEntry("L01/s17w180.SRTMGL3.hgt").Open();
            entry.Write(Tile((row, column) => row == 600 && column == 60 ? short.MinValue : row + 1200 + column));
        }

        var terrain = Read(_scratch["."], At(-16.5, 179.99), radiusKm: 70);

        Assert.Equal(300 + 1080, HeightAt(terrain, At(-16.25, 179.9)) ?? 0, 1e-3);
        Assert.Equal(900 + 1200 + 120, HeightAt(terrain, At(-16.75, -179.9)) ?? 0, 1e-3);
        Assert.Null(HeightAt(terrain, At(-16.5001, -179.9499)));
        Assert.Null(HeightAt(terrain, At(-15.99, 179.9)));
    }

    [Fact]
    public void A_grid_that_must_be_coarser_loses_no_peak_and_no_void()
    {
        foreach (var name in (string[])["N00E000", "N00E001", "N01E000", "N01E001"])
        {
            File.WriteAllBytes(
                _scratch[$"{name}.hgt"],
                Tile(
                    (row, column) =>
                        (row, column) switch
                        {
                            (601, 601) => 900,
                            (301, 301) => short.MinValue,
                            _ => 10,
                        }
                )
            );
        }

        var terrain = Read(_scratch["."], At(1, 1), radiusKm: 120);

        Assert.Equal((Side, Side, 2.0 / 1200), (terrain.RowCount, terrain.ColumnCount, terrain.RowStepDeg));
        Assert.Equal(900, HeightAt(terrain, At(1 - (601.0 / 1200), 601.0 / 1200)) ?? 0, 1e-3);
        Assert.Null(HeightAt(terrain, At(1 - (301.0 / 1200), 301.0 / 1200)));
    }

    [Theory]
    [InlineData("zstd", "is compressed by neither LZW nor deflate. Convert it with: gdalwarp")]
    [InlineData("picture", "seems to be a picture")]
    [InlineData("mercator", "has the coordinate system EPSG:3857; it must be in degrees or in UTM")]
    [InlineData("absent", "there is no such file or folder")]
    public void A_file_that_cannot_be_read_is_named_with_the_cause(string name, string cause) =>
        Assert.StartsWith($"{Fixture(name)}: {cause}", Refusal(Fixture(name)));

    [Theory]
    [InlineData("hills.hgt", 0, "is neither a GeoTIFF nor an SRTM tile")]
    [InlineData("S16E035.hgt", 2, "has 2,884,800 bytes")]
    [InlineData("N15E035.hgt", 0, "has no ground at the depot, -15.8000,35.0000, where the tile S16E035 is needed")]
    public void A_tile_with_the_wrong_name_or_size_is_refused(string name, int bytesLost, string cause)
    {
        File.WriteAllBytes(_scratch[name], Tile((_, _) => 0)[bytesLost..]);

        Assert.StartsWith($"{_scratch[name]}: {cause}", Refusal(_scratch[name]));
    }

    [Theory]
    [InlineData("int16-deflate-tiles")]
    [InlineData("float32-lzw-point")]
    [InlineData("utm")]
    public void A_file_that_is_cut_short_is_refused_and_a_damaged_one_fails_in_no_other_way(string name)
    {
        var bytes = File.ReadAllBytes(Fixture(name));
        var path = _scratch["damaged.tif"];
        File.WriteAllBytes(path, bytes[..^40]);
        Assert.Contains("damaged or cut short", Refusal(path));

        // The tags lie at the start. Damage after them only changes heights.
        const int TagBytes = 600;
        foreach (var start in Damage.Copies(bytes[..Math.Min(TagBytes, bytes.Length)], rounds: 300))
        {
            File.WriteAllBytes(path, [.. start, .. bytes.Skip(start.Length)]);
            Damage.AssertOnlyRefuses("damaged.tif", start, () => Read(path));
        }
    }

    [Fact]
    public void A_damaged_archive_of_a_tile_fails_in_no_other_way()
    {
        var path = _scratch["S16E035.hgt.zip"];
        using (var archive = ZipFile.Open(path, ZipArchiveMode.Create))
        {
            using var entry = archive.CreateEntry("S16E035.hgt").Open();
            entry.Write(Tile((_, _) => 500));
        }

        foreach (var bytes in Damage.Copies(File.ReadAllBytes(path), rounds: 100))
        {
            File.WriteAllBytes(path, bytes);
            Damage.AssertOnlyRefuses("S16E035", bytes, () => Read(path, radiusKm: 2));
        }
    }

    private static double Slope(Location place) =>
        1000 + (10_000 * (place.LatitudeDeg + 15.8)) + (5000 * (place.LongitudeDeg - 35));

    private static Location At(double latitude, double longitude) => new() { LatitudeDeg = latitude, LongitudeDeg = longitude };

    private static string Fixture(string name) => Repository.File($"tests/data/terrain/{name}.tif");

    private static Terrain Read(string path, Location? depot = null, double radiusKm = 20) =>
        TerrainFile.Read(path, depot ?? Depot, radiusKm, _ => { }, default);

    private static string Refusal(string path) => Assert.Throws<InvalidInputException>(() => Read(path)).Message;

    private static double? HeightAt(Terrain terrain, Location place) =>
        new HeightGrid(terrain).HeightAt(place.LatitudeDeg, place.LongitudeDeg);

    private static byte[] Tile(Func<int, int, int> height)
    {
        var bytes = new byte[2 * Side * Side];
        for (var sample = 0; sample < Side * Side; sample++)
        {
            BinaryPrimitives.WriteInt16BigEndian(bytes.AsSpan(2 * sample), (short)height(sample / Side, sample % Side));
        }

        return bytes;
    }
}
