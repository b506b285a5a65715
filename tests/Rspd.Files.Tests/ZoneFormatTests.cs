using System.Buffers.Binary;
using System.Text;
using Rspd.Files.Zones;

namespace Rspd.Files.Tests;

public sealed class ZoneFormatTests : ZoneTest
{
    [Theory]
    [InlineData("""{ "features": [ZONE] }""")]
    [InlineData("""{ "UASZoneList": [ZONE] }""")]
    [InlineData("""{ "uasZones": { "features": [ZONE] } }""")]
    [InlineData("[ZONE]")]
    [InlineData("ZONE")]
    public void ED_269_is_found_under_each_wrapper(string wrapper)
    {
        var zone = OneClosed(wrapper.Replace("ZONE", Ed269Zone("Z1", "PROHIBITED", """ "name": "Quarry" """)));

        Assert.Equal(("Z1", "Quarry", 1.0), (zone.Id, zone.Name, AreaOf(zone)));
        Assert.Equal(["zones: ED-269, closed 1 of 1 zone (1 PROHIBITED)."], Notes);
    }

    [Fact]
    public void The_layers_of_ED_318_become_one_zone_for_each_floor()
    {
        static string Layer(int lower) =>
            Square.Replace("}", $$""", "layer": { "lower": {{lower}}, "lowerReference": "AGL" } }""");
        const string Properties = """
            "identifier": "Z", "name": [{ "text": "Steinbruch", "lang": "de" }, { "text": "Quarry", "lang": "en-GB" }]
            """;
        var stack = $$"""{ "type": "GeometryCollection", "geometries": [{{Layer(50)}}, {{Layer(0)}}, {{Layer(50)}}] }""";

        var zones = Closed(Feature(Properties, stack));

        Assert.Equal(
            [("Z", "Quarry", 50.0, 2), ("Z", "Quarry", 0.0, 1)],
            zones.Select(zone => (zone.Id, zone.Name, zone.FloorAboveGroundM, zone.Polygons.Count))
        );
    }

    [Fact]
    public void A_nested_UASZone_and_a_verticalLayer_are_read()
    {
        var geometry = Square.Replace("}", """, "verticalLayer": { "lower": 1000, "lowerReference": "AMSL", "UOM": "FT" } }""");

        var zone = OneClosed(
            Feature(""" "UASZone": { "identifier": "E1", "name": "", "limitedApplicability": "" } """, geometry)
        );

        Assert.Equal("E1", zone.Id);
        Assert.Equal(304.8, zone.FloorAboveSeaM, 9);
    }

    [Theory]
    [InlineData(Square)]
    [InlineData("""{ "type": "Polygon", "coordinates": [[[0, 0, 9], [1, 0, 9], [1, 1, 9], [0, 1, 9]]] }""")]
    [InlineData("""{ "type": "LineString", "coordinates": [[0, 0], [1, 0], [1, 1], [0, 1], [0, 0]] }""")]
    public void A_bare_geometry_an_unclosed_ring_and_a_closed_line_are_areas(string geometry) =>
        Assert.Equal(1, AreaOf(OneClosed(geometry)));

    [Theory]
    [InlineData("\n\t0,0,5 2,0,5\n2,1,5 0,1,5 0,0,5 ")]
    [InlineData("0, 0, 5 2, 0, 5 2, 1, 5 0, 1, 5")]
    [InlineData("0,0, 2,0, 2,1, 0,1")]
    [InlineData("0,0,5,2,0,5,2,1,5,0,1,5,0,0,5")]
    [InlineData("0,0,2,0,2,1,1,1,0,1,0,0")]
    public void KML_coordinates_are_read_however_they_are_spaced(string coordinates) =>
        Assert.Equal(2, AreaOf(OneClosed(Placemark(KmlSquare.Replace("0,0 1,0 1,1 0,1 0,0", coordinates)))));

    [Fact]
    public void KML_with_decimal_commas_is_refused() =>
        Assert.StartsWith(
            "zones, line 1: has the coordinates \"35,1,15,2\"",
            Refusal(Placemark(KmlSquare.Replace("0,0 1,0 1,1 0,1 0,0", "35,1,15,2 35,3,15,2 35,3,15,4")))
        );

    [Fact]
    public void KML_has_holes_labels_and_extended_data()
    {
        const string Hole = "<innerBoundaryIs><LinearRing><coordinates>.2,.2 .7,.2 .7,.7 .2,.7</coordinates></LinearRing>";
        var polygon = KmlSquare.Replace("</Polygon>", $"{Hole}</innerBoundaryIs></Polygon>");
        var content = $"""
            <name>Quarry</name>
            <ExtendedData>
              <Data name="first_epoch"><value>3</value></Data>
              <SchemaData><SimpleData name="LastEpoch">8</SimpleData></SchemaData>
            </ExtendedData>
            <MultiGeometry><Point><coordinates>0,0</coordinates></Point>{polygon}</MultiGeometry>
            """;

        var zone = OneClosed("\n<?xml version=\"1.0\"?>" + Placemark(content));

        Assert.Equal(("Quarry", 3L, 8L), (zone.Name, zone.FirstEpoch, zone.LastEpoch));
        Assert.Equal(0.75, AreaOf(zone), 9);
        Assert.Contains("Warning: zones: passed over the points and lines that enclose nothing in 1 zone: \"Quarry\".", Notes);
    }

    [Theory]
    [InlineData("<kml><NetworkLink><Link><href>more.kml</href></Link></NetworkLink></kml>", "Download the file")]
    [InlineData("<kml><GroundOverlay/></kml>", "holds a picture")]
    [InlineData("<!DOCTYPE kml [<!ENTITY a 'b'>]><kml><Placemark><name>&a;</name></Placemark></kml>", "undeclared entity")]
    [InlineData("<kml>\n<Placemark>", "zones, line 2, column 12: is not valid XML")]
    [InlineData("id,lat,lon\na,1,2", "zones: is not GeoJSON, ED-269, ED-318, KML, KMZ, OpenAir, GPX")]
    [InlineData("""[{ "id": "a" }]""", "zones: is not GeoJSON")]
    [InlineData(" ", "zones: is empty")]
    public void A_file_that_gives_no_shapes_is_refused(string text, string expected) => Assert.Contains(expected, Refusal(text));

    [Fact]
    public void Deeply_nested_XML_is_refused() =>
        Assert.Contains("more than 200 deep", Refusal("<kml>" + string.Concat(Enumerable.Repeat("<a>", 100_000))));

    [Theory]
    [InlineData("""{ "type": "FeatureCollection", "features": [] }""")]
    [InlineData("<kml><Document/></kml>")]
    public void An_empty_list_of_zones_is_read_with_a_note(string text)
    {
        Assert.Empty(Closed(text));
        Assert.EndsWith("holds no zones, so it closes nothing.", Assert.Single(Notes));
        Assert.Empty(ZoneFile.Read(FileOf(text)));
    }

    [Theory]
    [InlineData("45:30:36 S 007:15:00 W")]
    [InlineData("45:30:36S 7:15:00W * a comment")]
    [InlineData("45:30.6 s, 007:15.000 w")]
    [InlineData("45.51S 7.25W")]
    [InlineData("45°30'36\"S 007°15'00\"W")]
    [InlineData("S45:30:36 W007:14:60")]
    public void OpenAir_places_are_read_in_each_spelling(string place)
    {
        var corner = OneClosed($"AC R\nDP {place}\nDP 46:00 S 7:00 W\nDP 46:00 S 8:00 W").Polygons[0].Rings[0].Corners[0];

        Assert.Equal(-45.51, corner.LatitudeDeg, 9);
        Assert.Equal(-7.25, corner.LongitudeDeg, 9);
    }

    [Theory]
    [InlineData("DY 45:00:00 N 007:00:00 E", "which cannot be drawn")]
    [InlineData("DP 45:00:00 N 007:00", "which must give a place")]
    [InlineData("DP 45:75:00 N 007:00:00 E", "which must give a place")]
    [InlineData("DC 2", "with no centre")]
    [InlineData("P 45:00:00 N 007:00:00 E", "which is no OpenAir record")]
    [InlineData("AN Another", "each airspace must start with AC")]
    public void OpenAir_that_cannot_be_drawn_is_refused_by_its_line(string line, string cause)
    {
        var message = Refusal($"AC R\nAN Range\n{line}\n{OpenAirSquare}");

        Assert.StartsWith($"zones, line 3: has \"{line}\"", message);
        Assert.Contains(cause, message);
    }

    [Theory]
    [InlineData("utf-8", true)]
    [InlineData("utf-16", true)]
    [InlineData("utf-16BE", false)]
    [InlineData("latin1", false)]
    public void Text_is_read_in_the_usual_encodings(string name, bool hasMark)
    {
        var encoding = Encoding.GetEncoding(name);
        string[] texts =
        [
            Feature(""" "name": "Zürich" """),
            Placemark($"<name>Zürich</name>{KmlSquare}"),
            $"AC R\r\nAN Zürich\r\n{OpenAirSquare}",
        ];
        var mark = hasMark ? encoding.GetPreamble() : [];

        Assert.All(texts, text => Assert.Equal("Zürich", Assert.Single(Closed([.. mark, .. encoding.GetBytes(text)])).Name));
    }

    [Fact]
    public void A_name_is_clipped_and_may_end_in_half_a_character()
    {
        Assert.Equal(new string('n', 256), OneClosed(Feature($"\"name\": \"{new string('n', 300)}\"")).Name);
        Assert.Equal("😀\uFFFD", OneClosed(Feature(""" "name": "\ud83d\ude00\ud83d" """)).Name);
    }

    [Fact]
    public void Every_file_of_zones_in_an_archive_is_read()
    {
        var kmz = Zip(("map.kml", Utf8(Placemark(KmlSquare))));
        var zip = Zip(
            ("a.json", Utf8(Ed269Zone("A", "PROHIBITED"))),
            ("__MACOSX/._a.json", [0]),
            ("b.kmz", kmz),
            ("notes.txt", Utf8("Hello"))
        );

        Assert.Equal(2, Closed(zip).Count);
        Assert.Equal(
            [
                "Warning: zones: passed over 1 file in no format of zones: \"notes.txt\".",
                "zones, a.json: ED-269, closed 1 of 1 zone (1 PROHIBITED).",
                "zones, b.kmz/map.kml: KML, closed 1 of 1 zone.",
            ],
            Notes
        );
    }

    [Fact]
    public void An_archive_is_refused_if_zones_would_be_lost()
    {
        var changed = Zip(("a.json", Utf8(Square)));
        changed[changed.AsSpan().IndexOf("[1, 1]"u8) + 1] = (byte)'2';

        Assert.Equal("zones, a.json: is damaged: its checksum is wrong", Refusal(changed));
        Assert.StartsWith("zones, b.kml: is empty", Refusal(Zip(("a.json", Utf8(Square)), ("b.kml", []))));
        Assert.StartsWith("zones: is a zip archive that holds no", Refusal(Zip(("notes.txt", Utf8("Hello")))));
    }

    [Fact]
    public void An_archive_is_refused_before_it_unpacks_too_much()
    {
        const int SizeOffset = 24;
        var zip = Zip(("a.json", Utf8(Square)));
        var directory = zip.AsSpan().IndexOf("PK\u0001\u0002"u8);
        BinaryPrimitives.WriteInt32LittleEndian(zip.AsSpan(directory + SizeOffset), 200_000_001);

        Assert.Equal("zones: unpacks to more than the limit of 200 MB", Refusal(zip));
    }
}
