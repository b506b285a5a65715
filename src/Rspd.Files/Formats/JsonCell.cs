using System.Text.Json;
using Rspd.Files.Tables;

namespace Rspd.Files.Formats;

/// <summary>A member of a JSON object, as a cell under the member's name.</summary>
internal readonly record struct JsonCell(string Name, Cell Cell)
{
    public static JsonCell Of(string name, JsonElement value)
    {
        var isNumber = value.ValueKind == JsonValueKind.Number;
        return new JsonCell(name, isNumber ? new Cell(value.GetRawText(), IsNumber: true) : Cell.Of(value.ToString()));
    }

    /// <summary>Empty for anything but an object.</summary>
    public static IEnumerable<JsonCell> AllOf(JsonElement json) =>
        json.ValueKind == JsonValueKind.Object ? json.EnumerateObject().Select(member => Of(member.Name, member.Value)) : [];
}
