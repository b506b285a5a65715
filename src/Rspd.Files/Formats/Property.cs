using System.Text.Json;
using Rspd.Files.Tables;

namespace Rspd.Files.Formats;

/// <summary>A feature's value, as a cell under its name.</summary>
internal readonly record struct Property(string Name, Cell Cell)
{
    public static Property Of(string name, JsonElement value)
    {
        var isNumber = value.ValueKind == JsonValueKind.Number;
        return new Property(name, isNumber ? new Cell(value.GetRawText(), IsNumber: true) : Cell.Of(value.ToString()));
    }

    /// <summary>Empty for anything but an object.</summary>
    public static IEnumerable<Property> AllOf(JsonElement json) =>
        json.ValueKind == JsonValueKind.Object ? json.EnumerateObject().Select(member => Of(member.Name, member.Value)) : [];

    /// <summary>As <see cref="AllOf"/>, but a member such as "dropoff": {"lat": 1, "lng": 2} gives dropoff.lat and dropoff.lng.</summary>
    public static IEnumerable<Property> WithPlacesOf(JsonElement json) =>
        json.ValueKind == JsonValueKind.Object ? json.EnumerateObject().SelectMany(Opened) : [];

    private static IEnumerable<Property> Opened(JsonProperty member)
    {
        var parts = AllOf(member.Value).ToList();
        return parts.Exists(part => Headings.HasWord(part.Name, "latitude"))
            ? parts.Select(part => part with { Name = $"{member.Name}.{part.Name}" })
            : [Of(member.Name, member.Value)];
    }
}
