using System.Text.RegularExpressions;
using Rspd.Files.Tables;
using Rspd.V1;

namespace Rspd.Files.Places;

/// <summary>A latitude and a longitude in one text, as people type them.</summary>
public static partial class Coordinates
{
    private const int MaxLength = 200;

    // Most certain first, since a comma may also be a decimal mark.
    private static readonly string[] PairSeparators = [";", ", ", ",", "/", " "];

    /// <summary>
    /// Reads "5.52, 27.47", "5,52; 27,47", a survey's "5.52 27.47 610 4", "POINT (27.47 5.52)" or 053112N0272812E. Null if it is
    /// none. The numbers may be out of range.
    /// </summary>
    public static Location? ParsePair(string text, bool isLongitudeFirst = false)
    {
        if (Split(text, isLongitudeFirst) is not { } pair)
        {
            return null;
        }

        var latitude = Angles.Parse(pair.Latitude, Axis.Latitude);
        var longitude = Angles.Parse(pair.Longitude, Axis.Longitude);
        return latitude is null || longitude is null
            ? null
            : new Location { LatitudeDeg = latitude.Value, LongitudeDeg = longitude.Value };
    }

    /// <summary>The two texts. Hemispheres, or a notation that has its own order, overrule the given order.</summary>
    internal static TextPair? Split(string text, bool isLongitudeFirst)
    {
        if (text.Length > MaxLength)
        {
            return null;
        }

        var plain = Typography.Plain(text);
        var prefix = Prefix().Match(plain);
        var numbers = plain[prefix.Length..].Trim(' ', '(', ')', '[', ']');
        if ((AtHemispheres(numbers) ?? AtSeparator(numbers)) is not [var first, var second, ..])
        {
            return null;
        }

        var isExchanged = Angles.HasSide(first)
            ? Angles.Parse(first, Axis.Latitude) is null
            : prefix.Groups["longitudeFirst"].Success || isLongitudeFirst;
        return isExchanged ? new TextPair(second, first) : new TextPair(first, second);
    }

    private static string[]? AtHemispheres(string text)
    {
        var match = Lettered().Match(text);
        return match.Success ? [match.Groups["first"].Value.Trim(' ', ','), match.Groups["second"].Value.Trim()] : null;
    }

    private static string[]? AtSeparator(string text)
    {
        foreach (var separator in PairSeparators)
        {
            // A survey adds the altitude and the accuracy. With commas, more than two parts may be decimal commas.
            var parts = text.Split(separator, StringSplitOptions.TrimEntries);
            var hasDecimalPoints = parts is [var first, var second, ..] && first.Contains('.') && second.Contains('.');
            var isSurveyPoint =
                parts.Length is 3 or 4 && (hasDecimalPoints || (!text.Contains(',') && !MinutesApart().IsMatch(text)));
            if (parts.Length == 2 || isSurveyPoint)
            {
                return parts;
            }
        }

        return null;
    }

    // Well-known text and R put the longitude first, and a geo: address the latitude.
    [GeneratedRegex(@"^(?<longitudeFirst>POINT( ?ZM?| M)?|c(?=\())|^geo:", RegexOptions.IgnoreCase)]
    private static partial Regex Prefix();

    // A hemisphere before each angle, or after each.
    [GeneratedRegex(
        @"^(?<first>[NSEWO] ?[0-9][^\p{L};/]*)[;/]? ?(?<second>[NSEWO] ?[0-9][^\p{L}]*)$"
            + @"|^(?<first>-?[0-9][^\p{L}]*[NSEWO])[ ,;/]*(?<second>-?[0-9][^\p{L}]*[NSEWO])$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Lettered();

    // Such as 15 36 00 or -15 36.5 35 06.5, where whole degrees have their minutes after them.
    [GeneratedRegex(@"^-?[0-9]+°? ([0-9]+'? [0-9.]+""?|[0-9.]+'? -?[0-9]+°? [0-9.]+'?)$")]
    private static partial Regex MinutesApart();
}

/// <summary>A latitude and a longitude, or a northing and an easting, as they were typed.</summary>
internal readonly record struct TextPair(string Latitude, string Longitude);
