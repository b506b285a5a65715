using System.Text.RegularExpressions;
using Rspd.Files.Tables;
using Rspd.Planning;

namespace Rspd.Files.Places;

/// <summary>Reads a table's latitudes, or its longitudes, with whatever other columns and the heading add to them.</summary>
internal sealed partial class AngleReader(Layout layout, Axis axis)
{
    private bool _hasPositive;
    private bool _hasNegative;

    /// <summary>Whether the heading says that the values are south or west, as "Longitude (°W)" does.</summary>
    public bool IsNegativeByHeading { get; } = SignInHeading(layout, axis) < 0;

    /// <summary>The one number of a cell such as 15, -15°, 15 S or 36.5'. Null if it has none or several.</summary>
    public static double? NumberIn(Cell cell)
    {
        var text = Typography.Plain(cell.Text).Replace(',', '.');
        return Numbers.ParseFinite(text) ?? Numbers.ParseFinite(OneNumber().Match(text).Groups["number"].Value);
    }

    /// <summary>Null if it cannot be read.</summary>
    /// <param name="row">Has the minutes, the seconds and the hemisphere, if they have columns.</param>
    /// <param name="cell">The degrees, or the whole angle.</param>
    public double? Read(Row row, Cell cell)
    {
        var showsSide = axis.SignOf($"{cell.Suffix}") is not null && !cell.Text.StartsWith('-');
        var degrees = showsSide ? $"{cell.Text} {cell.Suffix}" : cell.Text;
        var text = layout.Has(axis.Minutes) ? WithMinutes(row, degrees) : degrees;
        if (text is null)
        {
            return null;
        }

        if (layout.Has(axis.Hemisphere))
        {
            return WithHemisphere(row, text);
        }

        var angle = Angles.Parse(text, axis);
        if (!IsNegativeByHeading || angle is null || Angles.HasSide(text))
        {
            return angle;
        }

        _hasPositive |= angle > 0;
        _hasNegative |= angle < 0;
        return Angles.Parse($"{text} {axis.NegativeLetter}", axis) ?? -Math.Abs(angle.Value);
    }

    /// <exception cref="InvalidInputException">Under a heading that says south or west, values have both signs.</exception>
    public void CheckSigns()
    {
        if (_hasPositive && _hasNegative)
        {
            throw new InvalidInputException(
                $"column {Quotes.One(layout.Heading(layout.RoleOf(axis)))}",
                $"says {axis.Negative}, and has values of both signs. If those are right, take the hemisphere out of the heading"
            );
        }
    }

    /// <summary>0 unless the heading names one hemisphere. A word that both axes have, as in lat_s and lon_s, is something else.</summary>
    private static int SignInHeading(Layout layout, Axis axis)
    {
        var label = layout.Label(layout.RoleOf(axis));
        if (Headings.HasWord(label, "negative") || MinusSign().IsMatch(Typography.Plain(label)))
        {
            // It explains the usual signs, as "Longitude (West negative)" does.
            return 0;
        }

        var words = Headings.WordsOf(label);
        var others = Headings.WordsOf(layout.Label(layout.RoleOf(axis.Other)));
        int SignIn(IEnumerable<string> named, Axis of) => named.Select(of.SignOf).Distinct().Sum() ?? 0;

        if (layout.HasPairs)
        {
            return SignIn(words, axis.Other) == 0 ? 0 : SignIn(words, axis);
        }

        return SignIn(words.Except(others), axis);
    }

    /// <summary>A sign on any part counts for all, since a spreadsheet cannot keep -0 degrees.</summary>
    private string? WithMinutes(Row row, string degrees)
    {
        Cell[] cells = [new(degrees), layout.CellOf(row, axis.Minutes), layout.CellOf(row, axis.Seconds)];
        var parts = cells.Select(cell => cell.IsMissing ? 0 : NumberIn(cell)).OfType<double>().ToList();
        if (parts.Count < cells.Length || (cells[1].IsMissing && double.IsInteger(parts[0])))
        {
            return null;
        }

        var sign = parts.Exists(double.IsNegative) ? "-" : "";
        var sides = cells.SelectMany(cell =>
            OneNumber().Match(Typography.Plain(cell.Text).Replace(',', '.')).Groups["side"].Captures
        );
        var given = parts[..Math.Max(1, parts.FindLastIndex(part => part != 0) + 1)];
        return $"{sign}{string.Join(':', given.Select(part => $"{Math.Abs(part):0.############}"))} {string.Join(' ', sides)}".TrimEnd();
    }

    /// <summary>A row that names no hemisphere must say it by a letter of its own, or by a sign on either of its angles.</summary>
    private double? WithHemisphere(Row row, string text)
    {
        var hemisphere = layout.CellOf(row, axis.Hemisphere);
        if (!hemisphere.IsMissing)
        {
            return Angles.Parse($"{text} {hemisphere.Text.Trim('°', ' ')}", axis);
        }

        var angle = Angles.Parse(text, axis);
        var isSigned = angle <= 0 || NumberIn(layout.CellOf(row, axis.Other.Degrees)) < 0;
        return isSigned || Angles.HasSide(text) ? angle : null;
    }

    // As in (-S), (S-) or - = South, and not the dash of "Latitude - S".
    [GeneratedRegex(@"[(/,] ?-|- ?[=)]")]
    private static partial Regex MinusSign();

    [GeneratedRegex("""^(?<side>\p{L}+)? ?(?<number>[-+]?[0-9]+(\.[0-9]+)?) ?[°'"]* ?(?<side>\p{L}+)?$""")]
    private static partial Regex OneNumber();
}
