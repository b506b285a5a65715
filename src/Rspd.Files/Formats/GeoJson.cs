using System.Text.Json;
using NetTopologySuite.Geometries;
using NetTopologySuite.IO.Converters;
using Rspd.Planning;

namespace Rspd.Files.Formats;

/// <summary>The features of a GeoJSON file, whether they are sites or hazard zones.</summary>
internal static class GeoJson
{
    public static JsonSerializerOptions Options { get; } =
        new()
        {
            Converters = { new GeoJsonConverterFactory() },
            AllowTrailingCommas = true,
            ReadCommentHandling = JsonCommentHandling.Skip,
        };

    /// <summary>Whether it is a feature collection or one feature.</summary>
    public static bool Matches(JsonElement root) =>
        root.Member("features").ValueKind == JsonValueKind.Array || root.Member("geometry").ValueKind == JsonValueKind.Object;

    public static List<JsonElement> Features(JsonElement root)
    {
        var features = root.Member("features");
        return features.ValueKind == JsonValueKind.Array ? [.. features.EnumerateArray()] : [root];
    }

    /// <summary>Null if the feature has none. Its index, from 0, is for the message if the geometry is not valid.</summary>
    public static Geometry? GeometryOf(JsonElement feature, int index)
    {
        try
        {
            var geometry = feature.Member("geometry");
            if (geometry.ValueKind != JsonValueKind.Object || HasBlankCoordinates(geometry))
            {
                return null;
            }

            return geometry.Deserialize<Geometry>(Options);
        }
        catch (Exception failure) when (IsCausedByContent(failure))
        {
            throw new InvalidInputException($"feature {index + 1}", $"its geometry is not valid GeoJSON: {failure.Message}");
        }
    }

    /// <summary>Whether they are [] or [null, null], as programs write an unknown place.</summary>
    private static bool HasBlankCoordinates(JsonElement geometry)
    {
        var coordinates = geometry.Member("coordinates");
        return coordinates.ValueKind == JsonValueKind.Array
            && coordinates.EnumerateArray().All(part => part.ValueKind == JsonValueKind.Null);
    }

    private static bool IsCausedByContent(Exception failure) =>
        failure is JsonException or ArgumentException or InvalidOperationException or NotSupportedException or FormatException;
}
