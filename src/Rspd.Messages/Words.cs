using System.Globalization;
using System.Text;
using Rspd.V1;

namespace Rspd.Messages;

/// <summary>The contract's values as people read them, the same in every program.</summary>
public static class Words
{
    /// <summary>Text that is safe on a terminal: control characters, and those that reorder a line, become escapes.</summary>
    public static string Printable(this string text)
    {
        var printable = new StringBuilder(text.Length);
        foreach (var letter in text)
        {
            var isUnsafe = char.IsControl(letter) || letter is (>= '\u2028' and <= '\u202E') or (>= '\u2066' and <= '\u2069');
            _ = isUnsafe ? printable.Append(CultureInfo.InvariantCulture, $"\\u{(int)letter:x4}") : printable.Append(letter);
        }

        return printable.ToString();
    }

    /// <summary>At most so many characters, never ending in half of one.</summary>
    public static string Clipped(this string text, int length) =>
        text.Length <= length ? text : text[..(char.IsHighSurrogate(text[length - 1]) ? length - 1 : length)];

    /// <summary>"OutOfContact" as "out of contact".</summary>
    public static string InWords<T>(this T value)
        where T : struct, Enum =>
        string.Concat(value.ToString().Select(letter => char.IsUpper(letter) ? $" {char.ToLowerInvariant(letter)}" : $"{letter}"))
            .TrimStart();

    /// <summary>"1 trip", "2 trips".</summary>
    public static string Counted(long count, string one, string? many = null) =>
        $"{count:N0} {(count == 1 ? one : many ?? one + "s")}";

    public static string Amount(double value) =>
        Math.Abs(value) switch
        {
            double.PositiveInfinity => "unbounded",
            0 => "0",
            >= 1e15 or < 0.001 => $"{value:0.###e0}",
            < 100 => $"{value:0.####}",
            _ => $"{value:N2}",
        };

    /// <summary>An amount that the contract leaves out when it has no bound.</summary>
    public static string Amount(bool isPresent, double value) => Amount(isPresent ? value : double.PositiveInfinity);

    /// <summary>A percentage that rounds to neither 0 nor 100 unless it is that.</summary>
    public static string Chance(double value) =>
        value switch
        {
            > 0 and < 1e-6 => $"{100 * value:0.#e0}%",
            > 0.9995 and < 1 => value > 0.999995 ? ">99.999%" : $"{100 * value:0.###}%",
            _ => $"{100 * value:G3}%",
        };

    /// <summary>"3", "3-7" or "3 on".</summary>
    public static string Epochs(long first, long? last) =>
        last is null ? $"{first} on"
        : last == first ? $"{first}"
        : $"{first}-{last}";

    /// <summary>One line, such as "epoch 3: delivered Huye".</summary>
    public static string Describe(this Event entry)
    {
        var (trip, action) = (
            entry.Trip(),
            entry.Updated ?? entry.Held ?? entry.Resumed ?? entry.Cancelled ?? entry.LossReported ?? entry.Reinstated
        );
        var what = entry.KindCase switch
        {
            Event.KindOneofCase.None => "unknown event",
            Event.KindOneofCase.EpochStarted => "started",
            Event.KindOneofCase.Updated => $"updated to revision {entry.Revision}",
            _ => $"{entry.KindCase.InWords()} {trip?.PackageId}".TrimEnd(),
        };
        var remark = (trip?.Detail ?? action?.Note) is { Length: > 0 } text ? $" ({text})" : "";
        var flags =
            entry.Flags.Count == 0 ? "" : $" [{entry.Verdict.InWords()}: {string.Join(", ", entry.Flags.Select(InWords))}]";
        return $"epoch {entry.Epoch}: {what}{remark}{flags}".Printable();
    }

    public static string Progress(this Mission mission) =>
        mission.HasEpochCount ? $"{mission.Epoch} of {mission.EpochCount}" : $"{mission.Epoch}, with no end";

    public static string Where(this Drone drone) =>
        drone.Place.Trip switch
        {
            null when drone.Role == DroneRole.Lost => $"lost in epoch {drone.Place.Epoch}",
            null => drone.Telemetry is { Status: [_, ..] status } ? $"at the depot: {status}" : "at the depot",
            var trip => $"{(trip.Delivered ? "back from" : "out to")} {trip.Package.Id}",
        };

    /// <summary>The details of any of the trip events; null for other kinds.</summary>
    public static TripEvent? Trip(this Event entry) =>
        entry.Departed ?? entry.Delivered ?? entry.Returned ?? entry.Aborted ?? entry.Failed ?? entry.Refused;
}
