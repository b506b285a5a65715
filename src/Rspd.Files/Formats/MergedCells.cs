using Rspd.Files.Tables;

namespace Rspd.Files.Formats;

/// <summary>Gives a cell that spans several rows to each of them. A workbook keeps its value only in the first.</summary>
internal sealed class MergedCells
{
    private readonly Dictionary<int, List<Span>> _byFirstRow = [];
    private readonly Dictionary<int, Span> _openByColumn = [];

    /// <summary>Columns count from 0, and rows as <see cref="Row.Number"/> does.</summary>
    public void Add(int column, int firstRow, long lastRow)
    {
        if (lastRow > firstRow && column is >= 0 and < FileLimits.MaxColumns)
        {
            _byFirstRow.TryAdd(firstRow, []);
            _byFirstRow[firstRow].Add(new Span(column, lastRow, Cell.Empty));
        }
    }

    /// <summary>Takes the rows in their order. A blank one stays blank.</summary>
    public Row Fill(Row row)
    {
        var spans = _openByColumn.Values.Where(span => span.LastRow >= row.Number && row[span.Column].IsEmpty).ToList();
        if (_byFirstRow.Remove(row.Number, out var opened))
        {
            foreach (var span in opened.Where(span => !row[span.Column].IsEmpty))
            {
                _openByColumn[span.Column] = span with { Cell = row[span.Column] with { IsFromAbove = true } };
            }
        }

        if (spans.Count == 0 || row.IsBlank)
        {
            return row;
        }

        var width = Math.Max(row.Cells.Length, spans.Max(span => span.Column) + 1);
        Cell[] cells = [.. Enumerable.Range(0, width).Select(column => row[column])];
        spans.ForEach(span => cells[span.Column] = span.Cell);
        return row with { Cells = cells };
    }

    private sealed record Span(int Column, long LastRow, Cell Cell);
}
