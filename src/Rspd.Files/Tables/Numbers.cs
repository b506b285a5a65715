using System.Globalization;
using System.Text.RegularExpressions;

namespace Rspd.Files.Tables;

/// <summary>Numbers as people type them. Null means that the text is not one.</summary>
internal static partial class Numbers
{
    /// <summary>The decimal mark that a cell must be using. Null if it has none, or if either would do, as in 1,200.</summary>
    public static char? DecimalMarkOf(Cell cell)
    {
        var text = Typography.Plain(cell.Text);
        var last = text.AsSpan().LastIndexOfAny('.', ',');
        if (cell.IsNumber || last < 0 || IsAmbiguous(cell))
        {
            return null;
        }

        var endsInDigit = char.IsAsciiDigit(text.TrimEnd('%')[^1]);
        if (!endsInDigit)
        {
            return null;
        }

        // A mark that recurs, as in 1.200.000, groups the thousands.
        var mark = text[last];
        var recurs = text.IndexOf(mark) < last;
        return recurs ? OtherMark(mark) : mark;
    }

    /// <summary>Whether its one mark could be a decimal mark or could group thousands.</summary>
    public static bool IsAmbiguous(Cell cell) => !cell.IsNumber && Ambiguous().IsMatch(Typography.Plain(cell.Text));

    /// <summary>Reads 1234.5, 1,234.5, 1 234,5, 2e-5 or 99.5%. The given mark decides only what the cell leaves open.</summary>
    public static double? Parse(Cell cell, char decimalMark)
    {
        var mark = cell.IsNumber ? '.' : DecimalMarkOf(cell) ?? decimalMark;
        if (WithoutGrouping(Typography.Plain(cell.Text), OtherMark(mark)) is not { } text)
        {
            return null;
        }

        var digits = text.Replace(mark, '.').TrimEnd('%');
        if (!text.EndsWith('%'))
        {
            return ParseFinite(digits);
        }

        if (digits.Contains('e', StringComparison.OrdinalIgnoreCase))
        {
            return ParseFinite(digits) / 100;
        }

        // Moving the point in the text gives the very double that 0.995 would.
        return ParseFinite(digits + "e-2");
    }

    /// <summary>Reads a number as programs write it, with a point and no grouping.</summary>
    public static double? ParseFinite(string text) =>
        double.TryParse(text, NumberStyles.Float, null, out var number) && double.IsFinite(number) ? number : null;

    private static char OtherMark(char mark) => mark == '.' ? ',' : '.';

    /// <summary>The text without the marks, spaces or apostrophes that group its thousands. Null if they do not.</summary>
    private static string? WithoutGrouping(string text, char groupMark)
    {
        if (!text.AsSpan().ContainsAny(groupMark, ' ', '\''))
        {
            return text;
        }

        return Grouped().IsMatch(text) ? string.Concat(text.Split([groupMark, ' ', '\''])) : null;
    }

    // 1,200 or -12.500, but not 0,125 or 1234.500.
    [GeneratedRegex(@"^[-+]?[1-9][0-9]{0,2}[.,][0-9]{3}$")]
    private static partial Regex Ambiguous();

    // Groups of three under one separator, and perhaps a fraction after another mark: 1,234,567.5, 1 234,5 or 1'234.
    [GeneratedRegex(@"^[-+]?[0-9]{1,3}(?<group>[.,' ])[0-9]{3}(\k<group>[0-9]{3})*((?!\k<group>)[.,][0-9]*)?$")]
    private static partial Regex Grouped();
}
