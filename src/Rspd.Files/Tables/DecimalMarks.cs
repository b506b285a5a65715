namespace Rspd.Files.Tables;

/// <summary>
/// The decimal mark for a cell like 1,200: by the flag, else by the rest of its column, else by the rest of the file.
/// </summary>
/// <param name="layout">The table.</param>
/// <param name="givenMark">The mark of <c>--decimal</c>.</param>
internal sealed class DecimalMarks(Layout layout, char? givenMark)
{
    private static readonly Role[] RolesWithFractions =
    [
        Role.Lat,
        Role.Lon,
        Role.LegSurvival,
        Role.OutboundLoss,
        Role.InboundLoss,
    ];

    private readonly Dictionary<Role, char?> _marks = [];

    /// <summary>Null if nothing settles it. The first cell that is asked about decides for its whole column.</summary>
    public char? For(Role role, char markInCell)
    {
        if (!_marks.TryGetValue(role, out var mark))
        {
            mark = givenMark ?? Infer(role, markInCell);
            _marks[role] = mark;
        }

        return mark;
    }

    private static char? MarkShownBy(Cell cell, Role role)
    {
        if (role is not (Role.Lat or Role.Lon))
        {
            return Numbers.DecimalMarkOf(cell);
        }

        // Degrees are never in the thousands, so their first mark is a decimal mark.
        var position = cell.Text.AsSpan().IndexOfAny('.', ',');
        return cell.IsNumber || position < 0 ? null : cell.Text[position];
    }

    private char? Infer(Role role, char markInCell)
    {
        var marksInColumn = MarksShownIn(role);
        if (marksInColumn.Length > 0)
        {
            return marksInColumn.Length == 1 ? marksInColumn[0] : null;
        }

        // Spreadsheets separate with semicolons where the decimal mark is a comma.
        var hasSemicolons = layout.Sheet.Separator == ';';
        return MarksShownIn(RolesWithFractions) switch
        {
            [','] when markInCell == ',' || hasSemicolons => ',',
            ['.'] when markInCell == '.' || !hasSemicolons => '.',
            [] when markInCell == '.' && !hasSemicolons => '.',
            _ => null,
        };
    }

    private char[] MarksShownIn(params Role[] roles)
    {
        var marks = layout
            .Table.Rows.Where(row => layout.Table.Overflow(row) is null)
            .SelectMany(row => roles.Select(role => MarkShownBy(layout.CellOf(row, role), role)));
        return [.. marks.OfType<char>().Distinct()];
    }
}
