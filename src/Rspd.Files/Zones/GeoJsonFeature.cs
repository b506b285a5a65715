using System.Text.Json;
using Rspd.Files.Formats;
using Rspd.Files.Projections;

namespace Rspd.Files.Zones;

/// <summary>A GeoJSON feature or bare geometry. A zone of EUROCAE ED-318 is a feature with more members.</summary>
internal static class GeoJsonFeature
{
    public static bool Matches(JsonElement json) =>
        json.Member("geometry").IsObject() || json.Member("type").Text() == "Feature" || IsBareGeometry(json);

    public static bool IsEd318(JsonElement feature)
    {
        var properties = feature.Member("properties");
        var geometry = feature.Member("geometry");
        JsonElement[] marks =
        [
            properties.Member("UASZone"),
            properties.Member("zoneAuthority"),
            properties.Member("limitedApplicability"),
            geometry.Member("layer"),
            geometry.Member("extent"),
        ];
        return marks.Any(mark => mark.IsObject() || mark.IsArray());
    }

    public static Zone Read(JsonElement feature, string place, CoordinateSystem system)
    {
        var outer = feature.Member("properties");

        // Spain nests the zone's own members one level down.
        var nested = outer.Find("UASZone");
        var properties = ZoneProperties.Of(place, outer, nested);
        var kinds = properties.Kinds();
        var floor = JsonShapes.FloorOf(nested, JsonShapes.FloorOf(outer, properties.Floor()));
        var geometry = IsBareGeometry(feature) ? feature : feature.Member("geometry");
        return new Zone
        {
            Place = place,
            Id = properties.Text("identifier", "id") ?? feature.Member("id").Text(),
            Name = properties.Name,
            Kinds = kinds,
            IsUnrestricted = ZoneKinds.AreUnrestricted(kinds),
            Periods = [.. Periods(outer), .. Periods(nested)],
            Properties = properties,
            Volumes = new JsonShapes(properties, system).Volumes(geometry, floor),
        };
    }

    private static List<Period> Periods(JsonElement properties) =>
        [.. Period.AllOf(properties.Find("limitedApplicability")), .. Period.AllOf(properties.Find("applicability"))];

    private static bool IsBareGeometry(JsonElement json)
    {
        var hasShape = json.Member("coordinates").IsArray() || json.Member("geometries").IsArray();
        return hasShape && json.Member("type").Text().Length > 0 && !json.Member("geometry").IsObject();
    }
}
