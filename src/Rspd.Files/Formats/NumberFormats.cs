using System.Text.RegularExpressions;
using Rspd.Files.Places;
using Rspd.Files.Tables;

namespace Rspd.Files.Formats;

/// <summary>A spreadsheet's number as its user sees it, where the format carries meaning: 007, 99.5% or 0.3°S.</summary>
internal static partial class NumberFormats
{
    // Well within what a decimal holds, in which a fraction becomes a percentage with no rounding.
    private const double MaxFractionShownAsPercentage = 1e9;

    /// <summary>The format is written as Excel does.</summary>
    public static Cell CellOf(double number, string format)
    {
        var padsWithZeros = format.Length > 1 && !format.AsSpan().ContainsAnyExcept('0');
        if (padsWithZeros && double.IsInteger(number))
        {
            return new Cell(number.ToString(format), IsNumber: true);
        }

        // Only a bare % multiplies the number by 100.
        var isPercentage = format.EndsWith('%') && !format.EndsWith(@"\%", StringComparison.Ordinal);
        if (isPercentage && Math.Abs(number) < MaxFractionShownAsPercentage)
        {
            var percentage = (decimal)number * 100;
            return new Cell($"{percentage}%", IsNumber: true);
        }

        return Cell.Of(number) with
        {
            Suffix = format.AsSpan().ContainsAny('"', '\\') ? SuffixOf(format) : default,
        };
    }

    /// <summary>As much of a format as carries meaning, from the text that it gave: 000 for 007, and 0"S" for 0.3 S.</summary>
    public static string Of(string shown)
    {
        if (shown.All(char.IsAsciiDigit))
        {
            return shown.StartsWith('0') ? new string('0', shown.Length) : "";
        }

        return $"0\"{string.Concat(shown.Where(letter => char.IsLetter(letter) || letter is '%' or '‰'))}\"";
    }

    /// <summary>From the part of the format that is for positive numbers.</summary>
    private static char SuffixOf(string format)
    {
        var texts = Literal().Matches(format.Split(';')[0]).Select(literal => literal.Groups["text"].Value);
        var text = string.Concat(texts).Trim(' ', '°', 'º');
        var hasMeaning = text is "%" or "‰" || (Axis.Latitude.SignOf(text) ?? Axis.Longitude.SignOf(text)) is not null;
        return hasMeaning ? text[0] : default;
    }

    // Text in quotation marks, or one character after a backslash.
    [GeneratedRegex(
        """
            "(?<text>[^"]*)"|\\(?<text>.)
            """
    )]
    private static partial Regex Literal();
}
