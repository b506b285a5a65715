using Rspd.Files.Tables;

namespace Rspd.Files.Places;

/// <summary>Finds the columns that complete a latitude or a longitude: its minutes, its seconds and its hemisphere.</summary>
/// <param name="table">The table.</param>
/// <param name="taken">The columns that have a role so far, with those of the degrees.</param>
internal sealed class AngleColumns(Table table, IReadOnlyDictionary<Role, int> taken)
{
    private const string Minutes = "minutes";
    private const string Seconds = "seconds";
    private const string Hemisphere = "hemisphere";

    /// <summary>Whether a label speaks of the minutes, the seconds or the hemisphere.</summary>
    public static bool IsOfPart(string label, Axis axis) =>
        Says(label, Minutes, axis) || Says(label, Seconds, axis) || SaysHemisphere(label, axis);

    /// <summary>
    /// Only whole degrees have minutes after them, which keeps a box's lat_min from being taken for those. If both axes are whole,
    /// both have minutes or neither has.
    /// </summary>
    public int? GuessMinutes(Axis axis)
    {
        var other = axis.Other;
        var doesOtherLackThem =
            !taken.ContainsKey(other.Minutes)
            && table.HoldsMostly(taken[other.Degrees], HasNoFraction)
            && GuessPart(other, Minutes, after: other.Degrees) is null;
        return doesOtherLackThem ? null : GuessPart(axis, Minutes, after: axis.Degrees);
    }

    public int? GuessSeconds(Axis axis) => GuessPart(axis, Seconds, after: axis.Minutes);

    /// <summary>A region may be called North, so a column needs a heading that says so, or single letters beside both angles.</summary>
    public int? GuessHemisphere(Axis axis)
    {
        var columns = table.HeadingRow.Columns.Where(other => IsFree(other) && IsOfHemisphere(table.Label(other), axis));
        var labelled = First(columns.Where(other => HoldsHemispheres(other, axis)));
        var hasBoth = taken.ContainsKey(axis.Other.Hemisphere) || LettersBeside(axis.Other) is not null;
        return (labelled ?? (hasBoth ? LettersBeside(axis) : null)) is { } column && !IsUnit(column, axis) ? column : null;
    }

    /// <summary>By a word, as in "Lat Min", by one that is joined to the axis's, as in LATMIN, or by a symbol.</summary>
    private static bool Says(string label, string part, Axis axis)
    {
        var key = Headings.Key(label);
        var isJoined = Vocabulary
            .Of(axis.Name)
            .Any(name => key.StartsWith(name, StringComparison.Ordinal) && Vocabulary.Has(part, key[name.Length..]));
        var symbols = Typography.Plain(label).Replace("''", "\"").TrimEnd(')', ']');
        var hasSymbol = (part == Minutes && symbols.EndsWith('\'')) || (part == Seconds && symbols.EndsWith('"'));
        return isJoined || hasSymbol || Headings.HasWord(label, part);
    }

    private static bool SaysHemisphere(string label, Axis axis) =>
        Says(label, Hemisphere, axis) || (Headings.HasWord(label, axis.Positive) && Headings.HasWord(label, axis.Negative));

    private static bool NamesAxis(string label, Axis axis) =>
        Headings.HasWord(label, axis.Name)
        || Vocabulary
            .Of(axis.Name)
            .Any(name => name.Length > 1 && Headings.Key(label).StartsWith(name, StringComparison.Ordinal));

    private static bool IsOfHemisphere(string label, Axis axis) => SaysHemisphere(label, axis) || NamesAxis(label, axis);

    private int? GuessPart(Axis axis, string part, Role after)
    {
        if (!taken.TryGetValue(after, out var previous) || !table.HoldsMostly(previous, HasNoFraction))
        {
            return null;
        }

        var next = previous + 1;
        var labelled = table.HeadingRow.Columns.Where(column => IsFree(column) && Says(table.Label(column), part, axis)).ToList();
        var named = labelled.FindAll(column => NamesAxis(table.Label(column), axis));
        var isUnnamed = table.Label(next).Length == 0 || Headings.HasWord(table.Label(next), "no heading");
        var isNext = IsFree(next) && (labelled.Contains(next) || isUnnamed) && !NamesAxis(table.Label(next), axis.Other);
        return isNext && table.HoldsMostly(next, IsSixtieths)
            ? next
            : First(named.Where(column => table.ValuesOf(column).Count > 0));
    }

    /// <summary>Whether it is one whole number, perhaps with its sign, symbol or hemisphere.</summary>
    private static bool HasNoFraction(Cell cell) => AngleReader.NumberIn(cell) is { } number && double.IsInteger(number);

    private static int? First(IEnumerable<int> columns) => columns.Cast<int?>().FirstOrDefault();

    private static bool IsSixtieths(Cell cell) => AngleReader.NumberIn(cell) is > -60 and <= 60;

    private int? LettersBeside(Axis axis)
    {
        Role[] parts = [axis.Degrees, axis.Minutes, axis.Seconds];
        var columns = parts.Where(taken.ContainsKey).Select(role => taken[role]).ToList();
        bool IsLetter(Cell cell) => cell.Text.Length == 1 && axis.SignOf(cell.Text) is not null;

        int[] beside = [columns.Max() + 1, columns.Min() - 1];
        return First(beside.Where(column => IsFree(column) && table.HoldsMostly(column, IsLetter)));
    }

    /// <summary>An N in every row, beside negative degrees, only says that those are degrees north.</summary>
    private bool IsUnit(int column, Axis axis) =>
        table.ValuesOf(column) is [_, _, ..] cells
        && cells.TrueForAll(cell => axis.SignOf(cell.Text) > 0)
        && table.HoldsMostly(taken[axis.Degrees], cell => AngleReader.NumberIn(cell) < 0);

    private bool HoldsHemispheres(int column, Axis axis) => table.HoldsMostly(column, cell => axis.SignOf(cell.Text) is not null);

    private bool IsFree(int column) => !taken.Values.Contains(column);
}
