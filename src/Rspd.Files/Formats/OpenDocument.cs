using System.IO.Compression;
using System.Text;
using System.Xml.Linq;
using Rspd.Files.Tables;
using Rspd.Planning;

namespace Rspd.Files.Formats;

/// <summary>ODS, the spreadsheets of LibreOffice.</summary>
internal static class OpenDocument
{
    private const string Content = "content.xml";
    private const string RowElement = "table-row";

    public static bool Matches(ZipArchive archive) => archive.GetEntry(Content) is not null;

    /// <summary>The sheets that are not hidden.</summary>
    public static List<Sheet> Sheets(InputFile file)
    {
        HashSet<string> hiddenStyles = [];
        List<Sheet> sheets = [];
        var style = "";
        var tableCount = 0;
        foreach (var element in Elements(file))
        {
            var content = element.Content;
            switch (element.Name)
            {
                case "style":
                    style = Attribute(content, "name");
                    break;
                case "table-properties" when Attribute(content, "display") == "false":
                    hiddenStyles.Add(style);
                    break;
                case "text" or "presentation" or "drawing":
                    throw new InvalidInputException("", $"is a document, and not a spreadsheet. {ForeignFormats.CopyTheTable}");
                case "table":
                    if (!hiddenStyles.Contains(Attribute(content, "style-name")))
                    {
                        sheets.Add(new Sheet(Attribute(content, "name"), Rows(file, tableCount)));
                    }

                    tableCount++;
                    break;
            }
        }

        return sheets;
    }

    private static IEnumerable<XmlElement> Elements(InputFile file)
    {
        using var archive = Archive.Open(file);
        TextReader Open() => new StreamReader(Archive.RefuseIfDamaged(() => archive.GetEntry(Content)?.Open() ?? Stream.Null));

        // Number styles have elements called text too.
        foreach (var element in XmlText.Elements(Open, RowElement).Where(element => element.Name != "text" || element.Depth == 2))
        {
            yield return element;
        }
    }

    private static IEnumerable<Row> Rows(InputFile file, int tableIndex)
    {
        var merged = new MergedCells();
        var tablesPassed = -1;
        long number = 1;
        long cellCount = 0;
        foreach (var element in Elements(file))
        {
            tablesPassed += element.Name == "table" ? 1 : 0;
            if (tablesPassed > tableIndex)
            {
                yield break;
            }

            if (tablesPassed < tableIndex || element.Name != RowElement)
            {
                continue;
            }

            // A sheet ends in one empty row that repeats a million times.
            var repeats = Count(element.Content, "number-rows-repeated");
            var cells = Cells(element.Content, (int)Math.Min(number, int.MaxValue), merged);
            if (cells.Length > 0)
            {
                cellCount += (long)repeats * cells.Length;
                Workbook.CheckSize(number + repeats - 1, cells.Length, cellCount, place: "");
                var isHidden = Attribute(element.Content, "visibility") is "collapse" or "filter";
                for (var repeat = 0; repeat < repeats; repeat++)
                {
                    yield return merged.Fill(new Row((int)number + repeat, cells) { IsHidden = isHidden });
                }
            }

            number += repeats;
        }
    }

    /// <summary>Up to the last that is not empty.</summary>
    private static Cell[] Cells(XElement row, int number, MergedCells merged)
    {
        List<Cell> cells = [];
        long column = 0;
        foreach (var element in row.Elements())
        {
            var repeats = Count(element, "number-columns-repeated");
            var cell = element.Name == "table-cell" ? CellOf(element) : Cell.Empty;
            if (!cell.IsEmpty)
            {
                FileLimits.CheckColumns(column + repeats, $"row {number}");
                cells.AddRange(Enumerable.Repeat(Cell.Empty, (int)column - cells.Count));
                cells.AddRange(Enumerable.Repeat(cell, repeats));
                merged.Add((int)column, number, (long)number + Count(element, "number-rows-spanned") - 1);
            }

            column += repeats;
        }

        return [.. cells];
    }

    private static Cell CellOf(XElement cell)
    {
        var shown = new StringBuilder();
        foreach (var paragraph in cell.Elements("p"))
        {
            AppendText(paragraph, shown);
            shown.Append(' ');
        }

        var text = Cell.Of(shown.ToString());
        var number = Numbers.ParseFinite(Attribute(cell, "value"));
        return Attribute(cell, "value-type") switch
        {
            "percentage" when number is { } fraction => NumberFormats.CellOf(fraction, "0%"),
            "float" or "currency" when number is { } value => NumberFormats.CellOf(value, NumberFormats.Of(text.Text)),
            "date" => Workbook.DateCell(Attribute(cell, "date-value").Split('T')[0]),
            "time" => Workbook.DateCell(text.Text),
            _ => text,
        };
    }

    private static void AppendText(XElement element, StringBuilder text)
    {
        foreach (var node in element.Nodes())
        {
            switch (node)
            {
                case XText words:
                    text.Append(words.Value);
                    break;
                case XElement { Name.LocalName: "s" or "tab" or "line-break" }:
                    text.Append(' ');
                    break;
                case XElement { Name.LocalName: not "annotation" } span:
                    AppendText(span, text);
                    break;
            }
        }
    }

    private static string Attribute(XElement element, string name) => element.Attribute(name)?.Value ?? "";

    private static int Count(XElement element, string name) =>
        Numbers.ParseFinite(Attribute(element, name)) is >= 1 and var count ? (int)Math.Min(count, int.MaxValue) : 1;
}
