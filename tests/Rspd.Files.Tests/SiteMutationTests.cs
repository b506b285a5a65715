using System.IO.Compression;
using Rspd.Files.Orders;
using Rspd.Files.Projections;
using Rspd.Files.Tables;
using Rspd.Files.Zones;
using Rspd.Testing;

namespace Rspd.Files.Tests;

public class SiteMutationTests : ZoneTest
{
    private const int Rounds = 300;
    private const string Name = "damaged";

    private static readonly ImportOptions Options = new()
    {
        Overrides = new()
        {
            EpochCount = 9,
            Depot = new() { LatitudeDeg = -15.786, LongitudeDeg = 35.006 },
        },
        Rewards = RewardTable.Parse("*hospital=300,a*=5,*=60"),
        Geography = new() { LossPerKm = 2e-5 },
        System = CoordinateSystem.Parse("32736"),
    };

    /// <summary>A part of an archive is damaged before it is packed, or else only the checksum would be tried.</summary>
    [Theory]
    [InlineData("inputs/dms-split.csv", "")]
    [InlineData("inputs/ddm.csv", "")]
    [InlineData("inputs/aviation.csv", "")]
    [InlineData("inputs/hemisphere-column.csv", "")]
    [InlineData("inputs/bracket-pairs.csv", "")]
    [InlineData("inputs/mymaps.csv", "")]
    [InlineData("inputs/utm-xy.csv", "")]
    [InlineData("inputs/merged.xlsx", "")]
    [InlineData("inputs/merged.xlsx", "sheet1.xml")]
    [InlineData("inputs/sites.ods", "")]
    [InlineData("gdal/written/sites.ods", "content.xml")]
    [InlineData("gdal/written/sites.kml", "")]
    [InlineData("gdal/written/sites.gpx", "")]
    [InlineData("gdal/written/sites-utm.geojson", "")]
    [InlineData("gdal/written/sites-utm.shp.zip", "")]
    [InlineData("gdal/written/sites-utm.shp.zip", ".dbf")]
    [InlineData("gdal/written/sites-utm.shp.zip", ".shx")]
    [InlineData("gdal/written/sites-utm.shp.zip", ".prj")]
    [InlineData("gdal/written/sites-utf8.shp.zip", ".shp")]
    [InlineData("gdal/written/zones.shp.zip", ".shp")]
    [InlineData("gdal/written/zones-utm.shp.zip", ".shp")]
    [InlineData("gdal/written/zones.gpkg", "")]
    [InlineData("gdal/written/zones.geojson", "")]
    [InlineData("gdal/written/zones.kml", "")]
    [InlineData("gdal/written/zones-wkt.csv", "")]
    public void A_damaged_file_is_read_or_refused_by_name(string path, string part)
    {
        var whole = File.ReadAllBytes(Repository.File($"tests/data/{path}"));
        var parts = part.Length == 0 ? [] : Unzipped(whole);
        var index = Array.FindIndex(parts, entry => entry.Path.EndsWith(part, StringComparison.Ordinal));
        foreach (var damaged in Damage.Copies(part.Length == 0 ? whole : parts[index].Bytes, Rounds))
        {
            var bytes =
                part.Length == 0 ? damaged : Zip([.. parts.Select((entry, at) => at == index ? (entry.Path, damaged) : entry)]);
            var file = new InputFile(Name, bytes);

            Damage.AssertOnlyRefuses(Name, damaged, () => new Importer(Options, _ => { }).Read(file));
            Damage.AssertOnlyRefuses(Name, damaged, () => NoFlyFiles.Read([file], [], Now, _ => { }));
            Damage.AssertOnlyRefuses(Name, damaged, () => OrderTable.Read(file, new(), _ => { }));
        }
    }

    private static (string Path, byte[] Bytes)[] Unzipped(byte[] zip)
    {
        static byte[] Read(ZipArchiveEntry entry)
        {
            var bytes = new byte[entry.Length];
            using var stream = entry.Open();
            stream.ReadExactly(bytes);
            return bytes;
        }

        using var archive = new ZipArchive(new MemoryStream(zip));
        return [.. archive.Entries.Select(entry => (entry.FullName, Read(entry)))];
    }
}
