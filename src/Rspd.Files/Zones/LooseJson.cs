using System.Text.Json;
using Rspd.Files.Formats;
using Rspd.Files.Tables;

namespace Rspd.Files.Zones;

/// <summary>JSON as publishers of airspace vary it: names in any case, numbers in quotes, and one item for a list.</summary>
internal static class LooseJson
{
    /// <summary>An object's member, ignoring case. Its kind is <see cref="JsonValueKind.Undefined"/> if there is none.</summary>
    public static JsonElement Find(this JsonElement json, string name)
    {
        var exact = json.Member(name);
        if (exact.ValueKind != JsonValueKind.Undefined || json.ValueKind != JsonValueKind.Object)
        {
            return exact;
        }

        return json.EnumerateObject()
            .Where(member => member.Name.Equals(name, StringComparison.OrdinalIgnoreCase))
            .Select(member => member.Value)
            .FirstOrDefault();
    }

    public static bool IsObject(this JsonElement json) => json.ValueKind == JsonValueKind.Object;

    public static bool IsArray(this JsonElement json) => json.ValueKind == JsonValueKind.Array;

    /// <summary>The items of a list, or else the value alone, if there is one.</summary>
    public static IEnumerable<JsonElement> Items(this JsonElement json) =>
        json.ValueKind switch
        {
            JsonValueKind.Array => json.EnumerateArray(),
            JsonValueKind.Undefined or JsonValueKind.Null => [],
            JsonValueKind.String when json.ValueEquals("") => [],
            _ => [json],
        };

    /// <summary>Empty if there is no value. Of ED-318's translations, the English or else the first.</summary>
    public static string Text(this JsonElement json)
    {
        if (!json.IsTranslated())
        {
            return Cell.Of(json.ToString()).Text;
        }

        var translations = json.Items().OrderByDescending(IsEnglish).Select(item => item.Member("text").Text());
        return translations.FirstOrDefault(text => text.Length > 0, "");
    }

    public static bool IsTranslated(this JsonElement json) =>
        json.IsArray() && json.EnumerateArray().Any(item => item.Member("text").ValueKind == JsonValueKind.String);

    /// <summary>Null for anything but a finite number, bare or in quotes.</summary>
    public static double? Number(this JsonElement json) =>
        json.ValueKind switch
        {
            JsonValueKind.Number when json.TryGetDouble(out var number) && double.IsFinite(number) => number,
            JsonValueKind.String => Numbers.ParseFinite(json.ToString()),
            _ => null,
        };

    private static bool IsEnglish(JsonElement translation) =>
        translation.Member("lang").Text().StartsWith("en", StringComparison.OrdinalIgnoreCase);
}
