using System.Globalization;
using System.Text.RegularExpressions;
using Rspd.Files.Tables;

namespace Rspd.Files.Places;

/// <summary>One latitude or longitude as people type it.</summary>
internal static partial class Angles
{
    private const int MaxLength = 100;

    // Minutes in a degree, and seconds in a minute.
    private const int PartsPerUnit = 60;

    // Pieces of the patterns: a number such as 2 or 04.75, and a hemisphere.
    private const string Part = @"(?<part>[0-9]+(\.[0-9]+)?)";
    private const string Side = @"(?<side>\p{L}+)\.?";

    /// <summary>Reads -2.079, -2,079, 2.079 S, 2°04'45"S, S02 04.75, 2:04:45S, 2d04m45s S or 020445S. Null if it is none.</summary>
    public static double? Parse(string text, Axis axis)
    {
        var plain = Typography.Plain(text).Replace(',', '.');
        if (double.TryParse(plain, NumberStyles.Float, null, out var degrees))
        {
            return double.IsFinite(degrees) ? degrees : null;
        }

        if (plain.Length > MaxLength || Signed().Match(WithSymbols(plain)) is not { Success: true } signed)
        {
            return null;
        }

        var hasSide = signed.Groups["side"].Success;
        var magnitude = Magnitude(signed.Groups["angle"].Value, axis, hasSide);
        return SignOf(signed, axis) * magnitude;
    }

    /// <summary>Whether it names its hemisphere itself.</summary>
    public static bool HasSide(string text) =>
        text.Length <= MaxLength && Signed().Match(WithSymbols(text)).Groups["side"].Success;

    private static string WithSymbols(string text)
    {
        var degrees = DegreeWord().Replace(text, "°");
        return MinutesAndSecondsInWords().Replace(degrees, "'${seconds}");
    }

    /// <summary>Null if it is given in two ways that differ, or by a letter of the other axis.</summary>
    private static int? SignOf(Match signed, Axis axis)
    {
        var signs = signed.Groups["side"].Captures.Select(side => axis.SignOf(side.Value)).ToHashSet();
        if (signed.Groups["sign"].Success)
        {
            signs.Add(signed.Groups["sign"].Value == "-" ? -1 : 1);
        }

        return signs.Count <= 1 ? signs.FirstOrDefault(1) : null;
    }

    private static double? Magnitude(string angle, Axis axis, bool hasSide)
    {
        // Without a hemisphere, these are more likely a slip for 35.10, or a date.
        if (!hasSide && Doubtful().IsMatch(angle))
        {
            return null;
        }

        var packed = axis == Axis.Latitude ? PackedLatitude() : PackedLongitude();
        var match = hasSide && packed.IsMatch(angle) ? packed.Match(angle) : DegreesMinutesSeconds().Match(angle);
        var parts = match.Groups["part"].Captures.Select(part => double.Parse(part.Value)).ToList();
        if (parts.Count == 0 || !parts[..^1].All(double.IsInteger) || parts.Skip(1).Any(part => part >= PartsPerUnit))
        {
            return null;
        }

        // Degrees + minutes / 60 + seconds / 60².
        return parts.Select((part, place) => part / Math.Pow(PartsPerUnit, place)).Sum();
    }

    [GeneratedRegex($@"^({Side} ?)?(?<sign>[-+])? ?(?<angle>[0-9][^\p{{L}}]*?)( ?{Side})*$")]
    private static partial Regex Signed();

    // Degrees, then perhaps minutes, then perhaps seconds.
    [GeneratedRegex($"""^{Part}( ?°|( ?[°:-] ?| ){Part}( ?'|( ?[':-] ?| ){Part}( ?("|''?))?)?)?$""")]
    private static partial Regex DegreesMinutesSeconds();

    // Aviation's, with nothing between the parts: DDMM or DDMMSS, and decimals in the last.
    [GeneratedRegex(@"^(?<part>[0-9]{2}){1,2}(?<part>[0-9]{2}(\.[0-9]+)?)$")]
    private static partial Regex PackedLatitude();

    [GeneratedRegex(@"^(?<part>[0-9]{3})(?<part>[0-9]{2})?(?<part>[0-9]{2}(\.[0-9]+)?)$")]
    private static partial Regex PackedLongitude();

    [GeneratedRegex("^[0-9]+ [0-9]+$|-")]
    private static partial Regex Doubtful();

    [GeneratedRegex("(?<=[0-9]) ?(deg(rees)?|[do](?= ?[0-9]))")]
    private static partial Regex DegreeWord();

    // Only after an m is an s the seconds, and not the south.
    [GeneratedRegex(@"(?<=[0-9]) ?m(in)?( ?(?<seconds>[0-9][0-9.]*)( ?sec|s)?)?")]
    private static partial Regex MinutesAndSecondsInWords();
}
