using System.Text.Json;
using NetTopologySuite.Geometries;
using NetTopologySuite.IO.Converters;
using Rspd.Files.Projections;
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

    public static Layer Read(JsonElement root)
    {
        var features = Features(root);
        FileLimits.CheckRows(features.Count);
        return new Layer("GeoJSON", features.Select(FeatureOf)) { System = SystemOf(root) };
    }

    /// <summary>The standard of 2016 has only degrees, but programs still write the member of its draft. Null if it is absent.</summary>
    public static CoordinateSystem? SystemOf(JsonElement root)
    {
        var properties = root.Member("crs").Member("properties");
        var name = $"{properties.Member("name")}{properties.Member("code")}";
        return name.Length > 0 ? CoordinateSystem.OfName(name) : null;
    }

    /// <summary>Null if it is no object, or has no coordinates.</summary>
    public static Geometry? GeometryOf(JsonElement geometry, string place)
    {
        try
        {
            if (geometry.ValueKind != JsonValueKind.Object || HasBlankCoordinates(geometry))
            {
                return null;
            }

            return geometry.Deserialize<Geometry>(Options);
        }
        catch (Exception failure) when (IsCausedByContent(failure))
        {
            throw new InvalidInputException(place, $"its geometry is not valid GeoJSON: {failure.Message}");
        }
    }

    private static Feature FeatureOf(JsonElement feature, int index)
    {
        List<Property> properties = [.. Property.AllOf(feature.Member("properties"))];
        if (feature.Member("id") is { ValueKind: not JsonValueKind.Undefined } id)
        {
            properties.Add(Property.Of("id", id));
        }

        return new Feature(index + 1, properties, () => GeometryOf(feature.Member("geometry"), $"feature {index + 1}"));
    }

    /// <summary>Whether they are [] or [null, null], as programs write an unknown place.</summary>
    private static bool HasBlankCoordinates(JsonElement geometry)
    {
        var coordinates = geometry.Member("coordinates");
        return coordinates.ValueKind == JsonValueKind.Array
            && coordinates.EnumerateArray().All(part => part.ValueKind == JsonValueKind.Null);
    }

    /// <summary>The library dereferences null where a geometry lacks its coordinates.</summary>
    private static bool IsCausedByContent(Exception failure) =>
        failure
            is JsonException
                or ArgumentException
                or InvalidOperationException
                or NotSupportedException
                or FormatException
                or NullReferenceException;
}
