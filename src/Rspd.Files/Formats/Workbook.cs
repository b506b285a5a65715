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

    private const long MaxUnpackedBytes = 500_000_000;
    private const long MaxCells = 200_000_000;

    // Well within what a decimal holds, in which a fraction becomes a percentage with no rounding.
    private const double MaxFractionShownAsPercentage = 1e9;

    // The reader asks for Windows-1252, whatever the file.
    static Workbook() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    /// <summary>How a zip archive starts, and so XLSX.</summary>
    private static ReadOnlySpan<byte> ZipSignature => [0x50, 0x4B, 0x03, 0x04];

    /// <summary>How the compound file of older Excel starts.</summary>
    private static ReadOnlySpan<byte> CompoundFileSignature => [0xD0, 0xCF, 0x11, 0xE0];

    public static bool Matches(InputFile file) => IsZip(file) || file.Bytes.AsSpan().StartsWith(CompoundFileSignature);

    /// <summary>The sheets that are not hidden.</summary>
    public static List<Sheet> Sheets(InputFile file) => RefuseIfBroken(() => VisibleSheets(file));

    private static bool IsZip(InputFile file) => file.Bytes.AsSpan().StartsWith(ZipSignature);

    private static List<Sheet> VisibleSheets(InputFile file)
    {
        if (IsZip(file))
        {
            CheckUnpackedSize(file);
        }

        using var reader = ExcelReaderFactory.CreateReader(new MemoryStream(file.Bytes));
        List<Sheet> sheets = [];
        for (var index = 0; index < reader.ResultsCount; index++)
        {
            if ((long)reader.RowCount * reader.FieldCount > MaxCells)
            {
                throw new InvalidInputException($"sheet \"{reader.Name}\"", $"spans more than the limit of {MaxCells:N0} cells");
            }

            if (reader.VisibleState is null or "visible")
            {
                sheets.Add(new Sheet(reader.Name, Rows(file, index)));
            }

            reader.NextResult();
        }

        return sheets;
    }

    /// <summary>Refuses a zip archive that would unpack to more than any list of sites needs.</summary>
    public static void CheckUnpackedSize(InputFile file)
    {
        // The archive reader gives no more than an entry declares, so the declared sizes are a true bound.
        using var archive = new ZipArchive(new MemoryStream(file.Bytes));
        if (archive.Entries.Sum(entry => (double)entry.Length) > MaxUnpackedBytes)
        {
            throw new InvalidInputException("", $"unpacks to more than the limit of {MaxUnpackedBytes / 1_000_000} MB");
        }
    }

    private static IEnumerable<Row> Rows(InputFile file, int sheetIndex)
    {
        using var reader = ExcelReaderFactory.CreateReader(new MemoryStream(file.Bytes));
        for (var skipped = 0; skipped < sheetIndex; skipped++)
        {
            reader.NextResult();
        }

        for (var number = 1; RefuseIfBroken(reader.Read); number++)
        {
            yield return new Row(number, [.. Enumerable.Range(0, reader.FieldCount).Select(column => CellAt(reader, column))]);
        }
    }

    /// <summary>A date or a time is put in words, so that nothing takes it for a number.</summary>
    public static bool IsDate(Cell cell) => cell.Text.StartsWith(DatePrefix, StringComparison.Ordinal);

    private static Cell CellAt(IExcelDataReader reader, int column)
    {
        var value = reader.GetValue(column);
        return value switch
        {
            null => Cell.Empty,
            double number => NumberCell(number, reader.GetNumberFormatString(column) ?? ""),
            DateTime date => new Cell($"{DatePrefix}{date:yyyy-MM-dd}"),
            _ => Cell.Of(value.ToString()),
        };
    }

    /// <summary>A number as its user sees it, where the format carries meaning: 007, or 99.5%.</summary>
    private static Cell NumberCell(double number, string format)
    {
        var padsWithZeros = format.Length > 1 && !format.AsSpan().ContainsAnyExcept('0');
        if (padsWithZeros && double.IsInteger(number))
        {
            return new Cell(number.ToString(format), IsNumber: true);
        }

        if (format.EndsWith('%') && Math.Abs(number) < MaxFractionShownAsPercentage)
        {
            var percentage = (decimal)number * 100;
            return new Cell($"{percentage}%", IsNumber: true);
        }

        return Cell.Of(number);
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

    private static bool IsCausedByContent(Exception failure) =>
        failure
            is ExcelReaderException
                or InvalidDataException
                or XmlException
                or FormatException
                or IOException
                or OverflowException;
}
