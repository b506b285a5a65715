using Rspd.Files.Zones;
using Rspd.Geography;
using Rspd.V1;

namespace Rspd.Files.Tests;

public sealed class ZoneMutationTests : ZoneTest
{
    private const int Rounds = 1000;

    private const string Ed269 = """
        {"features":[{"identifier":"A","restriction":"PROHIBITED","applicability":[{"permanent":"NO",
        "startDateTime":"2026-01-01T00:00Z","endDateTime":"2027-01-01","schedule":[{"day":["SUN"]}]}],"geometry":[
        {"uomDimensions":"FT","lowerLimit":100,"lowerVerticalReference":"AGL","horizontalProjection":
        {"type":"Circle","center":[7.5,46.5],"radius":300}}]}]}
        """;

    private const string Ed318 = """
        {"features":[{"properties":{"name":[{"text":"A","lang":"en"}],"first_epoch":2,"radius":5},"geometry":
        {"type":"GeometryCollection","geometries":[{"type":"Point","coordinates":[179,2],"extent":{"radius":900}},
        {"type":"MultiPolygon","layer":{"lower":50,"lowerReference":"AMSL"},
        "coordinates":[[[[0,0],[9,0],[9,9],[4,12],[0,9],[0,0]],[[1,1],[2,1],[2,2],[1,1]],[[5,5],[6,5],[6,6],[5,5]]]]}]}}]}
        """;

    private const string OpenAir = """
        AC R
        AN Range
        AL FL65
        V X=46:30:00 N 007:30:00 E
        DC 1.5
        DP 46:30.5 N 007:31.0 E
        DA 3,10,80
        V D=-
        DB 46:35:00 N 007:30:00 E, 46:25:00 N 007:30:00 E
        """;

    [Theory]
    [InlineData("ED-269")]
    [InlineData("ED-318")]
    [InlineData("KML")]
    [InlineData("KMZ")]
    [InlineData("OpenAir")]
    public void A_damaged_file_is_refused_by_name_or_gives_sound_zones(string format)
    {
        var original = Sample(format);
        Assert.NotEmpty(Closed(original));
        foreach (var bytes in Damage.Copies(original, Rounds))
        {
            Damage.AssertOnlyRefuses("zones", bytes, () => Assert.All(Closed(bytes), AssertSound));
            Damage.AssertOnlyRefuses("zones", bytes, () => ZoneFile.Read(new InputFile("zones", bytes)));
        }
    }

    private static byte[] Sample(string format) =>
        format switch
        {
            "ED-269" => Utf8(Ed269),
            "ED-318" => Utf8(Ed318),
            "KML" => Utf8("<?xml version='1.0' encoding='latin1'?>" + Placemark($"<name>A</name>{KmlSquare}")),
            "KMZ" => Zip(("doc.kml", Utf8(Placemark(KmlSquare)))),
            _ => Utf8(OpenAir),
        };

    private static void AssertSound(NoFlyZone zone) => Assert.True(Shapes.CanBeDrawn(zone.Polygons));
}
