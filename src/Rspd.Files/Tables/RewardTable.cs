using System.Globalization;
using Rspd.Messages;

namespace Rspd.Files.Tables;

/// <summary>Rewards that do not come from a column: one for all, or one for each category.</summary>
public sealed class RewardTable
{
    public const string Rule = "it must be a number, or a table such as hospital=300,clinic=60,*=0";

    private const string Others = "*";

    private readonly Dictionary<string, double> _rewards = [];

    public bool NeedsCategory => _rewards.Keys.Any(key => key != Others);

    /// <summary>Reads "50" or "hospital=300,clinic=60,*=0". Null if it is neither.</summary>
    public static RewardTable? Parse(string text)
    {
        var table = new RewardTable();
        return (text.Contains('=') ? text : $"{Others}={text}")
            .Split(',')
            .All(entry =>
                entry.Split('=', StringSplitOptions.TrimEntries) is [var category, var amount]
                && double.TryParse(amount, NumberStyles.Float, null, out var reward)
                && reward >= 0
                && reward <= Planning.Limits.MaxAmount
                && table._rewards.TryAdd(category == Others ? Others : Key(category), reward)
            )
            ? table
            : null;
    }

    public bool Lists(string category) => category.Length > 0 && _rewards.ContainsKey(Key(category));

    /// <summary>The categories of the table that are not among these.</summary>
    public IEnumerable<string> Unused(IEnumerable<string> categories) =>
        _rewards.Keys.Except(categories.Select(Key).Append(Others));

    public double? For(string category) =>
        _rewards.TryGetValue(Key(category), out var reward) || _rewards.TryGetValue(Others, out reward) ? reward : null;

    // Signs stay, as A+ and A- differ.
    private static string Key(string category) =>
        string.Concat(Numbers.Plain(category).TrimEnd('.').Where(letter => letter is not (' ' or '_'))).ToLowerInvariant();
}
