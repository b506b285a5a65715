using System.Text.RegularExpressions;
using Rspd.Files.Tables;
using Rspd.V1;

namespace Rspd.Files.Zones;

/// <summary>OpenAir's places: 46:30:15 N 007:05:00 E, with decimals in the last part, or with the letters first.</summary>
internal static partial class OpenAirCoordinates
{
    private const string Angle = @"[0-9][0-9.:°'""′″ ]*";
    private const int PartsPerUnit = 60;
    private const int MaxParts = 3;

    /// <summary>Exactly so many places, from the text of a record.</summary>
    public static List<Location> Parse(string text, int count, OpenAirRecord record)
    {
        var pattern = text.Length > 0 && char.IsLetter(text[0]) ? LettersFirst() : LettersLast();
        var places = pattern.Matches(text).Select(ToLocation).ToList();
        var hasMore = pattern.Replace(text, "").AsSpan().ContainsAnyExcept(' ', ',');
        if (hasMore || places.Count != count || !places.All(Rings.IsOnEarth))
        {
            var expected = count == 1 ? "a place" : $"{count} places";
            throw record.Refusal($"which must give {expected} such as 46:30:15 N 007:05:00 E");
        }

        return places;
    }

    private static Location ToLocation(Match place) =>
        new()
        {
            LatitudeDeg = Degrees(place.Groups["latitude"].Value) * (place.Groups["ns"].Value is "S" or "s" ? -1 : 1),
            LongitudeDeg = Degrees(place.Groups["longitude"].Value) * (place.Groups["ew"].Value is "W" or "w" ? -1 : 1),
        };

    /// <summary>NaN if it is no angle. Files that were rounded have 60 minutes or seconds.</summary>
    private static double Degrees(string text)
    {
        var parts = text.Split([':', '°', '\'', '"', '′', '″', ' '], StringSplitOptions.RemoveEmptyEntries);
        var numbers = Array.ConvertAll(parts, part => Numbers.ParseFinite(part) ?? double.NaN);
        if (numbers.Length > MaxParts || numbers.Skip(1).Any(part => part > PartsPerUnit) || !numbers[..^1].All(double.IsInteger))
        {
            return double.NaN;
        }

        return numbers.Select((part, index) => part / Math.Pow(PartsPerUnit, index)).Sum();
    }

    [GeneratedRegex($@"\G[ ,]*(?<latitude>{Angle})(?<ns>[NS])[ ,]*(?<longitude>{Angle})(?<ew>[EW])", RegexOptions.IgnoreCase)]
    private static partial Regex LettersLast();

    [GeneratedRegex($@"\G[ ,]*(?<ns>[NS]) ?(?<latitude>{Angle}),? ?(?<ew>[EW]) ?(?<longitude>{Angle})", RegexOptions.IgnoreCase)]
    private static partial Regex LettersFirst();
}
