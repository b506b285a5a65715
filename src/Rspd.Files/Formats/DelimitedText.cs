using System.Globalization;
using System.Text.RegularExpressions;
using CsvHelper;
using CsvHelper.Configuration;
using Rspd.Files.Tables;

namespace Rspd.Files.Formats;

public static class DelimitedText
{
    /// <summary>
    /// The text as cut by each usual separator. The one under which the headings make most sense is the right one.
    /// </summary>
    public static IEnumerable<Sheet> Sheets(string text) =>
        ",;\t|".Select(separator => new Sheet(null, Rows(text, separator)) { Separator = separator });

    private static IEnumerable<Row> Rows(string text, char separator)
    {
        using var parser = new CsvParser(
            new StringReader(text),
            new CsvConfiguration(CultureInfo.InvariantCulture)
            {
                Delimiter = $"{separator}",
                IgnoreBlankLines = false,
                TrimOptions = TrimOptions.Trim,

                // A quote within a cell, as in 2°04'45"S, is just a character.
                BadDataFound = null,
            }
        );
        var cell = $"( *\"([^\"]|\"\")*\" *|[^\"{separator}\n][^{separator}\n]*|)";
        var wellFormed = new Lazy<Regex>(() => new Regex($"^{cell}([{separator}]{cell})*\\z", RegexOptions.NonBacktracking));
        while (parser.Read())
        {
            var cells = parser.Record ?? [];

            // A quote that is never closed takes in the rows after it. Those would vanish without a word.
            var record = parser.RawRecord.TrimEnd('\n');
            var hasSwallowedRows = record.Contains('\n') && !wellFormed.Value.IsMatch(record);
            yield return hasSwallowedRows
                ? throw new Planning.InvalidInputException(
                    $"row {parser.Row}",
                    "has a quotation mark that opens a cell and is not closed"
                )
                : new Row(parser.Row, Array.ConvertAll(cells, Cell.Of));
        }
    }
}
