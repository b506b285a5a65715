using System.Globalization;
using System.Text.RegularExpressions;
using Rspd.Messages;

namespace Rspd.Files.Tables;

/// <summary>Numbers and coordinates as people type them. Null means that the text is not one.</summary>
public static partial class Numbers
{
    private static readonly string[] PairSeparators = [";", ", ", ",", " "];

    /// <summary>The decimal mark that a cell must be using. Null if it has none, or if either would do, as in 1,200.</summary>
    public static char? DecimalMarkOf(Cell cell)
    {
        var text = Plain(cell.Text);
        var last = text.AsSpan().LastIndexOfAny('.', ',');
        return cell.IsNumber || last < 0 || IsAmbiguous(cell) || !char.IsAsciiDigit(text.TrimEnd('%')[^1]) ? null
            : text.IndexOf(text[last]) < last ? Other(text[last])
            : text[last];
    }

    public static bool IsAmbiguous(Cell cell) => !cell.IsNumber && Ambiguous().IsMatch(Plain(cell.Text));

    /// <summary>Reads 1234.5, 1,234.5, 1 234,5, 2e-5 or 99.5%. The given mark decides only what the cell leaves open.</summary>
    public static double? Parse(Cell cell, char decimalMark)
    {
        var text = Plain(cell.Text);
        var mark = cell.IsNumber ? '.' : DecimalMarkOf(cell) ?? decimalMark;
        if (text.Contains(Other(mark)) || text.Contains(' ') || text.Contains('\''))
        {
            text = Grouped().IsMatch(text)
                ? string.Concat(text.Where(letter => letter != Other(mark) && letter is not (' ' or '\'')))
                : "";
        }

        // Moving the point in the text gives the very double that 0.995 would.
        var (digits, isPercent) = (text.Replace(mark, '.').TrimEnd('%'), text.EndsWith('%'));
        var isShifted = isPercent && !digits.Contains('e', StringComparison.OrdinalIgnoreCase);
        return
            double.TryParse(isShifted ? digits + "e-2" : digits, NumberStyles.Float, null, out var number)
            && double.IsFinite(number)
            ? isPercent && !isShifted
                ? number / 100
                : number
            : null;
    }

    /// <summary>Reads -2.079, -2,079, 2.079 S or 2°04'45"S. The hemispheres are "NS" or "EW".</summary>
    public static double? ParseDegrees(Cell cell, string hemispheres)
    {
        var text = Plain(cell.Text).Replace(',', '.');
        if (double.TryParse(text, NumberStyles.Float, null, out var plain))
        {
            return double.IsFinite(plain) ? plain : null;
        }

        var match = Degrees().Match(text);
        var (side, parts) = (
            match.Groups["side"],
            match.Groups["part"].Captures.Select(part => double.Parse(part.Value)).ToList()
        );
        var hemisphere = side.Success ? hemispheres.IndexOf(char.ToUpperInvariant(side.Value[0])) : 0;
        return
            match.Success
            && hemisphere >= 0
            && side.Captures.Count <= 1
            && parts.Skip(1).All(part => part < 60)
            && !(side.Success && match.Groups["minus"].Success)
            ? (hemisphere == 1 || match.Groups["minus"].Success ? -1 : 1)
                * parts.Select((part, place) => part / Math.Pow(60, place)).Sum()
            : null;
    }

    /// <summary>Reads "5.52, 27.47", "5,52; 27,47", a survey's "5.52 27.47 610 4" or "POINT (27.47 5.52)".</summary>
    public static (double Latitude, double Longitude)? ParsePair(string text, bool isLongitudeFirst = false)
    {
        text = Plain(text);
        var isPoint = text.StartsWith("POINT", StringComparison.OrdinalIgnoreCase);
        text = (isPoint ? text[5..] : text).Trim(' ', '(', ')', '[', ']');
        var parts = PairSeparators
            .Select(separator => text.Split(separator, StringSplitOptions.TrimEntries))
            .FirstOrDefault(cut => cut.Length == 2 || (cut.Length is 3 or 4 && !text.Contains(',')));
        var (latitude, longitude) = isPoint || isLongitudeFirst ? (1, 0) : (0, 1);
        return
            parts is not null
            && ParseDegrees(new(parts[latitude]), "NS") is { } north
            && ParseDegrees(new(parts[longitude]), "EW") is { } east
            ? (north, east)
            : null;
    }

    private static char Other(char mark) => mark == '.' ? ',' : '.';

    /// <summary>Typographic minus signs, narrow spaces and full-width characters in their plain forms.</summary>
    public static string Plain(string text) =>
        (
            System.Text.Ascii.IsValid(text)
                ? text
                : string.Concat(
                    text.Select(letter =>
                        letter switch
                        {
                            '−' or '–' => '-',
                            '\u202F' or '\u2009' => ' ',
                            '’' or '′' => '\'',
                            >= '！' and <= '～' => (char)(letter - '！' + '!'),
                            _ => letter,
                        }
                    )
                )
        ).Replace(" %", "%");

    [GeneratedRegex(@"^[-+]?[1-9][0-9]{0,2}[.,][0-9]{3}$")]
    private static partial Regex Ambiguous();

    [GeneratedRegex(@"^[-+]?[0-9]{1,3}(?<group>[.,' ])[0-9]{3}(\k<group>[0-9]{3})*((?!\k<group>)[.,][0-9]*)?$")]
    private static partial Regex Grouped();

    [GeneratedRegex(
        """^(?<side>[NSEW])? ?(?<minus>-)?(?<part>[0-9]+(\.[0-9]+)?)( ?[°º]( ?(?<part>[0-9]+(\.[0-9]+)?) ?'( ?(?<part>[0-9]+(\.[0-9]+)?) ?("|''|″|”)?)?)?)? ?(?<side>[NSEW])?$""",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Degrees();
}
