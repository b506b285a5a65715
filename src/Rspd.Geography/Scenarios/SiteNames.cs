using Rspd.V1;

namespace Rspd.Geography.Scenarios;

/// <summary>Sites' names as people type them.</summary>
internal static class SiteNames
{
    private const int NearestCount = 3;

    // Longer names are compared by their start.
    private const int MaxLettersCompared = 40;

    /// <summary>A name without case or padding.</summary>
    public static string Key(string name) => name.Trim().ToUpperInvariant();

    /// <summary>The sites whose id or name is most like the text. Those that hold it, or are held in it, come first.</summary>
    public static List<Package> Nearest(string text, IEnumerable<Package> sites)
    {
        var key = Key(text);
        int DistanceTo(string name) => name.Contains(key) || key.Contains(name) && name.Length > 2 ? 0 : EditDistance(key, name);

        return
        [
            .. sites
                .OrderBy(site => Math.Min(DistanceTo(Key(site.Id)), DistanceTo(Key(SiteIds.NameOf(site)))))
                .Take(NearestCount),
        ];
    }

    /// <summary>Levenshtein's: the fewest letters to add, drop or change.</summary>
    private static int EditDistance(string one, string other)
    {
        var width = Math.Min(other.Length, MaxLettersCompared);
        var row = Enumerable.Range(0, width + 1).ToArray();
        foreach (var letter in one.Take(MaxLettersCompared))
        {
            var diagonal = row[0];
            row[0]++;
            for (var column = 1; column <= width; column++)
            {
                var changed = letter == other[column - 1] ? diagonal : diagonal + 1;
                diagonal = row[column];
                row[column] = Math.Min(changed, 1 + Math.Min(row[column], row[column - 1]));
            }
        }

        return row[width];
    }
}
