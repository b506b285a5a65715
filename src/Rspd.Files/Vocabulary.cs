namespace Rspd.Files;

/// <summary>The lists of words in vocabulary.txt.</summary>
internal static class Vocabulary
{
    private static readonly Dictionary<string, List<string>> Lists = Load();

    /// <summary>Best first.</summary>
    public static IReadOnlyList<string> Of(string list) => Lists[list];

    public static bool Has(string list, string word) => Lists[list].Contains(word);

    /// <summary>Whether a word is listed as one that may be meant for a name.</summary>
    public static bool IsLike(string name, string word) => Lists.GetValueOrDefault($"like {name}")?.Contains(word) is true;

    private static Dictionary<string, List<string>> Load()
    {
        using var resource = typeof(Vocabulary).Assembly.GetManifestResourceStream("vocabulary.txt");
        using var reader = new StreamReader(resource ?? throw new InvalidOperationException("The vocabulary is missing."));
        Dictionary<string, List<string>> lists = [];
        List<string> words = [];
        while (reader.ReadLine() is { } line)
        {
            var parts = line.Split('#')[0].Split(':');
            if (parts.Length > 1)
            {
                words = [];
                lists.Add(parts[0], words);
            }

            words.AddRange(parts[^1].Split(' ', StringSplitOptions.RemoveEmptyEntries));
        }

        return lists;
    }
}
