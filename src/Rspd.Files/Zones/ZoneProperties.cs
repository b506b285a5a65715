using System.Text.Json;
using Rspd.Files.Formats;
using Rspd.Files.Tables;
using Rspd.Planning;

namespace Rspd.Files.Zones;

/// <summary>The properties of one zone, in any spelling. Each method gives null for one that is absent or has no value.</summary>
/// <param name="place">Where the zone is in its file.</param>
/// <param name="properties">Of two with one name, the first counts.</param>
internal sealed class ZoneProperties(string place, IEnumerable<Property> properties)
{
    private const double MetresInKm = 1000;
    private const double MetresInNauticalMile = 1852;

    // A smaller radius with no unit is more likely in kilometres or miles.
    private const double MinPlainRadiusM = 10;

    // Those that change a risk or a floor, which a slip in their names would drop without a word.
    private static readonly string[] Figures =
    [
        "loss_per_km",
        "first_epoch",
        "last_epoch",
        "floor_above_ground_m",
        "floor_above_sea_m",
    ];

    private readonly Dictionary<string, Property> _properties = properties
        .Where(property => !property.Cell.IsMissing)
        .GroupBy(property => Headings.Key(InFull(property.Name)))
        .ToDictionary(spellings => spellings.Key, spellings => spellings.First());

    public static ZoneProperties None { get; } = new("", []);

    public string Place => place;

    public string Name => Text([.. Vocabulary.Of("zone name")]) ?? "";

    public long? FirstEpoch => WholeNumber("first_epoch");

    public long? LastEpoch => WholeNumber("last_epoch");

    public double? LossPerKm => Number("loss_per_km", "extra_loss_per_km");

    /// <summary>The members of those of the values that are objects.</summary>
    public static ZoneProperties Of(string place, params JsonElement[] objects)
    {
        var members = objects.Where(LooseJson.IsObject).SelectMany(json => json.EnumerateObject());

        // ED-269 keeps its volumes among the properties, and they can run to megabytes.
        var small = members.Where(member => member.Name != "geometry");
        return new ZoneProperties(place, small.Select(member => new Property(member.Name, CellOf(member))));
    }

    /// <summary>A line for each name that was cut short and is read, and for each that is nearly right and is not.</summary>
    public static IEnumerable<string> NearMisses(IEnumerable<ZoneProperties> zones)
    {
        var names = zones.SelectMany(zone => zone._properties.Values).Select(property => property.Name).Distinct().ToList();
        var cut = names
            .Where(name => InFull(name) != name)
            .Select(name => $"took the property {Quotes.One(name)} for {InFull(name)}.");
        var unread = names.Where(name => InFull(name) == name && Headings.Key(name) != Headings.Key("extra_loss_per_km"));
        return cut.Concat(NearMiss.Among(unread, Figures).Select(miss => $"the property {miss}"));
    }

    /// <summary>The first of the named properties that has a value.</summary>
    public string? Text(params string[] names) => Find(names)?.Text;

    /// <summary>The restriction, type and kind, without ED-269's types, which say nothing of flight.</summary>
    public List<string> Kinds()
    {
        string?[] kinds = [Text("restriction"), Text("type"), Text("kind")];
        return [.. kinds.OfType<string>().Where(kind => kind is not ("COMMON" or "CUSTOMIZED"))];
    }

    public double? RadiusM()
    {
        if (Number("radius_m") is { } radiusM)
        {
            return radiusM;
        }

        if (((MetresInKm * Number("radius_km")) ?? (MetresInNauticalMile * Number("radius_nm"))) is { } convertedM)
        {
            return convertedM;
        }

        if (Find("radius", "extent") is not { } cell)
        {
            return null;
        }

        const string Advice = "Name the radius radius_m, radius_km or radius_nm";
        if (Find("radius_unit", "radius_units") is { } unit && !IsMetres(unit))
        {
            throw Refusal("radius_unit", unit, $"m. {Advice}");
        }

        // Such a unit may be that of the heights, but no height is in kilometres or miles.
        var isOfLongUnit = Find("unit", "units", "uom") is { } other && Vocabulary.Has("long unit", Headings.Key(other.Text));
        var radius = Number("radius", "extent");
        if (isOfLongUnit || radius is > 0 and < MinPlainRadiusM)
        {
            throw new InvalidInputException($"{place}, radius", $"is {Quotes.One(cell.Text)}, which may not be metres. {Advice}");
        }

        return radius;
    }

    /// <summary>From the contract's own names for it. Null if it cannot be read.</summary>
    public Height? Floor() =>
        (Find("floor_above_ground_m"), Find("floor_above_sea_m")) switch
        {
            (null, null) => Height.Ground,
            ({ } cell, null) when Numbers.ParseFinite(cell.Text) is { } metres => Height.Of(metres, "m", "AGL"),
            (null, { } cell) when Numbers.ParseFinite(cell.Text) is { } metres => Height.Of(metres, "m", "AMSL"),
            _ => null,
        };

    /// <summary>The one figure whose name a shapefile would have cut to this, or else the name.</summary>
    private static string InFull(string name) =>
        Array.FindAll(Figures, figure => Headings.IsCutFrom(name, Headings.Key(figure))) is [var figure] ? figure : name;

    private static bool IsMetres(Cell unit) => Headings.Key(unit.Text) is "m" or "metre" or "metres" or "meter" or "meters";

    private static Cell CellOf(JsonProperty member) =>
        member.Value.IsTranslated() ? Cell.Of(member.Value.Text()) : Property.Of(member.Name, member.Value).Cell;

    private Cell? Find(params string[] names)
    {
        foreach (var name in names)
        {
            if (_properties.TryGetValue(Headings.Key(name), out var property))
            {
                return property.Cell;
            }
        }

        return null;
    }

    private double? Number(params string[] names)
    {
        if (Find(names) is not { } cell)
        {
            return null;
        }

        return Numbers.Parse(cell, '.') ?? throw Refusal(names[0], cell, "a number");
    }

    private long? WholeNumber(string name)
    {
        if (Find(name) is not { } cell)
        {
            return null;
        }

        if (Numbers.Parse(cell, '.') is { } number && double.IsInteger(number))
        {
            return (long)number;
        }

        throw Refusal(name, cell, "a whole number");
    }

    private InvalidInputException Refusal(string name, Cell cell, string expected) =>
        new($"{place}, {name}", $"is {Quotes.One(cell.Text)}; it must be {expected}");
}
