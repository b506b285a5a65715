using System.Text.RegularExpressions;
using Rspd.Planning;

namespace Rspd.Files.Formats;

/// <summary>
/// Tells a cell of several lines from a stray quotation mark. That takes in the rows after it, up to the next such mark, and
/// they would vanish without a word.
/// </summary>
internal sealed partial class StrayQuotes(char separator)
{
    // A latitude and a longitude.
    private const int NumbersOfAPlace = 2;

    // It is slow to build, and only a record of several lines needs it.
    private readonly Lazy<Regex> _wellFormed = new(() => WellFormedRecord(separator));

    /// <exception cref="InvalidInputException">The record's text seems to hold several rows.</exception>
    public void Check(string record, int cellCount, int row)
    {
        if (!record.AsSpan().ContainsAny('\n', '\r'))
        {
            return;
        }

        var text = PlainText.WithPlainLineEnds(record);
        if (!_wellFormed.Value.IsMatch(text))
        {
            throw new InvalidInputException($"row {row}", "has a quotation mark that opens a cell and is not closed");
        }

        var lines = text.Split('\n');
        var first = FormsOf(lines[0]);
        if (lines.Skip(1).FirstOrDefault(line => IsRow(line, first, cellCount)) is { } swallowed)
        {
            throw new InvalidInputException(
                $"row {row}",
                $"has a quotation mark that opens a cell, which then takes in the row {Tables.Quotes.One(swallowed)}. "
                    + "Remove the mark or, if that line belongs in the cell, the line break"
            );
        }
    }

    /// <summary>Matches cells that are each quoted, bare or empty, as in: <c>"the ""old"" mill",2°04'45"S,</c></summary>
    private static Regex WellFormedRecord(char separator)
    {
        const string Quoted = " *\"([^\"]|\"\")*\" *";
        var bare = $"[^\"{separator}\n][^{separator}\n]*";
        var cell = $"({Quoted}|{bare}|)";
        return new Regex($"^{cell}([{separator}]{cell})*\\z", RegexOptions.NonBacktracking);
    }

    private static bool IsNumber(string form) => form is "9";

    /// <summary>Whether a later line of a record has its numbers and codes where the first line has them.</summary>
    private bool IsRow(string line, string[] first, int cellCount)
    {
        var forms = FormsOf(line);
        var alike = forms.Zip(first).Where(pair => pair.First == pair.Second).Select(pair => pair.First).ToList();
        var isWhole = forms.Length == first.Length && first.Length >= Math.Max(2, cellCount);
        if (isWhole && alike.Exists(form => form.Contains('9')))
        {
            return true;
        }

        var isAllQuoted = !line.TrimEnd(' ', '"', separator).Contains('"');
        var numberCount = isWhole ? forms.Count(IsNumber) : alike.Count(IsNumber);
        return isAllQuoted && numberCount >= NumbersOfAPlace;
    }

    /// <summary>The cells as if a quotation mark were nothing, with each number as 9 and each word as a: "A12" is "a9".</summary>
    private string[] FormsOf(string line) =>
        Array.ConvertAll(line.Split(separator, FileLimits.MaxColumns), cell =>
            Word().Replace(Number().Replace(cell.Replace("\"", "").Trim(), "9"), "a")
        );

    [GeneratedRegex("[-+]?[0-9][0-9.,]*")]
    private static partial Regex Number();

    [GeneratedRegex(@"\p{L}+")]
    private static partial Regex Word();
}
