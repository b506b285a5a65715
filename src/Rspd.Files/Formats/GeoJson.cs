using System.Text.Json;
using NetTopologySuite.Geometries;
using NetTopologySuite.IO.Converters;
using Rspd.Files.Tables;
using Rspd.Geography;
using Rspd.Messages;
using Rspd.Planning;
using Rspd.V1;

namespace Rspd.Files.Formats;

/// <summary>GeoJSON files, as sites or as hazard zones.</summary>
public static class GeoJson
{
    public const string LatitudeHeading = "geometry latitude";
    public const string LongitudeHeading = "geometry longitude";

    public static JsonSerializerOptions Options { get; } =
        new()
        {
            Converters = { new GeoJsonConverterFactory() },
            AllowTrailingCommas = true,
            ReadCommentHandling = JsonCommentHandling.Skip,
        };

    public static bool IsGeoJson(JsonElement root) =>
        Member(root, "features").ValueKind == JsonValueKind.Array || Member(root, "geometry").ValueKind == JsonValueKind.Object;

    /// <summary>Features, or a plain list of objects, as a table with a column for each property.</summary>
    public static Sheet Sites(JsonElement root)
    {
        var isList = root.ValueKind == JsonValueKind.Array;
        List<JsonElement> items = isList ? [.. root.EnumerateArray()] : Features(root);
        var properties = items.ConvertAll(item =>
            Properties(isList ? item : Member(item, "properties"))
                .Concat(isList ? [] : OwnId(item))
                .DistinctBy(property => property.Name)
                .ToList()
        );
        var names = properties
            .SelectMany(all => all)
            .Select(property => property.Name)
            .Distinct()
            .Index()
            .ToDictionary(name => name.Item, name => name.Index + 2);
        var rows = items.Select(
            (item, index) =>
            {
                var cells = Enumerable.Repeat(Cell.Empty, names.Count + 2).ToArray();
                properties[index].ForEach(property => cells[names[property.Name]] = property.Value);
                var place = isList ? null : PlaceOf(GeometryOf(item, index));

                // A feature with no geometry and no properties is still a site that is left out.
                (cells[0], cells[1]) = place is null
                    ? (new("none"), new("none"))
                    : (Cell.Of(place.LatitudeDeg), Cell.Of(place.LongitudeDeg));
                return new Row(index + 1, cells);
            }
        );
        var headings = new Row(
            0,
            [new(isList ? "" : LatitudeHeading), new(isList ? "" : LongitudeHeading), .. names.Keys.Select(Cell.Of)]
        );
        return new Sheet(null, rows.Prepend(headings)) { RowWord = isList ? "item" : "feature" };
    }

    /// <summary>
    /// Each feature as a zone, with the properties name, loss_per_km, first_epoch and last_epoch in any spelling.
    /// </summary>
    public static List<HazardZone> Zones(InputFile file) =>
        file.Naming(() =>
        {
            using var document = ContractJson.Parse(file.ReadText());
            return IsGeoJson(document.RootElement)
                ? Features(document.RootElement).Select(Zone).ToList()
                : throw new InvalidInputException("", "is not a GeoJSON feature or feature collection");
        });

    private static HazardZone Zone(JsonElement feature, int index)
    {
        var properties = Properties(Member(feature, "properties"))
            .Where(property => !property.Value.IsMissing)
            .ToLookup(property => Headings.Key(property.Name), property => property.Value);
        double? Number(string name, bool isWhole) =>
            properties[Headings.Key(name)].Concat(isWhole ? [] : properties["extralossperkm"]).Cast<Cell?>().FirstOrDefault()
                is not { } cell
                ? null
            : Numbers.Parse(cell, '.') is { } number && (!isWhole || double.IsInteger(number)) ? number
            : throw new InvalidInputException(
                $"feature {index + 1}, {name}",
                $"is \"{cell.Text}\"; it must be a {(isWhole ? "whole " : "")}number"
            );

        return new HazardZone
        {
            Name = properties["name"].FirstOrDefault(Cell.Empty).Text,
            Polygons = { GeometryOf(feature, index) is { } area ? Shapes.ToContract(area) : [] },
        }
            .With(HazardZone.LossPerKmFieldNumber, Number("loss_per_km", isWhole: false))
            .With(HazardZone.FirstEpochFieldNumber, (long?)Number("first_epoch", isWhole: true))
            .With(HazardZone.LastEpochFieldNumber, (long?)Number("last_epoch", isWhole: true));
    }

    private static List<JsonElement> Features(JsonElement root) =>
        Member(root, "features") is { ValueKind: JsonValueKind.Array } features ? [.. features.EnumerateArray()] : [root];

    /// <summary>A point, or a point inside the largest part of an area. An open line has no one place.</summary>
    private static V1.Location? PlaceOf(Geometry? geometry) =>
        geometry switch
        {
            null or { IsEmpty: true } => null,
            { Dimension: Dimension.Point } => Shapes.ToLocation(geometry.InteriorPoint.Coordinate),
            LineString { IsClosed: true, NumPoints: > 3 } outline => PlaceOf(
                new NetTopologySuite.Geometries.Polygon(new LinearRing(outline.Coordinates))
            ),
            _ => Shapes.ToContract(geometry).Select(Shapes.ToGeometry).MaxBy(area => area.Area) is { IsEmpty: false } largest
                ? Shapes.ToLocation(largest.InteriorPoint.Coordinate)
                : null,
        };

    private static Geometry? GeometryOf(JsonElement feature, int index)
    {
        try
        {
            return
                Member(feature, "geometry") is { ValueKind: JsonValueKind.Object } geometry
                && !(
                    Member(geometry, "coordinates") is { ValueKind: JsonValueKind.Array } all
                    && all.EnumerateArray().All(part => part.ValueKind == JsonValueKind.Null)
                )
                ? geometry.Deserialize<Geometry>(Options)
                : null;
        }
        catch (Exception failure)
            when (failure
                    is JsonException
                        or ArgumentException
                        or InvalidOperationException
                        or NotSupportedException
                        or FormatException
            )
        {
            throw new InvalidInputException($"feature {index + 1}", $"its geometry is not valid GeoJSON: {failure.Message}");
        }
    }

    private static IEnumerable<(string Name, Cell Value)> OwnId(JsonElement feature) =>
        Member(feature, "id") is { ValueKind: not JsonValueKind.Undefined } id ? [("id", CellOf(id))] : [];

    private static IEnumerable<(string Name, Cell Value)> Properties(JsonElement json) =>
        json.ValueKind == JsonValueKind.Object
            ? json.EnumerateObject().Select(property => (property.Name, CellOf(property.Value)))
            : [];

    private static Cell CellOf(JsonElement json) =>
        json.ValueKind == JsonValueKind.Number ? new Cell(json.GetRawText(), IsNumber: true) : Cell.Of(json.ToString());

    private static JsonElement Member(JsonElement json, string name) =>
        json.ValueKind == JsonValueKind.Object && json.TryGetProperty(name, out var member) ? member : default;
}
