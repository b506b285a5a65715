using Rspd.V1;

namespace Rspd.Geography.Scenarios;

/// <summary>Sites' names as people type them.</summary>
internal static class SiteNames
{
    private const int NearestCount = 3;

    /// <summary>The sites whose id or name is most like the text. Those that hold it, or are held in it, come first.</summary>
    public static List<Package> Nearest(string text, IEnumerable<Package> sites)
    {
        var key = Spelling.Key(text);
        int DistanceTo(string name) =>
            name.Contains(key) || key.Contains(name) && name.Length > 2 ? 0 : Spelling.EditDistance(key, name);

        return
        [
            .. sites
                .OrderBy(site => Math.Min(DistanceTo(Spelling.Key(site.Id)), DistanceTo(Spelling.Key(SiteIds.NameOf(site)))))
                .Take(NearestCount),
        ];
    }
}
