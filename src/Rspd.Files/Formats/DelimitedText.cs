using System.Globalization;
using CsvHelper;
using CsvHelper.Configuration;
using Rspd.Files.Tables;

namespace Rspd.Files.Formats;

/// <summary>CSV, TSV and their like.</summary>
internal static class DelimitedText
{
    private const string RowWord = "row";

    private static readonly char[] Separators = [',', ';', '\t', '|'];

    /// <summary>
    /// The text as cut by each usual separator. The one under which the headings make most sense is the right one.
    /// </summary>
    public static IEnumerable<Sheet> Sheets(PlainText text) =>
        Separators.Select(separator => new Sheet(null, Rows(text, separator))
        {
            Separator = separator,
            CountRows = () => CountRows(text),
        });

    private static IEnumerable<Row> Rows(PlainText text, char separator)
    {
        text.CheckLineLengths();
        var configuration = new CsvConfiguration(CultureInfo.InvariantCulture)
        {
            Delimiter = separator.ToString(),
            IgnoreBlankLines = false,
            TrimOptions = TrimOptions.Trim,

            // A quote within a cell, as in 2°04'45"S, is just a character.
            BadDataFound = null,
        };
        using var reader = new BoundedReader(text.Open(), ", or has a quotation mark that opens a cell and is not closed");
        using var parser = new CsvParser(reader, configuration);
        var quotes = new StrayQuotes(separator);
        reader.StartRow(RowWord, 1);
        while (parser.Read())
        {
            reader.StartRow(RowWord, parser.Row + 1);
            FileLimits.CheckRowNumber(parser.Row);
            if (parser.Count > FileLimits.MaxColumns)
            {
                FileLimits.CheckColumns(parser.Count, $"{RowWord} {parser.Row}");
            }

            var record = parser.RawRecord.TrimEnd('\r', '\n');
            if (record.Length == 0 || (text.IsFenced && PlainText.IsFence(record)))
            {
                continue;
            }

            quotes.Check(record, parser.Count, parser.Row);
            yield return new Row(parser.Row, Array.ConvertAll(parser.Record ?? [], Cell.Of));
        }
    }

    /// <summary>
    /// The lines that hold more than separators and end outside quotation marks, up to twice the limit. It takes a small part
    /// of the time that cutting them would.
    /// </summary>
    private static int CountRows(PlainText text)
    {
        using var reader = text.Open();
        var block = new char[64 * 1024];
        var count = 0;
        var isQuoted = false;
        var hasContent = false;
        while (count < 2 * FileLimits.MaxRows && reader.Read(block) is > 0 and var length)
        {
            foreach (var letter in block.AsSpan(0, length))
            {
                isQuoted ^= letter == '"';
                hasContent |= char.IsAsciiLetterOrDigit(letter);
                if (letter is '\n' or '\r' && hasContent && !isQuoted)
                {
                    count++;
                    hasContent = false;
                }
            }
        }

        return hasContent ? count + 1 : count;
    }
}
