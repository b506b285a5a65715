using System.Text.RegularExpressions;
using Rspd.Files.Projections;
using Rspd.Files.Tables;

namespace Rspd.Files.Places;

/// <summary>Places on a grid, as people type them: the metres and zones of UTM, and the codes that are not read.</summary>
internal static partial class GridText
{
    // Band S lies from 32° to 40° north.
    private const double MinNorthingOfBandS = 3_540_000;
    private const double MaxNorthingOfBandS = 4_440_000;

    /// <summary>Reads 725167.3, 725 167,3, 725,167 or 725167mE. Null if it is none.</summary>
    public static double? Metres(Cell cell)
    {
        var number = cell with { Text = Units().Replace(cell.Text, "") };

        // No metres of a zone are as few as 725.167.
        var decimalMark = Numbers.IsAmbiguous(number) && number.Text.Contains('.') ? ',' : '.';
        return number.IsEmpty ? null : Numbers.Parse(number, decimalMark);
    }

    /// <summary>Cuts "36L 725167 8274199" into its zone and its metres. Null for any other text.</summary>
    public static ZonedPair? SplitZoned(string text)
    {
        var match = Zoned().Match(text);
        var metres = new TextPair(match.Groups["northing"].Value, match.Groups["easting"].Value);
        return match.Success ? new ZonedPair(match.Groups["zone"].Value, metres) : null;
    }

    /// <summary>
    /// Reads 36L or 36 south. A bare 36 takes the hemisphere of the given zone, and so does 36S where the S could be a band of
    /// latitude. Null if it is no zone, or the hemisphere stays open.
    /// </summary>
    public static UtmZone? Zone(string text, double northingM, UtmZone? given)
    {
        var match = ZoneLabel().Match(text);
        if (!match.Success || int.Parse(match.Groups["number"].Value) is not (>= 1 and <= UtmZone.Count and var number))
        {
            return null;
        }

        var isSouth = match.Groups["side"].Value.ToUpperInvariant() switch
        {
            "" => given?.IsSouth,
            "S" when northingM is >= MinNorthingOfBandS and <= MaxNorthingOfBandS => given?.IsSouth,
            "S" or [>= 'C' and <= 'M'] => true,
            [>= 'N' and <= 'X'] => false,
            var word => Axis.Latitude.SignOf(word) is { } sign ? sign < 0 : null,
        };
        return isSouth is null ? null : new UtmZone(number, isSouth.Value);
    }

    public static bool IsZone(string text) => ZoneLabel().IsMatch(text);

    /// <summary>What kind of code for a place it is, in words. Null if it is none that is known.</summary>
    public static string? CodeKind(string text) =>
        text switch
        {
            _ when Mgrs().IsMatch(text) => "MGRS references",
            _ when PlusCode().IsMatch(text) => "plus codes",
            _ when ThreeWords().IsMatch(text) => "what3words addresses",
            _ => null,
        };

    [GeneratedRegex(@"^[EN] ?| ?m? ?[EN]?$")]
    private static partial Regex Units();

    [GeneratedRegex(
        @"^((?<zone>[0-9]{1,2} ?[A-Z])[ ,;]+)?(?<easting>0?[0-9]{6}(\.[0-9]+)?)( ?m? ?E)?[ ,;]+(?<northing>[0-9]{4,8}(\.[0-9]+)?)( ?m? ?N)?$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Zoned();

    [GeneratedRegex(@"^(UTM ?)?(zon[ea] ?)?(?<number>[0-9]{1,2}) ?(?<side>[A-Z]{0,5})$", RegexOptions.IgnoreCase)]
    private static partial Regex ZoneLabel();

    [GeneratedRegex("^[0-9]{1,2} ?[C-X] ?[A-Z]{2} ?[0-9]{2,5} ?[0-9]{2,5}$", RegexOptions.IgnoreCase)]
    private static partial Regex Mgrs();

    [GeneratedRegex(@"^[2-9CFGHJMPQRVWX]{4,8}\+[2-9CFGHJMPQRVWX]{2,3}\b")]
    private static partial Regex PlusCode();

    [GeneratedRegex(@"^///\p{L}+\.\p{L}+\.\p{L}+$")]
    private static partial Regex ThreeWords();
}

/// <summary>An easting and a northing, and their zone if the text has it.</summary>
internal sealed record ZonedPair(string Zone, TextPair Metres);
