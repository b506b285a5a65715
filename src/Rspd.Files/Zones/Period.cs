using System.Globalization;
using System.Text.Json;
using System.Text.RegularExpressions;

namespace Rspd.Files.Zones;

/// <summary>A time in which a zone applies.</summary>
/// <param name="Start">Null if it has none, or none that can be read.</param>
/// <param name="End">The latest that the file can mean. Null if it has none, or none that is certain.</param>
/// <param name="HasSchedule">Whether the zone applies only on some days or at some hours.</param>
/// <param name="IsUnclear">Whether its dates cannot be read, or contradict each other.</param>
internal sealed partial record Period(DateTimeOffset? Start, DateTimeOffset? End, bool HasSchedule, bool IsUnclear)
{
    // Programs write 0001, 1899 or 1970 for "no date".
    private const int FirstRealYear = 2000;

    // The last place on Earth to reach a given hour is this far behind UTC.
    private static readonly TimeSpan LatestTimeZone = TimeSpan.FromHours(12);

    private static readonly Period Unclear = new(null, null, HasSchedule: false, IsUnclear: true);

    /// <summary>From ISO 8601 dates, either of which may be empty.</summary>
    public static Period Of(string startText, string endText)
    {
        var start = Parse(startText);
        var end = Latest(endText);
        var isUnreadable = (start is null && startText.Length > 0) || (end is null && endText.Length > 0);
        return isUnreadable || start > end ? Unclear : new Period(start, end, HasSchedule: false, IsUnclear: false);
    }

    /// <summary>From the applicability of ED-269 or the limitedApplicability of ED-318.</summary>
    public static List<Period> AllOf(JsonElement applicability) => [.. applicability.Items().Select(Of)];

    private static Period Of(JsonElement json)
    {
        if (json.ValueKind != JsonValueKind.Object)
        {
            return Unclear;
        }

        var isTemporary = json.Find("permanent").Text().ToUpperInvariant() is "" or "NO" or "FALSE";
        var period = isTemporary ? Of(json.Find("startDateTime").Text(), json.Find("endDateTime").Text()) : Of("", "");
        var schedule = json.Find("schedule").Items().Concat(json.Find("dailyPeriod").Items());
        return period with { HasSchedule = schedule.Any(LimitsDaysOrHours) };
    }

    private static bool LimitsDaysOrHours(JsonElement daily) =>
        daily.Find("day").Items().Any() || daily.Find("startTime").Text().Length > 0;

    private static DateTimeOffset? Latest(string text)
    {
        if (Parse(text) is not { Year: >= FirstRealYear } written)
        {
            return null;
        }

        var parts = IsoDate().Match(text).Groups;
        var restOfDay = parts["time"].Success ? TimeSpan.Zero : TimeSpan.FromDays(1);
        var doubt = parts["offset"].Success ? restOfDay : restOfDay + LatestTimeZone;
        return written > DateTimeOffset.MaxValue - doubt ? DateTimeOffset.MaxValue : written + doubt;
    }

    private static DateTimeOffset? Parse(string text)
    {
        const DateTimeStyles Utc = DateTimeStyles.AssumeUniversal | DateTimeStyles.AdjustToUniversal;
        return IsoDate().IsMatch(text) && DateTimeOffset.TryParse(text, null, Utc, out var time) ? time : null;
    }

    // Nothing else is certain: 03/04/2025 is in March or in April.
    [GeneratedRegex(@"^\d{4}-\d\d-\d\d(?<time>[T ]\d\d:\d\d(:\d\d(\.\d+)?)?(?<offset>Z|[-+]\d\d(:?\d\d)?)?)?$")]
    private static partial Regex IsoDate();
}
