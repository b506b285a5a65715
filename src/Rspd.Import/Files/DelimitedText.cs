using System.Globalization;
using CsvHelper;
using CsvHelper.Configuration;

namespace Rspd.Import;

internal static class DelimitedText
{
    /// <summary>The text as cut by each usual separator. The one under which the headings make most sense is the right one.</summary>
    public static IEnumerable<Sheet> Sheets(string text) => ",;\t|".Select(separator => new Sheet(null, Rows(text, separator)) { Separator = separator });

    private static IEnumerable<Row> Rows(string text, char separator)
    {
        using var parser = new CsvParser(new StringReader(text), new CsvConfiguration(CultureInfo.InvariantCulture)
        {
            Delimiter = $"{separator}",
            IgnoreBlankLines = false,
            TrimOptions = TrimOptions.Trim,

            // A quote within a cell, as in 2°04'45"S, is just a character.
            BadDataFound = null,
        });
        while (parser.Read())
        {
            var cells = parser.Record ?? [];

            // A quote that is never closed takes in the rows after it. Those would vanish without a word.
            var hasSwallowedRows = parser.RawRecord.AsSpan().TrimEnd('\n').Contains('\n')
                && (parser.RawRecord.AsSpan().Count('"') % 2 == 1 || cells.Any(cell => cell.Contains('\n') && cell.Contains('"') && !parser.RawRecord.Contains("\"\"")));
            yield return hasSwallowedRows
                ? throw new Planning.InvalidInputException($"row {parser.Row}", "has a quotation mark that opens a cell and is not closed")
                : new Row(parser.Row, Array.ConvertAll(cells, Cell.Of));
        }
    }
}
