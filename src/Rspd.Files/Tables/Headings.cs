using System.Text.RegularExpressions;
using Rspd.Geography;

namespace Rspd.Files.Tables;

/// <summary>A row as headings, and how they are matched with the vocabulary's names.</summary>
internal sealed partial class Headings
{
    // A longer text is a title or a remark.
    private const int MaxHeadingLength = 100;

    // dBASE, and so a shapefile, keeps so much of a name.
    private const int CutLength = 10;

    private readonly Row _row;
    private readonly ILookup<string, int> _byKey;
    private readonly ILookup<string, int> _byWord;
    private readonly int[] _cutColumns;

    public Headings(Row row)
    {
        _row = row;
        var named = row
            .Columns.Where(column => row[column].Text.Length <= MaxHeadingLength && row[column].Text.Any(char.IsLetter))
            .ToList();
        _byKey = named.ToLookup(column => Key(row[column].Text));
        _byWord = named
            .SelectMany(column => WordsOf(row[column].Text).Distinct(), (column, word) => new { Column = column, Word = word })
            .ToLookup(entry => entry.Word, entry => entry.Column);
        var mayBeCut = row.Cells.All(cell =>
            cell.Text.Length <= CutLength || cell.Text is Sheet.ShapeLatitude or Sheet.ShapeLongitude
        );
        _cutColumns = mayBeCut ? [.. named.Where(column => row[column].Text.Length == CutLength)] : [];
    }

    /// <summary>
    /// A heading without case, accents, spacing or punctuation, so that "# Leg survival" and "leg_survival" are one.
    /// </summary>
    public static string Key(string heading) =>
        string.Concat(Spelling.WithoutAccents(heading).Where(char.IsLetterOrDigit)).ToLowerInvariant();

    /// <summary>Its words, without case or accents: "gps_siteLat" has gps, site and lat.</summary>
    public static string[] WordsOf(string heading)
    {
        var words = WordBreak().Split(Spelling.WithoutAccents(heading[..Math.Min(heading.Length, MaxHeadingLength)]));
        return [.. words.Where(word => word.Length > 0).Select(word => word.ToLowerInvariant())];
    }

    /// <summary>Whether it has one of the words of a list of the vocabulary.</summary>
    public static bool HasWord(string heading, string list) => WordsOf(heading).Any(word => Vocabulary.Has(list, word));

    /// <summary>Whether a heading is what a shapefile leaves of a longer name, which is given as a key.</summary>
    public static bool IsCutFrom(string heading, string name)
    {
        const int MinLetters = 7;
        if (heading.Length != CutLength || heading.Contains(' '))
        {
            return false;
        }

        var key = Key(heading);
        return key.Length >= MinLetters && key.Length < name.Length && name.StartsWith(key, StringComparison.Ordinal);
    }

    /// <summary>Whether a heading names the longitude and then the latitude, as "GPS (Long/Lat)" does.</summary>
    public static bool IsLongitudeFirst(string heading) => LongitudeFirst().IsMatch(heading);

    /// <summary>Whether a row's label says that it sums the rows above.</summary>
    public static bool IsOfTotals(string label) => Vocabulary.Has("total", Key(label));

    /// <summary>Whether a heading speaks of the place that is served, and not of a district or a person.</summary>
    public static bool IsOfASite(string heading) => Vocabulary.Of("of a site").Any(Key(heading).Contains);

    /// <summary>The columns that match the role's best name. More than one means that the headings do not say which.</summary>
    public int[] FindUsual(Role role) => FindAll(role.FlagName()).FirstOrDefault([]);

    /// <summary>For each name of a list that any column matches, from the best, those columns. Names that are cut come last.</summary>
    public IEnumerable<int[]> FindAll(string list)
    {
        var names = Vocabulary.Of(list);
        var whole = names.Select(name => name.StartsWith('*') ? _byWord[name[1..]] : _byKey[name]);
        var cut = names.Select(name => _cutColumns.Where(column => IsCutFrom(_row[column].Text, name)));
        return whole.Concat(cut).Select(columns => columns.ToArray()).Where(columns => columns.Length > 0);
    }

    /// <summary>
    /// The columns that have the heading that a user named, with those that have it to the letter first. A name such as
    /// "Lat #4" or "#4" is the fourth column, unless a heading is just that.
    /// </summary>
    public int[] FindNamed(string name)
    {
        var exact = _row.Columns.Where(column => _row[column].Text == name).ToArray();
        if (exact.Length == 0 && Numbered().Match(name) is { Success: true } numbered)
        {
            var column = int.Parse(numbered.Groups["number"].Value) - 1;
            var heading = Key(numbered.Groups["heading"].Value);
            if (column < _row.Cells.Length && (heading.Length == 0 || heading == Key(_row[column].Text)))
            {
                return [column];
            }
        }

        var key = Key(name);
        return [.. exact.Union(_row.Columns.Where(column => key.Length > 0 && Key(_row[column].Text) == key))];
    }

    [GeneratedRegex("^(?<heading>.*)#(?<number>[1-9][0-9]{0,4})$")]
    private static partial Regex Numbered();

    [GeneratedRegex("(lon|lng).*lat", RegexOptions.IgnoreCase | RegexOptions.NonBacktracking)]
    private static partial Regex LongitudeFirst();

    // The s of a plural or a possessive, anything but letters, or the place before a capital within a word.
    [GeneratedRegex(@"(?<=\p{Ll})(?:\(s\)|['’]s\b)|[^\p{L}]|(?<=\p{Ll})(?=\p{Lu})")]
    private static partial Regex WordBreak();
}
