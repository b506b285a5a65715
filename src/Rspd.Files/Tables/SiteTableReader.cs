using Rspd.Messages;
using Rspd.Planning;

namespace Rspd.Files.Tables;

/// <summary>The steps from a file's sheets to its sites, with a note of each thing that was decided for the user.</summary>
internal sealed class SiteTableReader(ImportOptions options, Action<string> note)
{
    private const int MaxRowsListed = 200;

    /// <exception cref="InvalidInputException">It names each place within the file that is wrong.</exception>
    public SiteTable Read(IEnumerable<Sheet> sheets)
    {
        var table = new TableFinder(options).Find(sheets);
        var layout = new ColumnChooser(table, options).Choose();
        RequireColumns(layout);
        NoteColumns(layout);

        var rows = RowReader.Read(layout, options);
        NoteUnusedCategories(rows.Categories);

        var swapped = SwappedCoordinates.Find(rows.Sites, layout, options.Overrides.Depot ?? options.Mission?.Instance.Depot);
        ReportLeftOut(layout, [.. rows.LeftOut, .. swapped]);

        var swappedRows = swapped.Select(left => left.Row).ToHashSet();
        var sites = rows.Sites.FindAll(site => !swappedRows.Contains(site.Row));
        if (sites.Count == 0)
        {
            throw new InvalidInputException("", "has no usable sites under its headings");
        }

        return new SiteTable(layout, sites);
    }

    private void RequireColumns(Layout layout)
    {
        List<Violation> violations = [];
        void Refuse(string what, string advice) =>
            violations.Add(new Violation("", $"has no column for {what}; {advice}. {layout.Table.DescribeColumns()}"));

        if (!layout.HasCoordinates && !layout.HasRisk)
        {
            Refuse(
                "the coordinates or the risk",
                "name them with --column lat=HEADING --column lon=HEADING, or --column leg_survival=HEADING"
            );
        }

        if (options is { Rewards: null, Mission: null } && !layout.Has(Role.Reward))
        {
            Refuse("the reward", "give --reward 50, --reward hospital=300,clinic=60 or --column reward=HEADING");
        }

        if (options.Rewards is { NeedsCategory: true } && !layout.Has(Role.Category))
        {
            Refuse("the categories of --reward", "name it with --column category=HEADING");
        }

        InvalidInputException.ThrowIfAny(violations);
    }

    private void NoteColumns(Layout layout)
    {
        var ofSheet = layout.Sheet.Name is null ? "" : $" of sheet \"{layout.Sheet.Name}\"";
        var columns = string.Join(", ", layout.Roles.Select(role => $"{role.FlagName()}=\"{layout.Heading(role)}\""));
        note($"Columns{ofSheet}: {columns}");
        if (!layout.Has(Role.Name) && !layout.Has(Role.Id))
        {
            note("No column was taken for the sites' names. Choose one with --column name=HEADING.");
        }
    }

    private void NoteUnusedCategories(IEnumerable<string> categories)
    {
        var unused = options.Rewards?.Unused(categories) ?? [];
        if (unused.Count > 0)
        {
            note($"No site has the category {Quotes.List(unused)} of --reward. The file has {Quotes.List(categories)}.");
        }
    }

    /// <summary>Lists the rows by their reason or, with <c>--strict</c>, refuses them.</summary>
    private void ReportLeftOut(Layout layout, List<LeftOutRow> leftOut)
    {
        if (options.IsStrict && leftOut.Count > 0)
        {
            throw new InvalidInputException(
                leftOut.Select(left => new Violation(layout.Place(left.Row), $"has {left.Reason}, which --strict refuses"))
            );
        }

        var rowWord = layout.Sheet.RowWord;
        foreach (var rows in leftOut.GroupBy(left => left.Reason, left => left.Row))
        {
            var numbers = string.Join(", ", rows.Take(MaxRowsListed));
            var more = rows.Count() > MaxRowsListed ? ", ..." : "";
            note($"Left out {Words.Counted(rows.Count(), rowWord)} with {rows.Key}: {rowWord} {numbers}{more}");
        }
    }
}
