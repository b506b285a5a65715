using System.Text;
using Rspd.Files.Zones;
using Rspd.Geography;
using Rspd.Planning;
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

    private static readonly string[] Insertions =
    [
        .. "0 9 - . , : e308 e-320 99999 null [] {} [ ] \" \\ud800 < > & * NaN".Split(' '),
        " ",
        "\n",
    ];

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
        var random = new Random(1);
        for (var round = 0; round < Rounds; round++)
        {
            var bytes = Mutated(original, random);
            if (round % 2 == 0)
            {
                bytes = Mutated(bytes, random);
            }

            AssertOnlyRefuses(bytes, () => Assert.All(Closed(bytes), AssertSound));
            AssertOnlyRefuses(bytes, () => ZoneFile.Read(new InputFile("zones", bytes)));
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

    private static byte[] Mutated(byte[] bytes, Random random)
    {
        var start = random.Next(bytes.Length + 1);
        var end = Math.Min(bytes.Length, start + random.Next(4));
        return random.Next(8) switch
        {
            0 => bytes[..start],
            1 => [.. bytes[..start], .. bytes[end..]],
            2 or 3 => [.. bytes[..start], .. bytes[start..end].Select(_ => (byte)random.Next(256)), .. bytes[end..]],
            _ => [.. bytes[..start], .. Utf8(Insertions[random.Next(Insertions.Length)]), .. bytes[end..]],
        };
    }

    private static void AssertSound(NoFlyZone zone) => Assert.True(Shapes.CanBeDrawn(zone.Polygons));

    private static void AssertOnlyRefuses(byte[] bytes, Action read)
    {
        var failure = Record.Exception(read);
        var isRefusal = failure is InvalidInputException && failure.Message.StartsWith("zones", StringComparison.Ordinal);
        Assert.True(failure is null || isRefusal, $"{failure}\n{Encoding.Latin1.GetString(bytes)}");
    }
}
