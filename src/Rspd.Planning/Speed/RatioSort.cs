using System.Numerics;

namespace Rspd.Planning;

/// <summary>A stable sort by falling ratio, several times faster than a comparison sort on large inputs.</summary>
/// <remarks>
/// Each trip becomes one 64-bit word: the leading bits of its sort key, and then its position. A radix sort orders the words
/// by those leading bits, and a comparison sort finishes the few groups that share them.
/// </remarks>
internal static class RatioSort
{
    private const int Digits = 3;
    private const int BitsPerDigit = 11;
    private const int BucketsPerDigit = 1 << BitsPerDigit;
    private const int PositionBits = 64 - (Digits * BitsPerDigit);
    private const ulong PositionMask = (1UL << PositionBits) - 1;

    // Up to this many trips, a comparison sort is the faster.
    private const int SmallInput = 512;

    /// <summary>The positions of <paramref name="trips"/>, best ratio first. No ratio may be negative or NaN.</summary>
    public static int[] Order(ReadOnlySpan<Expectation> trips)
    {
        var order = GC.AllocateUninitializedArray<int>(trips.Length);
        using var space = new PooledArray<ulong>(2 * trips.Length);
        var words = space.Span[..trips.Length];
        if (trips.Length <= SmallInput)
        {
            for (var position = 0; position < order.Length; position++)
            {
                order[position] = position;
            }

            SortByComparison(trips, order, scratch: words);
            return order;
        }

        WriteWords(trips, words);
        var sorted = SortByLeadingBits(words, scratch: space.Span[trips.Length..]);
        var start = 0;
        while (start < sorted.Length)
        {
            var leadingBits = sorted[start] >> PositionBits;
            var end = start;
            while (end < sorted.Length && sorted[end] >> PositionBits == leadingBits)
            {
                order[end] = (int)(sorted[end] & PositionMask);
                end++;
            }

            if (end - start > 1)
            {
                SortByComparison(trips, order.AsSpan(start..end), scratch: sorted[start..end]);
            }

            start = end;
        }

        return order;
    }

    // Doubles that are not negative sort as their bits do. Inverting the bits puts the best ratio first.
    private static ulong Key(Expectation trip) => ~BitConverter.DoubleToUInt64Bits(trip.Ratio);

    private static void WriteWords(ReadOnlySpan<Expectation> trips, Span<ulong> words)
    {
        var least = ulong.MaxValue;
        var greatest = ulong.MinValue;
        for (var position = 0; position < trips.Length; position++)
        {
            var key = Key(trips[position]);
            words[position] = key;
            least = Math.Min(least, key);
            greatest = Math.Max(greatest, key);
        }

        // The keys are spread over the whole word, so that their leading bits tell as many apart as they can.
        var shift = BitOperations.LeadingZeroCount((greatest - least) | 1);
        for (var position = 0; position < words.Length; position++)
        {
            var spreadKey = (words[position] - least) << shift;
            words[position] = (spreadKey & ~PositionMask) | (uint)position;
        }
    }

    /// <summary>A radix sort, least digit first. Returns whichever of the two spans holds the result.</summary>
    private static Span<ulong> SortByLeadingBits(Span<ulong> words, Span<ulong> scratch)
    {
        var buckets = new int[Digits * BucketsPerDigit];
        foreach (var word in words)
        {
            buckets[Bucket(word, digit: 0)]++;
            buckets[Bucket(word, digit: 1)]++;
            buckets[Bucket(word, digit: 2)]++;
        }

        for (var digit = 0; digit < Digits; digit++)
        {
            ReplaceCountsWithStarts(buckets.AsSpan(digit * BucketsPerDigit, BucketsPerDigit));
            foreach (var word in words)
            {
                ref var nextSlot = ref buckets[Bucket(word, digit)];
                scratch[nextSlot] = word;
                nextSlot++;
            }

            var source = words;
            words = scratch;
            scratch = source;
        }

        return words;
    }

    private static void ReplaceCountsWithStarts(Span<int> buckets)
    {
        var start = 0;
        for (var bucket = 0; bucket < buckets.Length; bucket++)
        {
            var count = buckets[bucket];
            buckets[bucket] = start;
            start += count;
        }
    }

    private static int Bucket(ulong word, int digit)
    {
        var digitValue = (int)(word >> (PositionBits + (digit * BitsPerDigit))) & (BucketsPerDigit - 1);
        return (digit * BucketsPerDigit) + digitValue;
    }

    private static void SortByComparison(ReadOnlySpan<Expectation> trips, Span<int> positions, Span<ulong> scratch)
    {
        var keys = scratch;
        for (var i = 0; i < positions.Length; i++)
        {
            keys[i] = Key(trips[positions[i]]);
        }

        keys.Sort(positions);

        // That sort is not stable, so each group of equal keys is put back in the input's order.
        var start = 0;
        for (var end = 1; end <= keys.Length; end++)
        {
            if (end == keys.Length || keys[end] != keys[start])
            {
                positions[start..end].Sort();
                start = end;
            }
        }
    }
}
