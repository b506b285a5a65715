using System.IO.Compression;
using System.Xml;
using ExcelDataReader;
using ExcelDataReader.Exceptions;
using Rspd.Files.Tables;
using Rspd.Planning;

namespace Rspd.Files.Formats;

public static class Workbook
{
    private const long MaxUnpackedBytes = 500_000_000;
    private const long MaxCells = 200_000_000;

    /// <summary>The sheets that are not hidden.</summary>
    public static List<Sheet> Sheets(InputFile file) =>
        Guarded(() =>
        {
            if (file.Bytes[0] == 'P')
            {
                // The archive reader gives no more than an entry declares, so the declared sizes are a true bound.
                using var archive = new ZipArchive(new MemoryStream(file.Bytes));
                if (archive.Entries.Sum(entry => (double)entry.Length) > MaxUnpackedBytes)
                {
                    throw new InvalidInputException("", $"unpacks to more than the limit of {MaxUnpackedBytes / 1_000_000} MB");
                }
            }

            using var reader = ExcelReaderFactory.CreateReader(new MemoryStream(file.Bytes));
            List<Sheet> sheets = [];
            for (var index = 0; index < reader.ResultsCount; index++, reader.NextResult())
            {
                if ((long)reader.RowCount * reader.FieldCount > MaxCells)
                {
                    throw new InvalidInputException(
                        $"sheet \"{reader.Name}\"",
                        $"spans more than the limit of {MaxCells:N0} cells"
                    );
                }

                if (reader.VisibleState is null or "visible")
                {
                    sheets.Add(new Sheet(reader.Name, Rows(file, index)));
                }
            }

            return sheets;
        });

    private static IEnumerable<Row> Rows(InputFile file, int sheet)
    {
        using var reader = ExcelReaderFactory.CreateReader(new MemoryStream(file.Bytes));
        while (sheet-- > 0)
        {
            reader.NextResult();
        }

        for (var number = 1; Guarded(reader.Read); number++)
        {
            yield return new Row(number, [.. Enumerable.Range(0, reader.FieldCount).Select(column => CellAt(reader, column))]);
        }
    }

    /// <summary>A cell as its user sees it, where the format carries meaning: 007, or 99.5%.</summary>
    private static Cell CellAt(IExcelDataReader reader, int column) =>
        (reader.GetValue(column), reader.GetNumberFormatString(column) ?? "") switch
        {
            (double number, ['0', '0', ..] format) when double.IsInteger(number) && !format.AsSpan().ContainsAnyExcept('0') =>
                new(number.ToString(format), IsNumber: true),
            (double number and > -1e9 and < 1e9, [.., '%']) => new($"{(decimal)number * 100}%", IsNumber: true),
            (double number, _) => Cell.Of(number),
            (DateTime date, _) => new($"the date {date:yyyy-MM-dd}"),
            (null, _) => Cell.Empty,
            var (other, _) => Cell.Of($"{other}"),
        };

    private static T Guarded<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception failure)
            when (failure
                    is ExcelReaderException
                        or InvalidDataException
                        or XmlException
                        or FormatException
                        or IOException
                        or OverflowException
            )
        {
            throw new InvalidInputException(
                "",
                $"cannot be read as an Excel workbook ({failure.Message.TrimEnd('.')}). Save it as XLSX or CSV, with no password"
            );
        }
    }
}
