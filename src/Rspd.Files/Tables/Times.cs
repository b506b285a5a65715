using System.Globalization;
using Google.Protobuf.WellKnownTypes;

namespace Rspd.Files.Tables;

/// <summary>Times as people type them, where that leaves no doubt.</summary>
public static class Times
{
    public const string Rule = "it must be a time with its zone, such as 2030-01-31T06:00Z or 2030-01-31T08:00+02:00";

    /// <summary>Null if the text does not keep the <see cref="Rule"/>.</summary>
    public static Timestamp? Parse(string text)
    {
        // In any other order, the day and the month could be taken for each other.
        var startsWithYear = text is [_, _, _, _, '-', ..];
        if (!startsWithYear || !DateTime.TryParse(text, null, DateTimeStyles.AdjustToUniversal, out var time))
        {
            return null;
        }

        var hasZone = time.Kind == DateTimeKind.Utc;
        return hasZone ? Timestamp.FromDateTime(time) : null;
    }
}
