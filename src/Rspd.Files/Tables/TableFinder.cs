using Rspd.Planning;

namespace Rspd.Files.Tables;

/// <summary>Finds a file's table: the row, among the first of each sheet, whose cells name the most roles.</summary>
internal sealed class TableFinder(ImportOptions options)
{
    private const int HeadingSearchRows = 40;

    private static readonly Role[] PlaceAndRiskRoles =
    [
        Role.Lat,
        Role.Coordinates,
        Role.LonLat,
        Role.LegSurvival,
        Role.OutboundLoss,
    ];

    /// <exception cref="InvalidInputException">There is no table, or there is one on each of several sheets.</exception>
    public Table Find(IEnumerable<Sheet> sheets)
    {
        var candidates = AskedFor([.. sheets])
            .Select(BestCandidate)
            .OfType<Candidate>()
            .OrderByDescending(candidate => (candidate.RoleCount, candidate.Table.HeadingRow.Cells.Length))
            .ToList();
        if (candidates.Count == 0)
        {
            throw new InvalidInputException("", "is empty");
        }

        // Any sheet that says where its rows are, or how risky, may be the one meant, however many other columns another has.
        var likely = candidates.FindAll(IsWorkbookSheetOfSites);
        if (likely.Count == 0)
        {
            likely = candidates.FindAll(candidate => candidate.RoleCount == candidates[0].RoleCount);
        }

        var table = likely[0].Table;
        if (likely[0].RoleCount == 0)
        {
            var cells = Quotes.List(table.HeadingRow.Cells.Select(cell => cell.Text));
            throw new InvalidInputException(
                "",
                $"has no row of headings that I know, such as name, lat and lon. Row {table.HeadingRow.Number} holds {cells}. "
                    + "Add headings, or name them with --column lat=HEADING"
            );
        }

        if (likely.Count > 1 && table.Sheet.Name is not null)
        {
            var names = NamesOf(likely.Select(candidate => candidate.Table.Sheet));
            throw new InvalidInputException("", $"has sites in the sheets {names}; choose one with --sheet");
        }

        return table;
    }

    private static string NamesOf(IEnumerable<Sheet> sheets) => Quotes.List(sheets.Select(sheet => sheet.Name ?? ""));

    private static List<Row> FirstRows(Sheet sheet)
    {
        var count = sheet.IsSpreadsheet ? HeadingSearchRows : 1;
        List<Row> rows = [];
        try
        {
            foreach (var row in sheet.Rows.Where(row => !row.IsBlank).Take(count))
            {
                rows.Add(row);
            }
        }
        catch (InvalidInputException) when (sheet.Separator is not null)
        {
            // A wrong separator may trip over quotes. If the right one does, reading the rows reports it. A fault before the
            // first row would never be reached that way, so the usual separator reports it now.
            if (rows.Count == 0 && sheet.Separator == ',')
            {
                throw;
            }
        }

        return rows;
    }

    /// <summary>The row with its gaps filled from the row above, as under a heading that spans two rows.</summary>
    private static Row Merged(Row above, Row row) =>
        new(row.Number, [.. row.Cells.Select((cell, column) => cell.IsEmpty ? above[column] : cell)]);

    /// <summary>The sheet that <c>--sheet</c> names, or else all.</summary>
    private List<Sheet> AskedFor(List<Sheet> sheets)
    {
        if (options.Sheet is null)
        {
            return sheets;
        }

        var named = sheets.FindAll(sheet => options.Sheet.Equals(sheet.Name, StringComparison.OrdinalIgnoreCase));
        if (named.Count == 0)
        {
            var others = sheets.Any(sheet => sheet.Name is not null) ? $"; it has {NamesOf(sheets)}" : "";
            throw new InvalidInputException("", $"has no sheet \"{options.Sheet}\"{others}");
        }

        return named;
    }

    /// <summary>Null for an empty sheet. Of equals the first wins, and a row as it stands comes before a merged one.</summary>
    private Candidate? BestCandidate(Sheet sheet)
    {
        var rows = FirstRows(sheet);
        var mergedRows = rows.Zip(rows.Skip(1), Merged);
        return rows.Concat(mergedRows)
            .Select(row => new Candidate(new Table(sheet, row), CountRoles(row, Enum.GetValues<Role>())))
            .MaxBy(candidate => candidate.RoleCount);
    }

    private bool IsWorkbookSheetOfSites(Candidate candidate) =>
        candidate.Table.Sheet.Name is not null && CountRoles(candidate.Table.HeadingRow, PlaceAndRiskRoles) > 0;

    /// <summary>How many of the roles the row has a heading for. A heading that suits two counts once.</summary>
    private int CountRoles(Row row, Role[] roles) => roles.SelectMany(role => ColumnsFor(row, role).Take(1)).Distinct().Count();

    private int[] ColumnsFor(Row row, Role role) =>
        options.Columns.TryGetValue(role, out var name) ? Headings.FindNamed(row, name) : Headings.FindUsual(row, role);

    private sealed record Candidate(Table Table, int RoleCount);
}
