using Rspd.Files.Tables;
using Rspd.Geography;
using Rspd.Planning;

namespace Rspd.Files.Zones;

/// <summary>The values of --open-zone. Each is an id, a name or a kind, in any case.</summary>
internal sealed class OpenedZones(IReadOnlyList<string> values)
{
    public const string Flag = "--open-zone";

    private readonly List<string> _values = [.. values.Select(value => Cell.Of(value).Text)];

    public bool Contains(Zone zone) => _values.Exists(value => Matches(value, zone));

    /// <summary>Refuses each value that matches none of the zones.</summary>
    public void CheckAgainst(IReadOnlyList<Zone> zones)
    {
        var kinds = zones.SelectMany(zone => zone.Kinds).DistinctBy(ZoneKinds.Key).Order(StringComparer.Ordinal);
        var violations = _values
            .Where(value => !zones.Any(zone => Matches(value, zone)))
            .Select(value => new Violation(
                Flag,
                $"{Quotes.One(value)} is the id, name or kind of no zone; {InWords([.. kinds])}"
            ));
        InvalidInputException.ThrowIfAny([.. violations]);
    }

    private static string InWords(List<string> kinds) =>
        kinds.Count == 0 ? "no zone has a kind" : $"the kinds are {Quotes.List(kinds)}";

    private static bool Matches(string value, Zone zone) =>
        value.Length > 0
        && (
            Spelling.Key(value) == Spelling.Key(zone.Id)
            || Spelling.Key(value) == Spelling.Key(zone.Name)
            || zone.Kinds.Select(ZoneKinds.Key).Contains(ZoneKinds.Key(value))
        );
}
