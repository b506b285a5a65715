using System.IO.Compression;
using System.Text;
using System.Xml;
using ExcelDataReader;
using ExcelDataReader.Exceptions;
using Rspd.Files.Tables;
using Rspd.Planning;

namespace Rspd.Files.Formats;

/// <summary>Excel workbooks.</summary>
internal static class Workbook
{
    private const string DatePrefix = "the date ";

    // The reader asks for Windows-1252, whatever the file.
    static Workbook() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    /// <summary>How the compound file of older Excel starts.</summary>
    private static ReadOnlySpan<byte> CompoundFileSignature => [0xD0, 0xCF, 0x11, 0xE0];

    public static bool IsOfOlderExcel(InputFile file) => file.Bytes.AsSpan().StartsWith(CompoundFileSignature);

    public static bool Matches(ZipArchive archive) =>
        archive.Entries.Any(entry => entry.FullName.Replace('\\', '/').StartsWith("xl/", StringComparison.OrdinalIgnoreCase));

    /// <summary>The sheets that are not hidden.</summary>
    public static List<Sheet> Sheets(InputFile file) => RefuseIfBroken(() => VisibleSheets(file));

    public static void CheckSize(long lastRow, int columnCount, long cellCount, string place)
    {
        FileLimits.CheckRowNumber(lastRow, place);
        FileLimits.CheckColumns(columnCount, place);
        FileLimits.CheckCells(cellCount, place);
    }

    private static List<Sheet> VisibleSheets(InputFile file)
    {
        using var reader = ExcelReaderFactory.CreateReader(new MemoryStream(file.Bytes));
        List<Sheet> sheets = [];
        for (var index = 0; index < reader.ResultsCount; index++)
        {
            CheckSize(
                reader.RowCount,
                reader.FieldCount,
                (long)reader.RowCount * reader.FieldCount,
                $"sheet {Quotes.One(reader.Name ?? "")}"
            );
            if (reader.VisibleState is null or "visible")
            {
                sheets.Add(new Sheet(reader.Name, Rows(file, index)));
            }

            reader.NextResult();
        }

        return sheets;
    }

    private static IEnumerable<Row> Rows(InputFile file, int sheetIndex)
    {
        using var reader = ExcelReaderFactory.CreateReader(new MemoryStream(file.Bytes));
        for (var skipped = 0; skipped < sheetIndex; skipped++)
        {
            reader.NextResult();
        }

        var merged = new MergedCells();
        foreach (var range in reader.MergeCells ?? [])
        {
            merged.Add(range.FromColumn, range.FromRow + 1, range.ToRow + 1L);
        }

        for (var number = 1; RefuseIfBroken(reader.Read); number++)
        {
            var cells = RefuseIfBroken(() =>
                Enumerable.Range(0, reader.FieldCount).Select(column => CellAt(reader, column)).ToArray()
            );
            FileLimits.CheckLength(cells.Sum(cell => (long)cell.Text.Length), $"row {number}");
            yield return merged.Fill(new Row(number, cells) { IsHidden = reader.RowHeight == 0 });
        }
    }

    /// <summary>A date or a time is put in words, so that nothing takes it for a number.</summary>
    public static Cell DateCell(string date) => new($"{DatePrefix}{date}");

    public static bool IsDate(Cell cell) => cell.Text.StartsWith(DatePrefix, StringComparison.Ordinal);

    private static Cell CellAt(IExcelDataReader reader, int column)
    {
        var value = reader.GetValue(column);
        return value switch
        {
            null => Cell.Empty,
            double number => NumberFormats.CellOf(number, reader.GetNumberFormatString(column) ?? ""),
            DateTime date => DateCell($"{date:yyyy-MM-dd}"),
            TimeSpan span when span.Days > 0 => new Cell($"{(long)span.TotalHours}:{span:mm\\:ss\\.fff}"),
            _ => Cell.Of(value.ToString()),
        };
    }

    private static T RefuseIfBroken<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception failure) when (IsCausedByContent(failure))
        {
            var cause = failure.Message.TrimEnd('.');
            throw new InvalidInputException(
                "",
                $"cannot be read as an Excel workbook ({cause}). Save it as XLSX or CSV, with no password"
            );
        }
    }

    /// <summary>The library trips in many ways over a part that lacks an attribute.</summary>
    private static bool IsCausedByContent(Exception failure) =>
        failure
            is ExcelReaderException
                or InvalidDataException
                or XmlException
                or FormatException
                or IOException
                or OverflowException
                or IndexOutOfRangeException
                or NotSupportedException
                or NullReferenceException
                or (ArgumentException and not InvalidInputException);
}
