using System.Text;
using ADRaffy.ENSNormalize;

namespace Rspd.Geography;

/// <summary>How names are compared. The names themselves are kept as they were typed.</summary>
public static class Spelling
{
    // Text below the combining marks has only one form.
    private const char FirstCombiningMark = '\u0300';
    private const char LastCombiningMark = '\u036F';

    // Longer names are compared by their start.
    private const int MaxLettersCompared = 40;

    /// <summary>Unicode's form C, in which é is one character, whether it was typed as one or as two.</summary>
    public static string Normalised(string text) =>
        text.AsSpan().ContainsAnyInRange(FirstCombiningMark, char.MaxValue) ? ENSNormalize.NF.NFC(text) : text;

    /// <summary>The same for a name in any case, padding or form of Unicode.</summary>
    public static string Key(string name) => Normalised(name).Trim().ToUpperInvariant();

    public static string WithoutAccents(string text)
    {
        if (Ascii.IsValid(text))
        {
            return text;
        }

        return string.Concat(ENSNormalize.NF.NFD(text).Where(letter => letter is < FirstCombiningMark or > LastCombiningMark));
    }

    /// <summary>Levenshtein's: the fewest letters to add, drop or change.</summary>
    public static int EditDistance(string one, string other)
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
