using System.Text.Json;
using NetTopologySuite.Geometries;
using Rspd.Files.Formats;
using Rspd.Files.Projections;
using Rspd.Files.Tables;
using Rspd.Planning;
using Rspd.V1;
using Location = Rspd.V1.Location;
using Polygon = Rspd.V1.Polygon;

namespace Rspd.Files.Zones;

/// <summary>GeoJSON geometry, with the circles of ED-269 and ED-318 and the layers of ED-318.</summary>
internal sealed class JsonShapes(ZoneProperties properties, CoordinateSystem system)
{
    /// <summary>The floor that a geometry or a feature's properties give as a layer, or else the one inherited.</summary>
    public static Height? FloorOf(JsonElement owner, Height? inherited)
    {
        JsonElement[] spellings = [owner.Find("layer"), owner.Find("verticalLayer")];
        var layer = spellings.FirstOrDefault(LooseJson.IsObject);
        if (!layer.IsObject())
        {
            return inherited;
        }

        var unit = layer.Find("uom").Text() is { Length: > 0 } given ? given : "m";
        var lower = HeightOf(layer.Find("lower"), unit, layer.Find("lowerReference"), absent: Height.Ground);
        var upper = HeightOf(layer.Find("upper"), unit, layer.Find("upperReference"), absent: null);
        return Height.FloorOf(lower, upper);
    }

    public static Height? HeightOf(JsonElement limit, string unit, JsonElement reference, Height? absent)
    {
        if (limit.Number() is { } value)
        {
            return Height.Of(value, unit, reference.Text());
        }

        return limit.Text().Length == 0 ? absent : null;
    }

    public IEnumerable<Volume> Volumes(JsonElement geometry, Height? inheritedFloor)
    {
        if (!geometry.IsObject())
        {
            yield break;
        }

        foreach (var volume in Parts(geometry, FloorOf(geometry, inheritedFloor)))
        {
            yield return volume;
        }
    }

    /// <summary>Whether they are absent, [] or [null, null], as programs write an unknown place.</summary>
    private static bool AreBlank(JsonElement coordinates) =>
        coordinates.Items().All(part => part.ValueKind == JsonValueKind.Null);

    private IEnumerable<Volume> Parts(JsonElement geometry, Height? floor)
    {
        var type = geometry.Member("type").Text();
        var coordinates = geometry.Member("coordinates");
        return type.ToLowerInvariant() switch
        {
            "geometrycollection" => geometry.Member("geometries").Items().SelectMany(member => Volumes(member, floor)),
            "circle" => [Circle(geometry.Find("center").IsArray() ? geometry.Find("center") : coordinates, geometry, floor)],
            not "" when AreBlank(coordinates) => [],
            "polygon" => [Area(coordinates, floor)],
            "multipolygon" => List(coordinates).Select(polygon => Area(polygon, floor)),
            "linestring" => [Volume.OfLine(Line(coordinates), floor)],
            "multilinestring" => List(coordinates).Select(line => Volume.OfLine(Line(line), floor)),
            "point" => [Point(coordinates, geometry, floor)],
            "multipoint" => List(coordinates).Select(point => Point(point, geometry, floor)),
            _ => throw Refusal($"its type is {Quotes.One(type)}"),
        };
    }

    private Volume Area(JsonElement coordinates, Height? floor)
    {
        var area = new Polygon { Rings = { List(coordinates).Select(Line) } };
        var isEmpty = area.Rings.All(ring => ring.Corners.Count == 0);
        return new Volume(isEmpty ? null : area, floor);
    }

    private Volume Point(JsonElement point, JsonElement geometry, Height? floor)
    {
        var extent = geometry.Find("extent");
        if (extent.IsObject())
        {
            return Circle(point, extent, floor);
        }

        var hasRadius = geometry.Find("radius").Text().Length > 0;
        return hasRadius ? Circle(point, geometry, floor) : Volume.OfPoint(Position(point), properties, floor);
    }

    /// <summary>The radius is in metres even where ED-269 has heights in feet. Readers differ, and that is safer.</summary>
    private Volume Circle(JsonElement centre, JsonElement circle, Height? floor)
    {
        var radius = circle.Find("radius");
        var radiusM = radius.Number()
            ?? throw new InvalidInputException(
                properties.Place,
                $"has a radius of {Quotes.One(radius.Text())}; it must be a number"
            );
        return new Volume(Arc.Circle(Position(centre), radiusM, properties.Place), floor);
    }

    private Ring Line(JsonElement positions) => system.ToRing(List(positions).Select(CoordinateOf));

    private Location Position(JsonElement position) => system.ToLocation(CoordinateOf(position));

    private Coordinate CoordinateOf(JsonElement position)
    {
        var isPair = position.IsArray() && position.GetArrayLength() >= 2;
        if (isPair && position[0].Number() is { } x && position[1].Number() is { } y)
        {
            return new Coordinate(x, y);
        }

        throw Refusal($"{Quotes.One(position.Text())} stands where [longitude, latitude] belongs");
    }

    private IEnumerable<JsonElement> List(JsonElement json) =>
        json.IsArray() ? json.EnumerateArray() : throw Refusal($"{Quotes.One(json.Text())} stands where a list belongs");

    private InvalidInputException Refusal(string cause) => new(properties.Place, $"its geometry is not valid GeoJSON: {cause}");
}
