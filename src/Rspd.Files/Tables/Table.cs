using Rspd.Planning;

namespace Rspd.Files.Tables;

/// <summary>The part of a sheet from its row of headings down.</summary>
internal sealed class Table(Sheet sheet, Row headingRow)
{
    private const int SampleRows = 1000;

    // A row of tags lies at most this far under the headings.
    private const int MaxRowsToTags = 2;

    private bool? _hasUnits;

    public Sheet Sheet => sheet;

    public Row HeadingRow => headingRow;

    public Headings Headings => field ??= new Headings(headingRow);

    /// <summary>The first rows, by which columns are chosen.</summary>
    public List<Row> Sample => field ??= [.. Rows.Take(SampleRows)];

    /// <summary>The rows under the headings, without blank ones, repeated headings and rows of #tags.</summary>
    public IEnumerable<Row> Rows =>
        Sheet.Rows.Where(row => row.Number > HeadingRow.Number && !row.IsBlank && !RepeatsHeadings(row) && !HoldsTags(row));

    /// <summary>Whether the first row has no digit, as one of "deg" and "USD" has none.</summary>
    private bool HasUnits =>
        _hasUnits ??= sheet.IsSpreadsheet && Sample.Count > 1 && !Sample[0].Cells.Any(cell => cell.Text.Any(char.IsDigit));

    /// <summary>The row over the headings whose cells each span the columns up to the next. Empty if there is none.</summary>
    private Row GroupRow => field ??= FindGroupRow() ?? new Row(0, []);

    /// <summary>What the sample has in a column.</summary>
    public List<Cell> ValuesOf(int column) =>
        [.. Sample.Skip(HasUnits ? 1 : 0).Select(row => row[column]).Where(cell => !cell.IsMissing)];

    /// <summary>Whether most of what the sample has in a column is so.</summary>
    public bool HoldsMostly(int column, Func<Cell, bool> isSo)
    {
        var cells = ValuesOf(column);
        return 2 * cells.Count(isSo) > cells.Count;
    }

    /// <summary>A column's heading, and what a row of units has under it.</summary>
    public string Label(int column) =>
        HasUnits ? $"{headingRow[column].Text} {Sample[0][column].Text}".Trim() : headingRow[column].Text;

    /// <summary>A column's heading, after any that spans it from above.</summary>
    public string FullHeading(int column)
    {
        var group = GroupRow.Cells.Take(column + 1).LastOrDefault(cell => !cell.IsEmpty, Cell.Empty);
        return $"{group.Text} {headingRow[column].Text}";
    }

    /// <summary>Whether that has one of the words of a list of the vocabulary.</summary>
    public bool Says(int column, string list) => Headings.HasWord(FullHeading(column), list);

    /// <summary>A column as <c>--column</c> would name it: by its heading, or by its number if that does not tell.</summary>
    public string NameOf(int column)
    {
        var heading = headingRow[column].Text;
        var isTelling = heading.Length > 0 && headingRow.Cells.Count(cell => cell.Text == heading) == 1;
        return isTelling ? heading : $"{heading} #{column + 1}".TrimStart();
    }

    /// <summary>The first column with the heading that a flag names, or the one whose number it ends in, as in #4.</summary>
    public int Named(string heading, string flag) =>
        Headings.FindNamed(heading) is [var column, ..]
            ? column
            : throw new InvalidInputException("", $"has no column \"{heading}\" for {flag}. {DescribeColumns()}");

    /// <summary>The one column of these, or null if there is none. Copies of a column count as one.</summary>
    public int? Only(Role role, int[] columns)
    {
        if (columns is not [var first, ..])
        {
            return null;
        }

        if (!columns.All(other => Sample.All(row => row[other] == row[first])))
        {
            var headings = Quotes.List(columns.Select(NameOf));
            throw new InvalidInputException(
                Place(headingRow.Number),
                $"{headings} could each be the {role.FlagName()}; choose with --column {role.FlagName()}=HEADING"
            );
        }

        return first;
    }

    /// <summary>Null unless a row of a text has more cells than there are headings, so that none may be in its column.</summary>
    public Violation? Overflow(Row row) =>
        sheet.Separator is { } separator && row.Cells.Skip(headingRow.Cells.Length).Any(cell => !cell.IsEmpty)
            ? new Violation(
                Place(row.Number),
                $"has more cells than there are headings. A value that holds '{separator}' must be in double quotes"
            )
            : null;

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

    /// <summary>Unlike a title, it tells apart headings that repeat, or the two ends of a delivery.</summary>
    private Row? FindGroupRow()
    {
        var above = sheet.FirstRows(headingRow.Number - 1, out _).Find(row => row.Number == headingRow.Number - 1);
        var groups = above?.Cells.Where(cell => !cell.IsEmpty).ToList() ?? [];
        var headings = headingRow.Cells.Where(cell => !cell.IsEmpty).ToList();
        bool Names(string end) => groups.Exists(group => Headings.HasWord(group.Text, end));

        var isTelling = headings.Distinct().Count() < headings.Count || (Names("origin") && Names("destination"));
        return groups.Count > 1 && isTelling ? above : null;
    }

    private bool RepeatsHeadings(Row row) =>
        row.Cells.Length == headingRow.Cells.Length && row.Columns.All(column => row[column].Text == headingRow[column].Text);

    private bool HoldsTags(Row row) =>
        row.Number <= HeadingRow.Number + MaxRowsToTags && row.Cells.All(cell => cell.IsEmpty || IsTag(cell));
}
