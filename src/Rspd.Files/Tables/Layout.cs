using Rspd.Messages;
using Rspd.Planning;

namespace Rspd.Files.Tables;

/// <summary>Where a file's table is, and which column is taken for what.</summary>
internal sealed class Layout
{
    private const int HeadingSearchRows = 40;
    private const int SampleRows = 1000;

    private readonly Dictionary<Role, int> _columns = [];
    private readonly List<Row> _sample;

    private Layout(Sheet sheet, Row headings, ImportOptions options)
    {
        (Sheet, HeadingRow) = (sheet, headings);
        _sample = [.. Rows.Take(SampleRows)];
        foreach (var role in Enum.GetValues<Role>())
        {
            if ((options.Columns.TryGetValue(role, out var name) ? Named(role, name) : Guessed(role, options)) is { } column)
            {
                _columns[role] = column;
            }
        }
    }

    public Sheet Sheet { get; }

    public Row HeadingRow { get; }

    public IReadOnlyDictionary<Role, int> Columns => _columns;

    public bool HasCoordinates => Has(Role.Coordinates) || Has(Role.LonLat) || (Has(Role.Lat) && Has(Role.Lon));

    /// <summary>The rows under the headings, without blank ones, repeated headings and rows of #tags.</summary>
    public IEnumerable<Row> Rows =>
        Sheet.Rows.Where(row =>
            row.Number > HeadingRow.Number
            && !row.IsBlank
            && !row.Cells.SequenceEqual(HeadingRow.Cells)
            && !(row.Number <= HeadingRow.Number + 2 && row.Cells.All(cell => cell.Text is "" or ['#', >= 'a' and <= 'z', ..]))
        );

    /// <summary>The headings, for a message.</summary>
    public string Choices =>
        $"The columns are {Listed(HeadingRow.Cells.Select(cell => cell.Text).Where(text => text.Length > 0))}";

    /// <summary>Finds the row, among the first of each sheet, whose cells name the most roles.</summary>
    public static Layout Find(IEnumerable<Sheet> sheets, ImportOptions options)
    {
        var all = sheets.ToList();
        var asked = all.FindAll(sheet =>
            options.Sheet is null || options.Sheet.Equals(sheet.Name, StringComparison.OrdinalIgnoreCase)
        );
        if (asked.Count == 0 && options.Sheet is not null)
        {
            throw new InvalidInputException(
                "",
                $"has no sheet \"{options.Sheet}\"{(all.Any(sheet => sheet.Name is not null) ? $"; it has {Listed(all.Select(sheet => sheet.Name ?? ""))}" : "")}"
            );
        }

        // Any sheet that says where its rows are, or how risky, may be the one meant, however many other columns another has.
        var candidates = asked
            .SelectMany(sheet =>
                WithMergedRows(FirstRows(sheet))
                    .Select(row => (Sheet: sheet, Row: row, Score: Score(row, options)))
                    .OrderByDescending(found => found.Score)
                    .Take(1)
            )
            .OrderByDescending(found => (found.Score, found.Row.Cells.Length))
            .ToList();
        var placed = candidates.FindAll(found =>
            found.Sheet.Name is not null
            && Score(found.Row, options, Role.Lat, Role.Coordinates, Role.LonLat, Role.LegSurvival, Role.OutboundLoss) > 0
        );
        var best = placed.Count > 0 ? placed : candidates.FindAll(found => found.Score == candidates[0].Score);
        return best switch
        {
            [] => throw new InvalidInputException("", "is empty"),
            [{ Score: 0, Row: var first }, ..] => throw new InvalidInputException(
                "",
                $"has no row of headings that I know, such as name, lat and lon. Row {first.Number} holds {Listed(first.Cells.Select(cell => cell.Text))}. Add headings, or name them with --column lat=HEADING"
            ),
            [{ Sheet.Name: not null }, _, ..] => throw new InvalidInputException(
                "",
                $"has sites in the sheets {Listed(best.Select(found => found.Sheet.Name ?? ""))}; choose one with --sheet"
            ),
            _ => new Layout(best[0].Sheet, best[0].Row, options),
        };
    }

    public static string Listed(IEnumerable<string> texts) =>
        string.Join(
            ", ",
            texts.Take(31).Select((text, index) => index == 30 ? "..." : $"\"{(text.Length > 60 ? text[..60] + "..." : text)}\"")
        );

    public bool Has(Role role) => _columns.ContainsKey(role);

    public string Heading(Role role) => HeadingRow[_columns[role]].Text;

    /// <summary>Such as: row 7, column "Lat".</summary>
    public string Place(int row, Role? role = null) =>
        $"{(Sheet.Name is null ? "" : $"sheet \"{Sheet.Name}\", ")}{Sheet.RowWord} {row}{(role is { } known && Has(known) ? $", column \"{Heading(known)}\"" : "")}";

    /// <summary>A wrong separator may trip over quotes. If the right one does, reading the rows reports it.</summary>
    private static List<Row> FirstRows(Sheet sheet)
    {
        List<Row> rows = [];
        try
        {
            foreach (var row in sheet.Rows.Where(row => !row.IsBlank).Take(sheet.RowWord == "row" ? HeadingSearchRows : 1))
            {
                rows.Add(row);
            }
        }
        catch (InvalidInputException) when (sheet.Separator is not null && (rows.Count > 0 || sheet.Separator != ',')) { }

        return rows;
    }

    /// <summary>
    /// The rows, and then each again with its gaps filled from the row above, as under a heading that spans two rows.
    /// </summary>
    private static IEnumerable<Row> WithMergedRows(List<Row> rows) =>
        rows.Concat(
            rows.Zip(rows.Skip(1), (above, row) =>
                row with
                {
                    Cells = [.. row.Cells.Select((cell, column) => cell.Text.Length > 0 ? cell : above[column])],
                }
            )
        );

    private static int Score(Row row, ImportOptions options, params Role[] roles) =>
        (roles.Length > 0 ? roles : Enum.GetValues<Role>())
            .SelectMany(role =>
                (options.Columns.TryGetValue(role, out var name) ? Matching(row, name) : Headings.Find(row, role)).Take(1)
            )
            .Distinct()
            .Count();

    private static IEnumerable<int> Matching(Row headings, string name) =>
        Enumerable
            .Range(0, headings.Cells.Length)
            .Where(column =>
                headings[column].Text == name
                || (Headings.Key(name).Length > 0 && Headings.Key(headings[column].Text) == Headings.Key(name))
            )
            .OrderBy(column => headings[column].Text != name);

    private int? Named(Role role, string name) =>
        name.Length == 0
            ? null
            : Matching(HeadingRow, name).Cast<int?>().FirstOrDefault()
                ?? throw new InvalidInputException("", $"has no column \"{name}\" for --column {role.FlagName()}. {Choices}");

    private int? Guessed(Role role, ImportOptions options)
    {
        var usual = Headings.Find(HeadingRow, role);
        var everyColumn = usual.Concat(Enumerable.Range(0, HeadingRow.Cells.Length)).Distinct();
        return role switch
        {
            Role.Lat
            or Role.Lon
            or Role.Coordinates
                when options.Columns.Any(named => named is { Key: Role.Coordinates or Role.LonLat, Value.Length: > 0 }) => null,

            // A heading such as "Lat/Long" names both, and is one column of pairs.
            Role.Lat or Role.Lon => Only(
                role,
                [.. usual.Except(Headings.Find(HeadingRow, role == Role.Lat ? Role.Lon : Role.Lat))]
            ),
            Role.Coordinates => HasCoordinates
                ? null
                : Only(
                    role,
                    [.. everyColumn.Where(HoldsPairs).GroupBy(usual.Contains).FirstOrDefault() ?? Enumerable.Empty<int>()]
                ),
            Role.Reward => options.Rewards is null ? Only(role, usual) : null,
            Role.Category when options.Rewards is { NeedsCategory: true } rewards => everyColumn
                .Select(column => (Column: column, Hits: _sample.Count(row => rewards.Lists(row[column].Text))))
                .Where(found => found.Hits > 0 || usual.Contains(found.Column))
                .OrderByDescending(found => (found.Hits > 0 && usual.Contains(found.Column), found.Hits))
                .Select(found => (int?)found.Column)
                .FirstOrDefault(),
            Role.Category or Role.LonLat => null,
            Role.Name => usual
                .OrderByDescending(column =>
                    (Headings.IsOfASite(HeadingRow[column].Text), _sample.DistinctBy(row => row[column]).Count())
                )
                .Cast<int?>()
                .FirstOrDefault(),
            Role.Id when usual.Length > 1 && usual.Count(column => HeadingRow[column].Text != "@id") == 1 => usual.Single(
                column => HeadingRow[column].Text != "@id"
            ),
            _ => Only(role, usual),
        };
    }

    private bool HoldsPairs(int column) =>
        _sample.Select(row => row[column]).Where(cell => !cell.IsMissing).ToList() is { Count: > 0 } cells
        && 2
            * cells.Count(cell =>
                cell.Text.Count(letter => letter is '.' or ',' or '°') >= 2
                && Numbers.Parse(cell, '.') is null
                && Numbers.ParsePair(cell.Text) is not null
            )
            > cells.Count;

    private int? Only(Role role, int[] columns) =>
        columns switch
        {
            [] => null,
            [var first, ..] when columns.All(other => _sample.All(row => row[other] == row[first])) => first,
            _ => throw new InvalidInputException(
                Place(HeadingRow.Number),
                $"{Listed(columns.Select(column => HeadingRow[column].Text))} could each be the {role.FlagName()}; choose with --column {role.FlagName()}=HEADING"
            ),
        };
}
