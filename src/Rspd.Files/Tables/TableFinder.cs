using Rspd.Files.Places;
using Rspd.Geography;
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

    // The others only complete a place, and are found beside it.
    private static readonly Role[] TellingRoles =
    [
        .. Enum.GetValues<Role>().Where(role => role is < Role.LatMinutes or > Role.UtmZone),
    ];

    // What stopped the search in a text. If its separator was the right one and the headings were found, the rows report it.
    private InvalidInputException? _fault;

    /// <exception cref="InvalidInputException">There is no table, or there is one on each of several sheets.</exception>
    public Table Find(IEnumerable<Sheet> sheets)
    {
        var candidates = AskedFor([.. sheets])
            .Select(BestCandidate)
            .OfType<Candidate>()
            .OrderByDescending(candidate => (candidate.RoleCount, candidate.Table.HeadingRow.Cells.Length))
            .DistinctBy(candidate => candidate.Table.Sheet.Name)
            .ToList();
        if (candidates.Count == 0)
        {
            throw _fault ?? new InvalidInputException("", "is empty");
        }

        // Any sheet that says where its rows are, or how risky, may be the one meant, however many other columns another has.
        var likely = candidates.FindAll(IsWorkbookSheetOfSites);
        if (likely.Count == 0)
        {
            likely = candidates.FindAll(candidate => candidate.RoleCount == candidates[0].RoleCount);
        }

        var table = likely[0].Table;
        if (likely[0].RoleCount == 0 && (_fault is not null || !HasPlacesUnderUnknownHeadings(table)))
        {
            var cells = Quotes.List(table.HeadingRow.Cells.Select(cell => cell.Text));
            throw _fault
                ?? new InvalidInputException(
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

    private static bool HasPlacesUnderUnknownHeadings(Table table) =>
        !table.HeadingRow.Cells.Any(PlaceCandidates.LooksLikePair)
        && table.HeadingRow.Columns.Any(column =>
            table.HoldsMostly(column, cell => PlaceCandidates.LooksLikePair(cell) || GridText.CodeKind(cell.Text) is not null)
        );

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

        var named = sheets.FindAll(sheet => sheet.Name is not null && Spelling.Key(sheet.Name) == Spelling.Key(options.Sheet));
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
        var rows = sheet.FirstRows(HeadingSearchRows, out var fault);
        _fault ??= fault;
        var mergedRows = rows.Zip(rows.Skip(1), Merged);
        return rows.Concat(mergedRows)
            .Select(row => new Table(sheet, row))
            .Select(table => new Candidate(table, CountRoles(table, TellingRoles)))
            .MaxBy(candidate => candidate.RoleCount);
    }

    private bool IsWorkbookSheetOfSites(Candidate candidate) =>
        candidate.Table.Sheet.Name is not null && CountRoles(candidate.Table, PlaceAndRiskRoles) > 0;

    /// <summary>How many of the roles the table has a heading for. A heading that suits two counts once.</summary>
    private int CountRoles(Table table, Role[] roles) =>
        roles.SelectMany(role => ColumnsFor(table, role).Take(1)).Distinct().Count();

    /// <summary>A site's own row may well say "Type 2", so a heading for the categories must be that and no more.</summary>
    private int[] ColumnsFor(Table table, Role role)
    {
        // A column's number is the same in every row.
        if (options.Columns.TryGetValue(role, out var name) && (!name.StartsWith('#') || name.Any(char.IsLetter)))
        {
            return table.Headings.FindNamed(name);
        }

        bool IsWhole(int column) => Vocabulary.Has(role.FlagName(), Headings.Key(table.HeadingRow[column].Text));

        return Array.FindAll(table.Headings.FindUsual(role), column => role != Role.Category || IsWhole(column));
    }

    private sealed record Candidate(Table Table, int RoleCount);
}
