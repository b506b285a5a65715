using System.Globalization;
using System.Text.RegularExpressions;
using CsvHelper;
using CsvHelper.Configuration;
using Rspd.Files.Tables;
using Rspd.Planning;

namespace Rspd.Files.Formats;

/// <summary>CSV, TSV and their like.</summary>
internal static class DelimitedText
{
    private static readonly char[] Separators = [',', ';', '\t', '|'];

    /// <summary>
    /// The text as cut by each usual separator. The one under which the headings make most sense is the right one.
    /// </summary>
    public static IEnumerable<Sheet> Sheets(string text) =>
        Separators.Select(separator => new Sheet(null, Rows(text, separator)) { Separator = separator });

    private static IEnumerable<Row> Rows(string text, char separator)
    {
        var configuration = new CsvConfiguration(CultureInfo.InvariantCulture)
        {
            Delimiter = separator.ToString(),
            IgnoreBlankLines = false,
            TrimOptions = TrimOptions.Trim,

            // A quote within a cell, as in 2°04'45"S, is just a character.
            BadDataFound = null,
        };
        using var parser = new CsvParser(new StringReader(text), configuration);

        // It is slow to build, and only a record of several lines needs it.
        var wellFormed = new Lazy<Regex>(() => WellFormedRecord(separator));
        while (parser.Read())
        {
            var cells = parser.Record ?? [];

            // A quote that is never closed takes in the rows after it. Those would vanish without a word.
            var record = parser.RawRecord.TrimEnd('\n');
            if (record.Contains('\n') && !wellFormed.Value.IsMatch(record))
            {
                throw new InvalidInputException($"row {parser.Row}", "has a quotation mark that opens a cell and is not closed");
            }

            yield return new Row(parser.Row, Array.ConvertAll(cells, Cell.Of));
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
}
