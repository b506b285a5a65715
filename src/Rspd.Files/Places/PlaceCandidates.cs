using Rspd.Files.Formats;
using Rspd.Files.Tables;

namespace Rspd.Files.Places;

/// <summary>The columns of a table that could say where a row is, and which of them says where a delivery goes.</summary>
internal sealed class PlaceCandidates(Table table)
{
    // About a kilometre, so that a rounded copy of a column agrees with it.
    private const double SameDeg = 0.01;

    /// <summary>The columns of pairs under each usual heading, from the best, and then those under any.</summary>
    private List<int[]> PairCandidates => field ??= FindPairs();

    /// <summary>Two whole numbers are not taken for a place, and nor is one number such as 1,234.5.</summary>
    public static bool LooksLikePair(Cell cell)
    {
        if (ShapeText.Matches(cell.Text))
        {
            return true;
        }

        var hasMarks =
            cell.Text.Count(letter => letter is '.' or ',' or '°' or 'º') >= 2 || cell.Text.Count(char.IsAsciiLetterUpper) == 2;
        var isPair = hasMarks && Numbers.Parse(cell, '.') is null && Coordinates.ParsePair(cell.Text) is not null;
        return isPair || GridText.SplitZoned(cell.Text) is { Zone.Length: > 0 };
    }

    /// <summary>More than one means that the headings do not say which.</summary>
    public int[] BestDegrees(Axis axis) => OfDestination(DegreeCandidates(axis));

    /// <inheritdoc cref="BestDegrees"/>
    public int[] BestPairs() => OfDestination(PairCandidates);

    /// <summary>As where the pickup has a latitude and a longitude, and the destination one cell.</summary>
    public bool DoPairsBeatDegrees()
    {
        var latitudes = DegreeCandidates(Axis.Latitude).ToList();
        var best = OfDestination([.. latitudes, .. PairCandidates]);
        return best.Length > 0 && !latitudes.Exists(columns => columns.Intersect(best).Any());
    }

    /// <summary>Names any other column that puts the rows elsewhere, and warns if the one taken is of a pickup.</summary>
    /// <param name="taken">The column of the latitudes or of the pairs.</param>
    /// <param name="used">All that have a part in the place.</param>
    public IEnumerable<string> Doubts(int taken, IEnumerable<int> used)
    {
        var heading = Quotes.One(table.NameOf(taken));
        if (table.Says(taken, "origin"))
        {
            yield return $"Warning: {heading} may say where a delivery starts, and is taken for where it goes.";
        }

        // Minutes, or the degrees before them.
        bool IsOfSplitAngle(int column) =>
            AngleColumns.IsOfPart(table.Label(column), Axis.Latitude)
            || AngleColumns.IsOfPart(table.Label(column + 1), Axis.Latitude);

        var rivals = DegreeCandidates(Axis.Latitude)
            .Concat(PairCandidates)
            .SelectMany(columns => columns)
            .Except(used)
            .Where(column => !IsOfSplitAngle(column) && !Agree(taken, column))
            .ToList();
        if (rivals.Count > 0)
        {
            yield return $"Took {heading}, and not {Quotes.List(rivals.Select(table.NameOf))}. Choose with --column.";
        }
    }

    /// <summary>From the best name on. A heading such as "Lat/Long" names both, and is one column of pairs.</summary>
    private IEnumerable<int[]> DegreeCandidates(Axis axis)
    {
        var ofOther = table.Headings.FindAll(axis.Other.Degrees.FlagName()).SelectMany(columns => columns).ToHashSet();
        return table.Headings.FindAll(axis.Degrees.FlagName()).Select(named => named.Except(ofOther).ToArray());
    }

    private List<int[]> FindPairs()
    {
        var usual = table.Headings.FindAll(Role.Coordinates.FlagName()).ToList();
        bool HoldsPairs(int column) =>
            table.HoldsMostly(column, cell =>
                LooksLikePair(cell)
                || (usual.Exists(named => named.Contains(column)) && GridText.SplitZoned(cell.Text) is not null)
            );

        var all = table.HeadingRow.Columns.Where(HoldsPairs).ToArray();
        return [.. usual.Select(named => named.Intersect(all).ToArray()), all];
    }

    /// <summary>The best of the candidates, from the best name on, that are not of a pickup or a region.</summary>
    private int[] OfDestination(IEnumerable<int[]> candidates)
    {
        var ranked = candidates.Where(columns => columns.Length > 0).ToList();
        var best = ranked
            .Select(columns => Array.FindAll(columns, column => !IsOfElsewhere(column)))
            .FirstOrDefault(columns => columns.Length > 0);
        var destinations = ranked
            .SelectMany(columns => columns)
            .Distinct()
            .Where(column => table.Says(column, "destination"))
            .ToArray();
        if (best is null || destinations.Length == 0)
        {
            return best ?? ranked.FirstOrDefault([]);
        }

        // A facility's own place beside that of where it refers to, say. Only the user knows which is meant.
        var sites = best.Except(destinations).Where(column => Headings.IsOfASite(table.FullHeading(column)));
        if (sites.Any() || best.Intersect(destinations).Any())
        {
            return [.. sites, .. best.Intersect(destinations)];
        }

        var heading = table.HeadingRow[best[0]].Text;
        var isPlain = Headings.WordsOf(heading).Length == 1 || heading is Sheet.ShapeLatitude or Sheet.ShapeLongitude;
        var varies = table.ValuesOf(best[0]).Distinct().Count() > 1;
        var names = table.Headings.FindUsual(Role.Name);
        var namesDestination = names.Length > 0 && names.All(column => table.Says(column, "destination"));
        return isPlain && varies && !namesDestination ? best : destinations;
    }

    private bool IsOfElsewhere(int column) =>
        table.Says(column, "origin") || Headings.HasWord(table.HeadingRow[column].Text, "region");

    /// <summary>Whether two columns give the same latitudes, in the rows where both give one.</summary>
    private bool Agree(int column, int other)
    {
        static double? SizeOfLatitude(Cell cell) =>
            (Angles.Parse(cell.Text, Axis.Latitude) ?? Coordinates.ParsePair(cell.Text)?.LatitudeDeg) is { } latitude
            && Math.Abs(latitude) <= Axis.Latitude.MaxDeg
                ? Math.Abs(latitude)
                : null;

        return !table.Sample.Exists(row => SizeOfLatitude(row[column]) - SizeOfLatitude(row[other]) is > SameDeg or < -SameDeg);
    }
}
