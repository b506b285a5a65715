using Rspd.Planning;

namespace Rspd.Files.Tables;

/// <summary>Takes a column for each role: as <c>--column</c> says, or else by the headings and the first rows.</summary>
internal sealed class ColumnChooser(Table table, ImportOptions options)
{
    private const int SampleRows = 1000;

    // Exports from OpenStreetMap have this beside an id of their own.
    private const string OpenStreetMapIdHeading = "@id";

    private readonly List<Row> _sample = [.. table.Rows.Take(SampleRows)];
    private readonly Dictionary<Role, int> _columns = [];

    private Row HeadingRow => table.HeadingRow;

    /// <exception cref="InvalidInputException">A named column is not there, or two could have one role.</exception>
    public Layout Choose()
    {
        foreach (var role in Enum.GetValues<Role>())
        {
            var choice = options.Columns.TryGetValue(role, out var heading) ? Named(role, heading) : Guess(role);
            if (choice is { } column)
            {
                _columns[role] = column;
            }
        }

        return new Layout(table, _columns);
    }

    /// <summary>Two whole numbers are not taken for a place, and nor is one number such as 1,234.5.</summary>
    private static bool LooksLikePair(Cell cell) =>
        cell.Text.Count(letter => letter is '.' or ',' or '°') >= 2
        && Numbers.Parse(cell, '.') is null
        && Coordinates.ParsePair(cell.Text) is not null;

    private int? Named(Role role, string heading)
    {
        if (heading.Length == 0)
        {
            return null;
        }

        var columns = Headings.FindNamed(HeadingRow, heading);
        if (columns.Length == 0)
        {
            throw new InvalidInputException(
                "",
                $"has no column \"{heading}\" for --column {role.FlagName()}. {table.DescribeColumns()}"
            );
        }

        return columns[0];
    }

    private int? Guess(Role role) =>
        role switch
        {
            Role.Id => GuessId(),
            Role.Name => GuessName(),
            Role.Lat => GuessDegrees(Role.Lat, other: Role.Lon),
            Role.Lon => GuessDegrees(Role.Lon, other: Role.Lat),
            Role.Coordinates => GuessPairs(),

            // A column of pairs is taken as Coordinates, and its heading says whether the longitude is first.
            Role.LonLat => null,
            Role.Reward when options.Rewards is not null => null,
            Role.Category => GuessCategory(),
            _ => Only(role, Usual(role)),
        };

    private int? GuessId()
    {
        var usual = Usual(Role.Id);
        var own = Array.FindAll(usual, column => HeadingRow[column].Text != OpenStreetMapIdHeading);
        return own.Length == 1 ? own[0] : Only(Role.Id, usual);
    }

    /// <summary>Of several names, one whose heading speaks of a site, and then the one that varies most.</summary>
    private int? GuessName()
    {
        var usual = Usual(Role.Name);
        if (usual.Length == 0)
        {
            return null;
        }

        return usual
            .OrderByDescending(column => Headings.IsOfASite(HeadingRow[column].Text))
            .ThenByDescending(column => _sample.DistinctBy(row => row[column]).Count())
            .First();
    }

    private int? GuessDegrees(Role role, Role other)
    {
        if (IsPairColumnNamed())
        {
            return null;
        }

        // A heading such as "Lat/Long" names both, and is one column of pairs.
        return Only(role, [.. Usual(role).Except(Usual(other))]);
    }

    /// <summary>A column of pairs under a usual heading, or else under any.</summary>
    private int? GuessPairs()
    {
        var hasLatAndLon = _columns.ContainsKey(Role.Lat) && _columns.ContainsKey(Role.Lon);
        if (hasLatAndLon || IsPairColumnNamed())
        {
            return null;
        }

        var columns = Array.FindAll(Usual(Role.Coordinates), HoldsMostlyPairs);
        if (columns.Length == 0)
        {
            columns = [.. HeadingRow.Columns.Where(HoldsMostlyPairs)];
        }

        return Only(Role.Coordinates, columns);
    }

    /// <summary>
    /// The column that holds the categories of <c>--reward</c> most often, with a usual heading if any such holds them at all.
    /// If none holds them, the first with a usual heading.
    /// </summary>
    private int? GuessCategory()
    {
        if ((options.Rewards ?? options.MissionRewards) is not { NeedsCategory: true } rewards)
        {
            return null;
        }

        int CountListed(int column) => _sample.Count(row => rewards.Lists(row[column].Text));

        var usual = Usual(Role.Category);
        var holding = Array.FindAll(usual, column => CountListed(column) > 0);
        if (holding.Length == 0)
        {
            holding = [.. HeadingRow.Columns.Where(column => CountListed(column) > 0)];
        }

        if (holding.Length > 0)
        {
            return holding.MaxBy(CountListed);
        }

        return usual.Length > 0 ? usual[0] : null;
    }

    private int[] Usual(Role role) => Headings.FindUsual(HeadingRow, role);

    private bool IsPairColumnNamed() =>
        options.Columns.Any(named => named.Key is Role.Coordinates or Role.LonLat && named.Value.Length > 0);

    private bool HoldsMostlyPairs(int column)
    {
        var cells = _sample.Select(row => row[column]).Where(cell => !cell.IsMissing).ToList();
        return 2 * cells.Count(LooksLikePair) > cells.Count;
    }

    /// <summary>The one column of these, or null if there is none. Copies of a column count as one.</summary>
    private int? Only(Role role, int[] columns)
    {
        if (columns.Length == 0)
        {
            return null;
        }

        var first = columns[0];
        var areCopies = columns.All(other => _sample.All(row => row[other] == row[first]));
        if (!areCopies)
        {
            var headings = Quotes.List(columns.Select(column => HeadingRow[column].Text));
            throw new InvalidInputException(
                table.Place(HeadingRow.Number),
                $"{headings} could each be the {role.FlagName()}; choose with --column {role.FlagName()}=HEADING"
            );
        }

        return first;
    }
}
