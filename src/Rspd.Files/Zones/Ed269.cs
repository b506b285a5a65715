using System.Text.Json;
using Rspd.Files.Formats;
using Rspd.Files.Projections;
using Rspd.Planning;

namespace Rspd.Files.Zones;

/// <summary>A UAS zone of EUROCAE ED-269, whose geometry is a list of volumes.</summary>
internal static class Ed269
{
    public static bool Matches(JsonElement item)
    {
        var geometry = item.Member("geometry");
        var hasProjection = geometry.Items().Any(volume => volume.Find("horizontalProjection").IsObject());
        return hasProjection || (!geometry.IsObject() && item.Member("restriction").Text().Length > 0);
    }

    public static Zone Read(JsonElement item, string place)
    {
        var properties = ZoneProperties.Of(place, item, item.Find("extendedProperties"));
        string[] kinds = properties.Text("restriction") is { } restriction ? [restriction] : [];
        return new Zone
        {
            Place = place,
            Id = properties.Text("identifier") ?? "",
            Name = properties.Name,
            Kinds = kinds,
            IsUnrestricted = ZoneKinds.AreUnrestricted(kinds),
            Periods = Period.AllOf(item.Find("applicability")),
            Properties = properties,
            Volumes = item.Member("geometry").Items().SelectMany(volume => Volumes(volume, properties)),
        };
    }

    private static IEnumerable<Volume> Volumes(JsonElement volume, ZoneProperties properties)
    {
        var unit = volume.Find("uomDimensions").Text();
        var lower = JsonShapes.HeightOf(volume.Find("lowerLimit"), unit, volume.Find("lowerVerticalReference"), Height.Ground);
        var upper = JsonShapes.HeightOf(volume.Find("upperLimit"), unit, volume.Find("upperVerticalReference"), absent: null);
        var projection = volume.Find("horizontalProjection");
        if (!projection.IsObject())
        {
            throw new InvalidInputException(properties.Place, "has a volume with no horizontalProjection");
        }

        var floor = Height.FloorOf(lower, upper);
        return new JsonShapes(properties, CoordinateSystem.Degrees)
            .Volumes(projection, floor)
            .DefaultIfEmpty(new Volume(null, floor));
    }
}
