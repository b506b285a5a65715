namespace Rspd.Files.Tables;

/// <summary>Rewards that do not come from a column: one for all, or one for each category.</summary>
public sealed class RewardTable
{
    public const string Rule = "it must be a number, or a table such as hospital=300,clinic=60,*=0";

    private const string Others = "*";

    private readonly Dictionary<string, double> _rewards;

    private RewardTable(string text, Dictionary<string, double> rewards)
    {
        Text = text;
        _rewards = rewards;
    }

    /// <summary>What it was read from.</summary>
    internal string Text { get; }

    internal bool NeedsCategory => _rewards.Keys.Any(key => key != Others);

    /// <summary>Reads "50" or "hospital=300,clinic=60,*=0". Null if it is neither, or if a category is there twice.</summary>
    public static RewardTable? Parse(string text)
    {
        var entries = text.Contains('=') ? text : $"{Others}={text}";
        Dictionary<string, double> rewards = [];
        foreach (var entry in entries.Split(','))
        {
            var parts = entry.Split('=', StringSplitOptions.TrimEntries);
            if (parts.Length != 2 || ParseReward(parts[1]) is not { } reward)
            {
                return null;
            }

            if (!rewards.TryAdd(Key(parts[0]), reward))
            {
                return null;
            }
        }

        return new RewardTable(text, rewards);
    }

    internal static bool AreSame(string category, string other) => Key(category) == Key(other);

    internal bool Lists(string category) => category.Length > 0 && _rewards.ContainsKey(Key(category));

    /// <summary>The categories of the table that are not among these.</summary>
    internal List<string> Unused(IEnumerable<string> categories) =>
        [.. _rewards.Keys.Except(categories.Select(Key).Append(Others))];

    /// <summary>Null if the category is not listed, and there is no reward for the others.</summary>
    internal double? For(string category)
    {
        if (_rewards.TryGetValue(Key(category), out var reward))
        {
            return reward;
        }

        return _rewards.TryGetValue(Others, out var rewardOfOthers) ? rewardOfOthers : null;
    }

    private static double? ParseReward(string text)
    {
        if (Numbers.ParseFinite(text) is not { } reward)
        {
            return null;
        }

        return reward >= 0 && reward <= Planning.Limits.MaxAmount ? reward : null;
    }

    /// <summary>A category without case, spacing or a full stop. Signs stay, as A+ and A- differ.</summary>
    private static string Key(string category) =>
        Typography.Plain(category).TrimEnd('.').Replace(" ", "").Replace("_", "").ToLowerInvariant();
}
