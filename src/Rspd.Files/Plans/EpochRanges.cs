using Rspd.Messages;

namespace Rspd.Files.Plans;

/// <summary>Lists of ranges of epochs, in order.</summary>
internal static class EpochRanges
{
    /// <summary>Adds a range, or lengthens the last one if the two adjoin.</summary>
    public static void Extend(this List<EpochRange> ranges, EpochRange next)
    {
        if (ranges.Count > 0 && ranges[^1].Last == next.First - 1)
        {
            ranges[^1] = ranges[^1] with { Last = next.Last };
        }
        else
        {
            ranges.Add(next);
        }
    }

    /// <summary>The epochs that are in both. Null if there are none.</summary>
    public static EpochRange? Overlap(EpochRange one, EpochRange other)
    {
        var first = Math.Max(one.First, other.First);
        var last = one.Last is null || other.Last < one.Last ? other.Last : one.Last;
        return last < first ? null : new EpochRange(first, last);
    }

    public static string InWords(this List<EpochRange> ranges) =>
        string.Join(", ", ranges.Select(epochs => Words.Epochs(epochs.First, epochs.Last)));
}
