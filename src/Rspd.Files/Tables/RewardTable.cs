using Rspd.Messages;

namespace Rspd.Files.Tables;

/// <summary>Rewards that do not come from a column: one for all, or one for each category or pattern.</summary>
public sealed class RewardTable
{
    public const string Rule = "it must be a number, or a table such as hospital=300,*clinic*=60,*=0";

    private const string Others = "*";
    private const int MaxMissesListed = 10;

    // A shorter category is part of too many others by chance.
    private const int MinLettersShared = 4;

    private readonly List<Entry> _listed;
    private readonly Entry? _others;

    private RewardTable(string text, List<Entry> entries)
    {
        Text = text;
        _listed = entries.FindAll(entry => entry.Category.Key != Others);
        _others = entries.Find(entry => entry.Category.Key == Others);
    }

    /// <summary>What it was read from.</summary>
    internal string Text { get; }

    internal bool NeedsCategory => _listed.Count > 0;

    /// <summary>Whether it has a word such as hospital, which is a category even where a site has it for a name.</summary>
    internal bool NamesKindOfSite => _listed.Exists(entry => Vocabulary.Has("kind of site", Headings.Key(entry.Category.Key)));

    /// <summary>Reads "50" or "hospital=300,*clinic*=60,*=0". Null if it is neither, or if a category is there twice.</summary>
    public static RewardTable? Parse(string text)
    {
        var table = text.Contains('=') ? text : $"{Others}={text}";
        List<Entry> entries = [];
        foreach (var entry in table.Split(','))
        {
            var parts = entry.Split('=', StringSplitOptions.TrimEntries);
            if (parts.Length != 2 || ParseReward(parts[1]) is not { } reward)
            {
                return null;
            }

            entries.Add(new Entry(new TextPattern(parts[0]), reward));
        }

        var hasTwins = entries.DistinctBy(entry => entry.Category.Key).Count() < entries.Count;
        return hasTwins ? null : new RewardTable(text, entries);
    }

    internal static bool AreSame(string category, string other) => TextPattern.KeyOf(category) == TextPattern.KeyOf(other);

    internal bool Lists(string category) => category.Length > 0 && Listing(category) is not null;

    internal bool NearlyLists(string category) => NearestTo(category) is not null;

    /// <summary>The categories and patterns of the table that match none of these.</summary>
    internal List<string> Unused(IEnumerable<string> categories)
    {
        var keys = categories.Select(TextPattern.KeyOf).Distinct().ToList();
        return
        [
            .. _listed
                .Select(entry => entry.Category)
                .Where(listed => !keys.Exists(listed.Matches))
                .Select(listed => listed.Text),
        ];
    }

    /// <summary>Null if the category is not listed, and there is no reward for the others.</summary>
    internal double? For(string category) => (Listing(category) ?? _others)?.Reward;

    /// <summary>How many of the sites got each reward, and which categories only just missed one.</summary>
    /// <param name="categories">One for each site.</param>
    internal IEnumerable<string> Notes(IEnumerable<string> categories)
    {
        var counts = categories.CountBy(category => category).ToList();
        var byEntry = counts.ToLookup(category => Listing(category.Key) ?? _others, category => category.Value);
        string Share(Entry entry) =>
            $"{entry.Reward} for {Words.Counted(byEntry[entry].Sum(), "site")}{(NeedsCategory ? $" ({entry.Category.Text})" : "")}";

        yield return $"Rewards: {string.Join(", ", _listed.Append(_others).OfType<Entry>().Select(Share))}.";

        var missed = counts.Where(category => Listing(category.Key) is null).OrderByDescending(category => category.Value);
        foreach (var misses in missed.GroupBy(category => NearestTo(category.Key)))
        {
            if (misses.Key is { Category: var listed, Reward: var reward })
            {
                var named = misses
                    .Take(MaxMissesListed)
                    .Select(miss => $"{Quotes.One(miss.Key)} ({Words.Counted(miss.Value, "site")})");
                var pattern = new TextPattern($"*{listed.Text.Trim('*')}*");
                var advice = misses.All(miss => pattern.Matches(TextPattern.KeyOf(miss.Key)))
                    ? $"write {pattern.Text}={reward}"
                    : "list them too";
                yield return $"Warning: {Words.Listed(named, misses.Count())} did not match {listed.Text}. To give them {reward}, {advice}.";
            }
        }
    }

    private static double? ParseReward(string text)
    {
        if (Numbers.ParseFinite(text) is not { } reward)
        {
            return null;
        }

        return reward >= 0 && reward <= Planning.Limits.MaxAmount ? reward : null;
    }

    /// <summary>The entry that has the category itself, or else the first pattern that matches it.</summary>
    private Entry? Listing(string category)
    {
        if (!NeedsCategory)
        {
            return null;
        }

        var key = TextPattern.KeyOf(category);
        return _listed.Find(entry => entry.Category.Key == key) ?? _listed.Find(entry => entry.Category.Matches(key));
    }

    /// <summary>The first entry that is part of the category, has it as a part, or differs from it by accents or a slip.</summary>
    private Entry? NearestTo(string category)
    {
        var key = Headings.Key(category.Clipped(Planning.Limits.MaxIdLength));
        var words = Headings.WordsOf(category);
        bool IsNear(string listed) =>
            Math.Min(listed.Length, key.Length) >= MinLettersShared
                ? key.Contains(listed) || listed.Contains(key) || words.Append(key).Any(word => NearMiss.IsSlip(word, listed))
                : words.Length > 1 && words.Contains(listed);

        return _listed.Find(entry => entry.Letters == key) ?? _listed.Find(entry => IsNear(entry.Letters));
    }

    private sealed record Entry(TextPattern Category, double Reward)
    {
        public string Letters { get; } = Headings.Key(Category.Key);
    }
}
