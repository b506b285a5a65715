namespace Rspd.Files.Tables;

/// <summary>The part of a sheet from its row of headings down.</summary>
internal sealed record Table(Sheet Sheet, Row HeadingRow)
{
    // A row of tags lies at most this far under the headings.
    private const int MaxRowsToTags = 2;

    /// <summary>The rows under the headings, without blank ones, repeated headings and rows of #tags.</summary>
    public IEnumerable<Row> Rows =>
        Sheet.Rows.Where(row => row.Number > HeadingRow.Number && !row.IsBlank && !RepeatsHeadings(row) && !HoldsTags(row));

    /// <summary>The headings, for a message.</summary>
    public string DescribeColumns()
    {
        var headings = HeadingRow.Cells.Where(cell => !cell.IsEmpty).Select(cell => cell.Text);
        return $"The columns are {Quotes.List(headings)}";
    }

    /// <summary>Such as: sheet "North", row 7.</summary>
    public string Place(int row) =>
        Sheet.Name is null ? $"{Sheet.RowWord} {row}" : $"sheet \"{Sheet.Name}\", {Sheet.RowWord} {row}";

    /// <summary>Such as #geo+lat, in the Humanitarian Exchange Language.</summary>
    private static bool IsTag(Cell cell) => cell.Text is ['#', >= 'a' and <= 'z', ..];

    private bool RepeatsHeadings(Row row) => row.Cells.SequenceEqual(HeadingRow.Cells);

    private bool HoldsTags(Row row) =>
        row.Number <= HeadingRow.Number + MaxRowsToTags && row.Cells.All(cell => cell.IsEmpty || IsTag(cell));
}
