using System.IO.Compression;
using System.Text;
using NetTopologySuite.Geometries;
using Rspd.Files.Zones;
using Rspd.Geography;
using Rspd.Planning;
using Rspd.V1;

namespace Rspd.Files.Tests;

/// <summary>Small files of zones, and ways to read them.</summary>
public abstract class ZoneTest
{
    protected const string Square = """{ "type": "Polygon", "coordinates": [[[0, 0], [1, 0], [1, 1], [0, 1], [0, 0]]] }""";

    protected const string KmlSquare = """
        <Polygon><outerBoundaryIs><LinearRing><coordinates>0,0 1,0 1,1 0,1 0,0</coordinates></LinearRing>
        </outerBoundaryIs></Polygon>
        """;

    protected const string OpenAirSquare = """
        DP 00:00:00 N 000:00:00 E
        DP 00:00:00 N 001:00:00 E
        DP 01:00:00 N 001:00:00 E
        DP 01:00:00 N 000:00:00 E

        """;

    protected static readonly DateTimeOffset Now = new(2026, 6, 15, 12, 0, 0, TimeSpan.Zero);

    protected List<string> Notes { get; } = [];

    protected static InputFile FileOf(string text) => new("zones", Encoding.UTF8.GetBytes(text));

    protected static string Feature(string properties, string geometry = Square) =>
        $$"""{ "type": "Feature", "properties": { {{properties}} }, "geometry": {{geometry}} }""";

    protected static string Collection(params string[] features) =>
        $$"""{ "type": "FeatureCollection", "features": [{{string.Join(',', features)}}] }""";

    protected static string Ed269Zone(string id, string restriction, string members = "", string limits = "") =>
        $$"""
            { "identifier": "{{id}}", "type": "COMMON", "restriction": "{{restriction}}",
              "geometry": [{ "horizontalProjection": {{Square}}, {{limits}} }], {{members}} }
            """;

    protected static string Placemark(string content) =>
        $"""<kml xmlns="http://www.opengis.net/kml/2.2"><Folder><Placemark>{content}</Placemark></Folder></kml>""";

    protected static byte[] Zip(params (string Path, byte[] Bytes)[] files)
    {
        using var bytes = new MemoryStream();
        using (var archive = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            foreach (var (path, content) in files)
            {
                var entry = archive.CreateEntry(path, CompressionLevel.NoCompression);
                entry.LastWriteTime = Now;
                using var stream = entry.Open();
                stream.Write(content);
            }
        }

        return bytes.ToArray();
    }

    protected static byte[] Utf8(string text) => Encoding.UTF8.GetBytes(text);

    /// <summary>In square degrees.</summary>
    protected static double AreaOf(NoFlyZone zone) => zone.Polygons.Sum(polygon => polygon.ToGeometry().Area);

    protected static bool Covers(NoFlyZone zone, double latitudeDeg, double longitudeDeg) =>
        zone.Polygons.Any(polygon => polygon.ToGeometry().Covers(new Point(longitudeDeg, latitudeDeg)));

    protected List<NoFlyZone> Closed(string text, params string[] opened) => Closed(Utf8(text), opened);

    protected List<NoFlyZone> Closed(byte[] bytes, params string[] opened) =>
        NoFlyFiles.Read([new InputFile("zones", bytes)], opened, Now, Notes.Add);

    protected NoFlyZone OneClosed(string text) => Assert.Single(Closed(text));

    protected string Refusal(string text, params string[] opened) => Refusal(Utf8(text), opened);

    protected string Refusal(byte[] bytes, params string[] opened) =>
        Assert.Throws<InvalidInputException>(() => Closed(bytes, opened)).Message;
}
