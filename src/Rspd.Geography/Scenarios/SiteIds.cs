using System.Text.RegularExpressions;
using Rspd.Messages;
using Rspd.V1;

namespace Rspd.Geography.Scenarios;

/// <summary>
/// Gives an id to each site that has none. It comes from the name and the place, so that sorting the rows or adding others does
/// not move it.
/// </summary>
public static partial class SiteIds
{
    // Leaves room in an id for the coordinates and a number.
    private const int MaxNameLength = 200;
    private const string Nameless = "site";

    /// <param name="sites">The rows, which are changed.</param>
    /// <param name="otherIds">Those of other sites, which none is to get.</param>
    public static void Assign(IReadOnlyList<Package> sites, params IEnumerable<string> otherIds)
    {
        var taken = sites.Select(site => site.Id).Concat(otherIds).ToHashSet();
        foreach (var namesakes in Namesakes([.. sites.Where(site => site.Id.Length == 0)]))
        {
            // Namesakes in several forms of Unicode take the same one in any order of the rows.
            var name = namesakes.Select(site => site.Name).Min(StringComparer.Ordinal)?.Clipped(MaxNameLength) ?? "";
            var places = namesakes.GroupBy(site => namesakes.Count == 1 ? "" : PlaceSuffix(site)).ToList();
            foreach (var place in places)
            {
                var isNameEnough = name.Length > 0 && places.Count == 1 && !taken.Contains(name);
                var prefix = name.Length == 0 ? Nameless : name;
                var stem = isNameEnough ? name : prefix + PlaceSuffix(place.First());
                AssignFromStem([.. place], stem, taken);
            }
        }

        foreach (var site in sites)
        {
            site.Name = site.Name == site.Id ? "" : site.Name.Clipped(MaxNameLength);
        }
    }

    /// <summary>The name from which a row's id would be made.</summary>
    internal static string NameFor(Package row) => row.Name.Length > 0 ? row.Name.Clipped(MaxNameLength) : Nameless;

    /// <summary>The name that a site was given: its own, or else the one that its id was made from.</summary>
    internal static string NameOf(Package site) => site.Name.Length > 0 ? site.Name : Suffixes().Replace(site.Id, "");

    /// <summary>The sites by name, in the order of each name's first. A group kept for every name would outweigh the sites.</summary>
    private static IEnumerable<List<Package>> Namesakes(List<Package> sites)
    {
        static string NameOf(Package site) => Spelling.Normalised(site.Name).Clipped(MaxNameLength);

        var seen = new HashSet<string>(sites.Count);
        var byIsFirst = sites.ToLookup(site => seen.Add(NameOf(site)));
        var later = byIsFirst[false].ToLookup(NameOf);
        return byIsFirst[true].Select<Package, List<Package>>(first => [first, .. later[NameOf(first)]]);
    }

    [GeneratedRegex(@"( @-?[\d.]+,-?[\d.]+)?( #\d+)?$")]
    private static partial Regex Suffixes();

    /// <summary>Such as " @3.1,31.2", to about a metre.</summary>
    private static string PlaceSuffix(Package site) =>
        site.Location is { } at ? $" @{at.LatitudeDeg:0.#####},{at.LongitudeDeg:0.#####}" : "";

    /// <summary>Gives ids to rows that have one name and one place.</summary>
    private static void AssignFromStem(List<Package> rows, string stem, HashSet<string> taken)
    {
        // Rows for one site in different windows are one package, as in a forecast.
        var isForecast = stem != Nameless && rows.TrueForAll(row => row.HasFirstEpoch || row.HasLastEpoch);
        var ids = TakeIds(stem, isForecast ? 1 : rows.Count, taken);
        foreach (var (index, row) in rows.Index())
        {
            row.Id = isForecast ? ids[0] : ids[index];
            row.Name = "";
        }
    }

    /// <summary>The first that are free of "stem", "stem #2", "stem #3" and so on.</summary>
    private static List<string> TakeIds(string stem, int count, HashSet<string> taken)
    {
        var ids = new List<string>(count);
        for (var copy = 1; ids.Count < count; copy++)
        {
            var id = copy == 1 ? stem : $"{stem} #{copy}";
            if (taken.Add(id))
            {
                ids.Add(id);
            }
        }

        return ids;
    }
}
