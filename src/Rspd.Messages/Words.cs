using System.Globalization;
using System.Text;

namespace Rspd.Messages;

/// <summary>Text, numbers and enums as people read them, the same in every program.</summary>
public static class Words
{
    /// <summary>Text that is safe on a terminal: control characters, and those that reorder a line, become escapes.</summary>
    public static string Printable(this string text)
    {
        var printable = new StringBuilder(text.Length);
        foreach (var letter in text)
        {
            var isUnsafe = char.IsControl(letter) || letter is (>= '\u2028' and <= '\u202E') or (>= '\u2066' and <= '\u2069');
            if (isUnsafe)
            {
                printable.Append(CultureInfo.InvariantCulture, $"\\u{(int)letter:x4}");
            }
            else
            {
                printable.Append(letter);
            }
        }

        return printable.ToString();
    }

    /// <summary>At most so many characters, never ending in half of one.</summary>
    public static string Clipped(this string text, int length)
    {
        if (text.Length <= length)
        {
            return text;
        }

        return char.IsHighSurrogate(text[length - 1]) ? text[..(length - 1)] : text[..length];
    }

    /// <summary>"OutOfContact" as "out of contact".</summary>
    public static string InWords<T>(this T value)
        where T : struct, Enum =>
        string.Concat(value.ToString().Select(letter => char.IsUpper(letter) ? $" {char.ToLowerInvariant(letter)}" : $"{letter}"))
            .TrimStart();

    /// <summary>"1 trip", "2 trips".</summary>
    public static string Counted(long count, string one, string? many = null)
    {
        var noun = count == 1 ? one : many ?? one + "s";
        return $"{count:N0} {noun}";
    }

    /// <summary>"a, b", or "a, b and 3 more" if those are only the first of so many.</summary>
    public static string Listed(IEnumerable<string> first, int count)
    {
        var items = first.ToList();
        var listed = string.Join(", ", items);
        return count > items.Count ? $"{listed} and {count - items.Count:N0} more" : listed;
    }

    /// <summary>A site's id or name for a list, in quotes if it has a mark that would pass for the list's own.</summary>
    public static string InList(this string site) => site.AsSpan().ContainsAny(',', ';') ? $"\"{site}\"" : site;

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
            > 0.999995 and < 1 => ">99.999%",
            > 0.9995 and < 1 => $"{100 * value:0.###}%",
            _ => $"{100 * value:G3}%",
        };

    /// <summary>A chance that someone has set, as a percentage with all its digits.</summary>
    public static string Limit(double value) => $"{100 * value:G12}%";

    /// <summary>"3", "3-7" or "3 on".</summary>
    public static string Epochs(long first, long? last) =>
        last switch
        {
            null => $"{first} on",
            _ when last == first => $"{first}",
            _ => $"{first}-{last}",
        };

    /// <summary>"in epoch 3", "in epochs 3-7" or "from epoch 3 on".</summary>
    public static string InEpochs(long first, long? last) =>
        last switch
        {
            null => $"from epoch {first} on",
            _ when last == first => $"in epoch {first}",
            _ => $"in epochs {first}-{last}",
        };
}
