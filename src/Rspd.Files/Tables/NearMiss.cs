using Rspd.Geography;

namespace Rspd.Files.Tables;

/// <summary>Names that are nearly one that is read.</summary>
internal static class NearMiss
{
    private const int MaxSlips = 2;
    private const int MinLetters = 4;
    private const int MaxListed = 10;

    /// <summary>For each such name, words that follow "the column" or "the property".</summary>
    /// <param name="names">Those that the file has.</param>
    /// <param name="known">Those that are read, with _ between their words.</param>
    public static IEnumerable<string> Among(IEnumerable<string> names, IReadOnlyList<string> known)
    {
        var keys = known.Select(Headings.Key).ToList();
        var misses =
            from name in names
            where !keys.Contains(Headings.Key(name))
            let meant = known.Where(other => IsNear(name, other)).ToList()
            where meant.Count > 0
            select $"{Quotes.One(name)} is not read. If it means {string.Join(" or ", meant)}, name it so.";
        return misses.Take(MaxListed);
    }

    /// <summary>Whether two keys differ by no more than a slip of the hand, for their length.</summary>
    public static bool IsSlip(string key, string other)
    {
        var slips = Math.Min(MaxSlips, Math.Min(key.Length, other.Length) / MinLetters);
        return Math.Abs(key.Length - other.Length) <= slips && Spelling.EditDistance(key, other) <= slips;
    }

    /// <summary>Whether it is misspelt, is cut short, is a usual word for it, or shares the word that tells what it is, as start_epoch does.</summary>
    private static bool IsNear(string name, string known)
    {
        var key = Headings.Key(name);
        var knownKey = Headings.Key(known);
        var isCut = key.Length > MinLetters && knownKey.StartsWith(key, StringComparison.Ordinal);
        var words = known.Split('_').Intersect(Vocabulary.Of("telling word"));
        return IsSlip(key, knownKey)
            || isCut
            || Vocabulary.IsLike(known, key)
            || Headings.WordsOf(name).Select(word => word.TrimEnd('s')).Intersect(words.Select(word => word.TrimEnd('s'))).Any();
    }
}
