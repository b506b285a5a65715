using System.Globalization;
using System.Text.RegularExpressions;
using Rspd.V1;

namespace Rspd.Files.Tables;

/// <summary>Latitudes and longitudes as people type them. Null means that the text is not one.</summary>
public static partial class Coordinates
{
    private const string WktPoint = "POINT";

    // Pieces of the pattern for degrees: a number such as 2 or 04.75, and a hemisphere.
    private const string Part = @"(?<part>[0-9]+(\.[0-9]+)?)";
    private const string Side = "(?<side>[NSEW])";

    // Minutes in a degree, and seconds in a minute.
    private const int PartsPerUnit = 60;

    // Most certain first, since a comma may also be a decimal mark.
    private static readonly string[] PairSeparators = [";", ", ", ",", " "];

    /// <summary>Reads "5.52, 27.47", "5,52; 27,47", a survey's "5.52 27.47 610 4" or "POINT (27.47 5.52)".</summary>
    public static Location? ParsePair(string text, bool isLongitudeFirst = false)
    {
        var pair = Typography.Plain(text);
        if (pair.StartsWith(WktPoint, StringComparison.OrdinalIgnoreCase))
        {
            pair = pair[WktPoint.Length..];
            isLongitudeFirst = true;
        }

        if (SplitPair(pair.Trim(' ', '(', ')', '[', ']')) is not { } parts)
        {
            return null;
        }

        var latitude = ParseDegrees(isLongitudeFirst ? parts[1] : parts[0], Hemispheres.NorthSouth);
        var longitude = ParseDegrees(isLongitudeFirst ? parts[0] : parts[1], Hemispheres.EastWest);
        if (latitude is null || longitude is null)
        {
            return null;
        }

        return new Location { LatitudeDeg = latitude.Value, LongitudeDeg = longitude.Value };
    }

    /// <summary>Reads -2.079, -2,079, 2.079 S or 2°04'45"S.</summary>
    internal static double? ParseDegrees(string text, Hemispheres hemispheres)
    {
        var plain = Typography.Plain(text).Replace(',', '.');
        if (double.TryParse(plain, NumberStyles.Float, null, out var degrees))
        {
            return double.IsFinite(degrees) ? degrees : null;
        }

        var match = DegreesMinutesSeconds().Match(plain);
        if (!match.Success || SignOf(match, hemispheres) is not { } sign)
        {
            return null;
        }

        var parts = match.Groups["part"].Captures.Select(part => double.Parse(part.Value)).ToList();
        var minutesAndSeconds = parts.Skip(1);
        if (minutesAndSeconds.Any(part => part >= PartsPerUnit))
        {
            return null;
        }

        // Degrees + minutes / 60 + seconds / 60².
        return sign * parts.Select((part, place) => part / Math.Pow(PartsPerUnit, place)).Sum();
    }

    private static string[]? SplitPair(string text)
    {
        foreach (var separator in PairSeparators)
        {
            // A survey adds the altitude and the accuracy. With commas, more than two parts may be decimal commas.
            var parts = text.Split(separator, StringSplitOptions.TrimEntries);
            var isSurveyPoint = parts.Length is 3 or 4 && !text.Contains(',');
            if (parts.Length == 2 || isSurveyPoint)
            {
                return parts;
            }
        }

        return null;
    }

    /// <summary>1 or -1. Null if the sign is given twice, or by a letter of the other coordinate.</summary>
    private static int? SignOf(Match match, Hemispheres hemispheres)
    {
        var hasMinus = match.Groups["minus"].Success;
        var letters = match.Groups["side"].Captures;
        if (letters.Count == 0)
        {
            return hasMinus ? -1 : 1;
        }

        if (letters.Count > 1 || hasMinus)
        {
            return null;
        }

        var letter = char.ToUpperInvariant(letters[0].Value[0]);
        if (letter == hemispheres.Positive)
        {
            return 1;
        }

        return letter == hemispheres.Negative ? -1 : null;
    }

    // Degrees, then perhaps minutes, then perhaps seconds, with a hemisphere before or after: S 2.079, -2°04.75' or 2°04'45"S.
    [GeneratedRegex(
        $"""^{Side}? ?(?<minus>-)?{Part}( ?[°º]( ?{Part} ?'( ?{Part} ?("|''|″|”)?)?)?)? ?{Side}?$""",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex DegreesMinutesSeconds();
}
