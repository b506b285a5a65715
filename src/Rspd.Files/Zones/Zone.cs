using Rspd.Files.Tables;

namespace Rspd.Files.Zones;

/// <summary>
/// A zone as its file gives it, whatever the format. <see cref="NoFlyFiles"/> and <see cref="ZoneFile"/> give it meaning.
/// </summary>
internal sealed record Zone
{
    /// <summary>Where it is in its file, such as "feature 3" or "line 40".</summary>
    public required string Place { get; init; }

    /// <summary>
    /// Drawn only as they are enumerated, which throws for a shape that is wrong. So a zone that is opened needs no shape.
    /// </summary>
    public required IEnumerable<Volume> Volumes { get; init; }

    public string Id { get; init; } = "";

    public string Name { get; init; } = "";

    /// <summary>Its restriction, class or type, the most telling first.</summary>
    public IReadOnlyList<string> Kinds { get; init; } = [];

    /// <summary>Whether the file says that it restricts no flight.</summary>
    public bool IsUnrestricted { get; init; }

    /// <summary>When it applies. Empty means always.</summary>
    public IReadOnlyList<Period> Periods { get; init; } = [];

    public ZoneProperties Properties { get; init; } = ZoneProperties.None;

    /// <summary>Its name in quotes, or else its id, or else its place.</summary>
    public string Label =>
        this switch
        {
            { Name.Length: > 0 } => Quotes.One(Name),
            { Id.Length: > 0 } => Quotes.One(Id),
            _ => Place,
        };
}
