using System.CommandLine;
using Rspd.Commands;
using Rspd.Messages;

namespace Rspd.Cli;

/// <summary>Flags that take several values, with commas between.</summary>
internal static class ListOptions
{
    public static Option<string[]> DroneIds(string name, string description) =>
        new Option<string[]>(name) { Description = description, HelpName = "D1,D2" }.ParsedBy(
            text => Split(text, Names.IsValid),
            $"it must be drones' ids with commas between, and for each {Names.Rule}"
        );

    /// <summary>The words may be written with '-' or '_', and in any case.</summary>
    public static Option<string[]> Words(string name, string description, IReadOnlyList<string> words) =>
        new Option<string[]>(name)
        {
            Description = $"{description} Any of: {string.Join(", ", words)}.",
            HelpName = "A,B",
        }.ParsedBy(text => Find(text, words), $"it must be any of {string.Join(", ", words)}, with commas between");

    private static string[]? Find(string text, IReadOnlyList<string> words)
    {
        static string Key(string word) => word.Replace('-', '_').ToLowerInvariant();

        var byKey = words.ToDictionary(Key);
        return Split(Key(text), byKey.ContainsKey)?.Select(key => byKey[key]).ToArray();
    }

    private static string[]? Split(string text, Func<string, bool> isRight)
    {
        var items = text.Split(',', StringSplitOptions.TrimEntries);
        return items.All(isRight) ? items : null;
    }
}
