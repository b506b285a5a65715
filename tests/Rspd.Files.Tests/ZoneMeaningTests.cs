using Rspd.Files.Formats;
using Rspd.Files.Zones;
using Rspd.Geography;
using Rspd.Planning;
using Rspd.V1;

namespace Rspd.Files.Tests;

public sealed class ZoneMeaningTests : ZoneTest
{
    private static readonly string Country = Collection(
        Ed269Zone("A", "PROHIBITED", """ "name": "Prison" """),
        Ed269Zone("B", "REQ_AUTHORISATION"),
        Ed269Zone("C", "REQ_AUTHORISATION"),
        Ed269Zone("D", "CONDITIONAL"),
        Ed269Zone("E", "NO_RESTRICTION")
    );

    [Theory]
    [InlineData("b", "ACD")]
    [InlineData("PRISON", "BCD")]
    [InlineData("req_authorization", "AD")]
    [InlineData("E", "ABCD")]
    public void A_zone_is_opened_by_its_id_name_or_kind(string opened, string closed) =>
        Assert.Equal(closed, string.Concat(Closed(Country, opened).Select(zone => zone.Id)));

    [Fact]
    public void The_notes_say_what_was_closed_opened_and_passed_over()
    {
        Closed(Country, "D");

        Assert.Equal(
            [
                "zones: ED-269, closed 3 of 5 zones (2 REQ_AUTHORISATION, 1 PROHIBITED).",
                "zones: --open-zone opened 1 zone: \"D\".",
                "zones: passed over 1 zone with no restriction: \"E\".",
            ],
            Notes
        );
    }

    [Fact]
    public void A_value_must_open_something_in_one_of_the_files()
    {
        Assert.Equal(4, NoFlyFiles.Read([FileOf(Country), FileOf($"AC R\n{OpenAirSquare}")], ["r"], Now, Notes.Add).Count);
        Assert.Equal(
            "--open-zone: \"COMMON\" is the id, name or kind of no zone; "
                + "the kinds are \"CONDITIONAL\", \"NO_RESTRICTION\", \"PROHIBITED\", \"REQ_AUTHORISATION\"",
            Refusal(Country, "COMMON")
        );
        Assert.StartsWith("--open-zone", Refusal(Square, ""));
    }

    [Theory]
    [InlineData("AC G", 0)]
    [InlineData("AC G\nAY P", 1)]
    [InlineData("AC GP", 1)]
    [InlineData("AC R\nAA 2026-01-01T08:00Z/2026-01-01T10:00Z", 0)]
    [InlineData("AC R\nAA 2026-01-01T08:00Z/NONE", 1)]
    public void OpenAir_is_closed_unless_it_is_plain_class_G_or_has_ended(string head, int count) =>
        Assert.Equal(count, Closed($"{head}\n{OpenAirSquare}").Count);

    [Theory]
    [InlineData("""{ "permanent": "NO", "endDateTime": "2026-06-15T11:59:00.00Z" }""", 0, "have passed")]
    [InlineData("""{ "endDateTime": "2026-06-15T13:00+02:00" }""", 0, "have passed")]
    [InlineData("""{ "endDateTime": "2026-06-13" }""", 0, "have passed")]
    [InlineData("""{ "endDateTime": "2026-06-14" }""", 1, "closed 1 of 1")]
    [InlineData("""{ "endDateTime": "2026-06-15T01:00:00" }""", 1, "closed 1 of 1")]
    [InlineData("""{ "endDateTime": "9999-12-31" }""", 1, "closed 1 of 1")]
    [InlineData("""{ "permanent": "YES", "endDateTime": "2020-01-01T00:00Z" }""", 1, "closed 1 of 1")]
    [InlineData("""{ "endDateTime": "2020-01-01T00:00Z" }, { "startDateTime": "2021-01-01T00:00Z" }""", 1, "closed 1 of 1")]
    [InlineData("""{ "startDateTime": "2027-01-01T00:00Z" }""", 1, "still to come")]
    [InlineData("""{ "schedule": [{ "day": ["SUN"], "startTime": "17:00Z" }] }""", 1, "with a schedule")]
    [InlineData("""{ "endDateTime": "03/04/2020" }""", 1, "not certain")]
    [InlineData("""{ "endDateTime": "0001-01-01T00:00:00Z" }""", 1, "not certain")]
    [InlineData("""{ "startDateTime": "2026-01-01T00:00Z", "endDateTime": "2025-01-01T00:00Z" }""", 1, "not certain")]
    public void A_zone_is_passed_over_only_if_it_has_certainly_ended(string periods, int count, string note)
    {
        Assert.Equal(count, Closed(Ed269Zone("A", "PROHIBITED", $"\"applicability\": [{periods}]")).Count);
        Assert.Contains(note, Notes[^1]);
        Assert.Equal(count, Closed(Feature($"\"limitedApplicability\": [{periods}]")).Count);
    }

    [Theory]
    [InlineData("\"60\"", "M", "AGL", "60 above ground")]
    [InlineData("1000", "FT", "AMSL", "304.8 above sea")]
    [InlineData("500", "M", "WGS84", "410 above sea")]
    [InlineData("50", "M", "WGS84", "none")]
    [InlineData("null", "M", "AGL", "none")]
    [InlineData("60", "", "AGL", "uncertain")]
    [InlineData("60", "M", "", "uncertain")]
    [InlineData("\"low\"", "M", "AGL", "uncertain")]
    [InlineData("3000", "M", "AGL", "uncertain")]
    public void A_floor_of_ED_269_counts_only_if_it_is_certain(string lower, string unit, string reference, string expected)
    {
        var limits = $"""
            "uomDimensions": "{unit}", "lowerLimit": {lower}, "lowerVerticalReference": "{reference}",
            "upperLimit": 2000, "upperVerticalReference": "AGL"
            """;

        Assert.Equal(expected, FloorOf(OneClosed(Ed269Zone("A", "PROHIBITED", limits: limits))));
    }

    [Theory]
    [InlineData("GND", "none")]
    [InlineData("1000ft AGL", "304.8 above ground")]
    [InlineData("1000MSL", "304.8 above sea")]
    [InlineData("450 m amsl", "450 above sea")]
    // 3,048 m × 0.8 − 600 m.
    [InlineData("FL 100", "1838.4 above sea")]
    [InlineData("FL20", "none")]
    [InlineData("1000ft", "uncertain")]
    [InlineData("1000ft AGL or 3000ft MSL", "uncertain")]
    public void A_floor_of_OpenAir_counts_only_if_it_is_certain(string lower, string expected) =>
        Assert.Equal(expected, FloorOf(OneClosed($"AC D\nAL {lower}\nAH FL195\n{OpenAirSquare}")));

    [Fact]
    public void A_plain_feature_gives_its_floor_and_epochs_by_the_names_in_the_contract()
    {
        Assert.Equal("200 above ground", FloorOf(OneClosed(Feature(""" "floor_above_ground_m": 200 """))));
        Assert.Equal(
            "zones, feature 1, last_epoch: is 2; it must be at least 3",
            Refusal(Feature(""" "first_epoch": 3, "last_epoch": 2 """))
        );
    }

    [Fact]
    public void Each_feature_is_one_hazard_and_its_own_rate_beats_the_default()
    {
        var text = Collection(Feature(""" "Loss per km": 0, "type": "NO_RESTRICTION" """), Feature("", "null"));

        Assert.Equal([true, false], ZoneFile.Read(FileOf(text), note: Notes.Add).Select(zone => zone.HasLossPerKm));
        Assert.Equal([0, 0.5], ZoneFile.Read(FileOf(text), 0.5, Notes.Add).Select(zone => zone.LossPerKm));
        Assert.Equal(["zones: 1 zone with no loss_per_km took --zone-loss-per-km."], Notes);
    }

    [Theory]
    [InlineData("""{ "type": "Polygon", "coordinates": [[[0, 0, 7], [2, 2, 7], [2, 0.1, 7], [0, 2, 7], [0, 0, 7]]] }""")]
    [InlineData("""{ "type": "Polygon", "coordinates": [[[179, 0], [181, 0], [181, 99], [179, 0]]] }""")]
    [InlineData("""{ "type": "MultiPolygon", "coordinates": [[[[0,0],[9,0],[9,9],[0,0]], [[5,1],[6,1],[6,2],[5,1]]]] }""")]
    public void A_hazard_keeps_the_corners_that_a_GeoJSON_library_reads(string geometry)
    {
        var text = Feature(""" "radius": 5 """, geometry);

        var expected = Shapes.ToContract(GeoJson.GeometryOf(JsonText.Parse(geometry), "")!);

        Assert.Equal(expected, Assert.Single(ZoneFile.Read(FileOf(text))).Polygons);
    }

    [Fact]
    public void A_line_beside_a_polygon_adds_no_hazard_but_is_closed()
    {
        const string Line = """{ "type": "LineString", "coordinates": [[5, 5], [6, 5], [6, 6], [5, 5]] }""";
        var text = Feature("", $$"""{ "type": "GeometryCollection", "geometries": [{{Square}}, {{Line}}] }""");

        Assert.Single(Assert.Single(ZoneFile.Read(FileOf(text))).Polygons);
        Assert.Equal(1.5, AreaOf(OneClosed(text)));
    }

    [Fact]
    public void Hazards_come_from_the_other_formats_too()
    {
        const string Rate = """<ExtendedData><Data name="loss_per_km"><value>0.01</value></Data></ExtendedData>""";

        Assert.Equal(0.01, Assert.Single(ZoneFile.Read(FileOf(Placemark(Rate + KmlSquare)), 0.5)).LossPerKm);
        Assert.Equal(0.5, Assert.Single(ZoneFile.Read(FileOf($"AC G\n{OpenAirSquare}"), 0.5)).LossPerKm);
        Assert.StartsWith(
            "zones, line 1: has no area",
            Assert.Throws<InvalidInputException>(() => ZoneFile.Read(FileOf(Placemark(Rate)))).Message
        );
    }

    private string FloorOf(NoFlyZone zone) =>
        zone.FloorCase switch
        {
            NoFlyZone.FloorOneofCase.FloorAboveGroundM => $"{zone.FloorAboveGroundM:0.###} above ground",
            NoFlyZone.FloorOneofCase.FloorAboveSeaM => $"{zone.FloorAboveSeaM:0.###} above sea",
            _ => Notes[^1].Contains("floor is not certain") ? "uncertain" : "none",
        };
}
