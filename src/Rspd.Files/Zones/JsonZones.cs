using System.Text.Json;
using Rspd.Files.Formats;
using Rspd.Files.Projections;

namespace Rspd.Files.Zones;

/// <summary>Finds the zones in JSON, and tells GeoJSON, ED-269 and ED-318 apart.</summary>
internal static class JsonZones
{
    public const string GeoJsonFormat = "GeoJSON";
    public const string PlaceWord = "feature";

    private static readonly string[] ListNames = ["features", "UASZoneList", "uasZones"];

    /// <summary>Null for JSON that is about something else.</summary>
    public static ZoneDocument? Read(InputFile file, JsonElement root, CoordinateSystem? given)
    {
        if (Items(root) is not { } items)
        {
            return null;
        }

        ZoneDocument.CheckCount(items.Count);
        var system = CoordinateSystem.Choose(GeoJson.SystemOf(root), given) ?? CoordinateSystem.Degrees;
        var zones = items.Select((item, index) => ZoneOf(item, $"{PlaceWord} {index + 1}", system)).ToList();
        return new ZoneDocument(file, FormatOf(items), zones);
    }

    private static Zone ZoneOf(JsonElement item, string place, CoordinateSystem system) =>
        Ed269.Matches(item) ? Ed269.Read(item, place) : GeoJsonFeature.Read(item, place, system);

    private static string FormatOf(List<JsonElement> items)
    {
        if (items.Any(Ed269.Matches))
        {
            return "ED-269";
        }

        return items.Any(GeoJsonFeature.IsEd318) ? "ED-318" : GeoJsonFormat;
    }

    private static List<JsonElement>? Items(JsonElement json)
    {
        if (json.IsArray())
        {
            List<JsonElement> items = [.. json.EnumerateArray()];
            return items.Count == 0 || items.Any(item => IsZone(item) || ListIn(item) is not null) ? Flattened(items) : null;
        }

        return ListIn(json) ?? (IsZone(json) ? [json] : null);
    }

    private static List<JsonElement>? ListIn(JsonElement json)
    {
        if (!json.IsObject())
        {
            return null;
        }

        if (json.Member("features").IsArray())
        {
            return GeoJson.Features(json);
        }

        return ListNames.Select(name => Items(json.Find(name))).FirstOrDefault(items => items is not null);
    }

    private static List<JsonElement> Flattened(List<JsonElement> items) => [.. items.SelectMany(item => ListIn(item) ?? [item])];

    private static bool IsZone(JsonElement json) => Ed269.Matches(json) || GeoJsonFeature.Matches(json);
}
