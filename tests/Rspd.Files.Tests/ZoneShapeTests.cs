using Rspd.Geography;
using Rspd.V1;

namespace Rspd.Files.Tests;

public sealed class ZoneShapeTests : ZoneTest
{
    // On the equator of WGS 84.
    private const double MetresPerDegreeEast = 111_319.49;
    private const double MetresPerDegreeNorth = 110_574.28;

    private const string Centre = "AC R\nV X=00:00:00 N 000:00:00 E\n";

    [Theory]
    [InlineData(0, 0, 10, 8)]
    [InlineData(47, 8, 500, 36)]
    [InlineData(-17, 179.99, 5000, 71)]
    [InlineData(70, 20, 200_000, 80)]
    public void A_circle_is_contained_closely_with_few_corners(double latitude, double longitude, double radiusM, int maxCorners)
    {
        var zone = OneClosed(
            Feature($"\"radius\": {radiusM}", $$"""{ "type": "Point", "coordinates": [{{longitude}}, {{latitude}}] }""")
        );

        var centre = new Location { LatitudeDeg = latitude, LongitudeDeg = longitude };
        var edge = Assert.Single(zone.Polygons).ToGeometry().Boundary;
        var points = NetTopologySuite.Densify.Densifier.Densify(edge, edge.Length / 2000).Coordinates;
        var farthestM = radiusM + Math.Max(2.1, 0.0011 * radiusM);
        Assert.All(points, point => Assert.InRange(1000 * Geodesy.Measure(centre, point.Y, point.X).Km, radiusM, farthestM));
        Assert.InRange(zone.Polygons[0].Rings[0].Corners.Count, 8, maxCorners);
    }

    [Theory]
    [InlineData(
        """{ "geometry": { "type": "Point", "coordinates": [0, 0], "extent": { "subType": "Circle", "radius": 1000 } } }"""
    )]
    [InlineData("""{ "properties": { "radius_m": "1000" }, "geometry": { "type": "Point", "coordinates": [0, 0] } }""")]
    [InlineData(
        """{"geometry":[{"uomDimensions":"FT","horizontalProjection":{"type":"Circle","center":[0,0],"radius":1000}}]}"""
    )]
    [InlineData("""{ "properties": { "radius_km": 1 }, "geometry": { "type": "Point", "coordinates": [0, 0] } }""")]
    [InlineData("""{ "properties": { "radius_nm": 0.53996 }, "geometry": { "type": "Point", "coordinates": [0, 0] } }""")]
    [InlineData(Centre + "DC 0.53996")]
    [InlineData(Centre + "DA 0.53996,0,360")]
    [InlineData(Centre + "V D=-\nDA 0.53996,-90,270")]
    public void Each_format_has_its_circle(string text)
    {
        var zone = OneClosed(text);

        Assert.True(Covers(zone, 0, 999.9 / MetresPerDegreeEast));
        Assert.True(Covers(zone, -999.9 / MetresPerDegreeNorth, 0));
        Assert.InRange(SquareMetres(zone) / (Math.PI * 1000 * 1000), 1, 1.004);
    }

    [Theory]
    [InlineData("\"radius\": 2")]
    [InlineData("\"radius\": \"2.000\"")]
    [InlineData("\"radius\": 25, \"unit\": \"km\"")]
    [InlineData("\"radius\": 25, \"uom\": \"NM\"")]
    [InlineData("\"radius\": 25, \"radius_unit\": \"mi\"")]
    public void A_radius_that_may_not_be_in_metres_is_refused(string properties) =>
        Assert.Contains(
            "radius_m, radius_km or radius_nm",
            Refusal(Feature(properties, """{ "type": "Point", "coordinates": [0, 0] }"""))
        );

    [Fact]
    public void An_outline_that_all_but_closes_is_an_area()
    {
        const string Outline = """{ "type": "LineString", "coordinates": [[0, 0], [1, 0], [1, 1], [0, 1], [0, 0.01]] }""";

        Assert.Equal(1, AreaOf(OneClosed(Feature("", Outline))), tolerance: 1e-9);
        Assert.Contains("has no area", Refusal(Feature("", Outline.Replace("0.01", "0.5"))));
    }

    [Theory]
    [InlineData("DA 6,0,90", 0.25)]
    [InlineData("V D=-\nDA 6,0,90", 0.75)]
    [InlineData("DA 6,315,45", 0.25)]
    [InlineData("DB 0.100494 N 0 E, 0 N 0.099821 E", 0.25)]
    [InlineData("V D=-\nDB 0.100494 N 0 E, 0 N 0.099821 E", 0.75)]
    public void An_arc_turns_clockwise_unless_told_otherwise(string arc, double shareOfCircle)
    {
        var sector = OneClosed($"{Centre}DP 0 N 0 E\n{arc}");

        Assert.InRange(SquareMetres(sector) / (shareOfCircle * Math.PI * Math.Pow(6 * 1852, 2)), 1, 1.002);
    }

    [Theory]
    [InlineData("DA 6,0,90\nV D=-\nDA 3,90,0")]
    [InlineData("DA 3,0,90\nV D=-\nDA 6,90,0")]
    public void An_arc_that_bites_into_a_zone_takes_none_of_it(string arcs)
    {
        var band = OneClosed(Centre + arcs);

        bool IsClosedAt(double metres, int degrees) =>
            Covers(
                band,
                metres * double.CosPi(degrees / 180.0) / MetresPerDegreeNorth,
                metres * double.SinPi(degrees / 180.0) / MetresPerDegreeEast
            );
        foreach (var degrees in Enumerable.Range(1, 89))
        {
            Assert.False(IsClosedAt(5556 - 10, degrees));
            Assert.True(IsClosedAt(5556, degrees));
            Assert.True(IsClosedAt(11_112, degrees));
            Assert.False(IsClosedAt(11_112 + 15, degrees));
        }
    }

    [Theory]
    // A bow tie of two triangles.
    [InlineData("[[0,0],[2,2],[2,0],[0,2],[0,0]]", 2)]
    [InlineData("[[179,0],[-179,2],[-179,0],[179,2],[179,0]]", 2)]
    // A square drawn forwards and then backwards.
    [InlineData("[[0,0],[1,0],[1,1],[0,1],[0,0],[0,1],[1,1],[1,0],[0,0]]", 1)]
    // A hole that lies outside, and one that holds an island.
    [InlineData("[[0,0],[1,0],[1,1],[0,1]], [[2,0],[3,0],[3,1],[2,1]]", 2)]
    [InlineData("[[0,0],[5,0],[5,5],[0,5]], [[1,1],[4,1],[4,4],[1,4]], [[2,2],[3,2],[3,3],[2,3]]", 25)]
    // A spike, and a hole that is sound.
    [InlineData("[[0,0],[3,0],[9,0],[3,0],[3,3],[0,3]], [[1,1],[2,1],[2,2],[1,2]]", 8)]
    [InlineData("[[179,0],[-179,0],[-179,1],[179,1]]", 2)]
    public void No_enclosed_area_is_lost(string rings, double squareDegrees) =>
        Assert.Equal(squareDegrees, AreaOf(OneClosed($$"""{ "type": "Polygon", "coordinates": [{{rings}}] }""")), 9);

    [Theory]
    [InlineData("null", "has no area")]
    [InlineData("""{ "type": "Point", "coordinates": [1, 2] }""", "has no area")]
    [InlineData("""{ "type": "LineString", "coordinates": [[0, 0], [1, 0], [1, 1]] }""", "has no area")]
    [InlineData("""{ "type": "Polygon", "coordinates": [[[0, 0], [1, 0], [2, 0], [0, 0]]] }""", "has no area")]
    [InlineData("""{ "type": "Polygon", "coordinates": [[[2600000, 1200000], [1, 0], [1, 1]]] }""", "WGS 84 degrees")]
    [InlineData("""{ "type": "Polygon", "coordinates": [[[0, 80], [120, 80], [-120, 80]]] }""", "round the globe")]
    [InlineData("""{ "type": "Polygon", "coordinates": [[0, 0], [1, 0], [1, 1]] }""", "is not valid GeoJSON")]
    [InlineData("""{ "type": "Point", "coordinates": [1, 2], "extent": { "radius": 0 } }""", "more than 0")]
    [InlineData("""{ "type": "Point", "coordinates": [1, 88], "extent": { "radius": 300000 } }""", "a pole")]
    public void A_zone_with_no_usable_shape_is_refused_unless_it_is_opened(string geometry, string cause)
    {
        var text = Collection(Feature(""), Feature(""" "name": "Mast" """, geometry));

        var message = Refusal(text);

        Assert.StartsWith("zones, feature 2: ", message);
        Assert.Contains(cause, message);
        Assert.EndsWith("Correct \"Mast\", or pass over it with --open-zone", message);
        Assert.Single(Closed(text, "mast"));
    }

    private static double SquareMetres(NoFlyZone zone) => AreaOf(zone) * MetresPerDegreeEast * MetresPerDegreeNorth;
}
