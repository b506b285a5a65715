using Rspd.V1;

namespace Rspd.Messages;

/// <summary>Zones as people know them.</summary>
public static class ZoneWords
{
    /// <summary>Its name in quotes, and its id if that differs.</summary>
    public static string InWords(this NoFlyZone zone) =>
        zone switch
        {
            { Name: "", Id: "" } => "without a name",
            { Name: "" } => $"\"{zone.Id}\"",
            _ when zone.Id.Length == 0 || zone.Id == zone.Name => $"\"{zone.Name}\"",
            _ => $"\"{zone.Name}\" ({zone.Id})",
        };
}
