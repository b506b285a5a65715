using System.Numerics;

namespace Rspd.Planning;

/// <summary>A stable sort by falling ratio, several times faster than a comparison sort on large inputs.</summary>
internal static class RatioSort
{
    private const int DigitBits = 11;
    private const int Digits = 3;
    private const int IndexBits = 64 - (Digits * DigitBits);
    private const int SmallInput = 512;

    /// <summary>The positions of <paramref name="trips"/>, best ratio first. No ratio may be negative or NaN.</summary>
    public static int[] Order(ReadOnlySpan<Stakes> trips)
    {
        var order = GC.AllocateUninitializedArray<int>(trips.Length);
        using var space = new Rented<ulong>(2 * trips.Length);
        var keys = space.Span[..trips.Length];
        var (least, greatest) = (ulong.MaxValue, ulong.MinValue);
        for (var i = 0; i < trips.Length; i++)
        {
            var key = keys[order[i] = i] = Key(trips[i]);
            (least, greatest) = (Math.Min(least, key), Math.Max(greatest, key));
        }

        if (trips.Length <= SmallInput)
        {
            SortExactly(keys, order);
            return order;
        }

        keys = SortByLeadingBits(keys, space.Span[trips.Length..], least, greatest);
        for (int start = 0, end; start < keys.Length; start = end)
        {
            var leadingBits = keys[start] >> IndexBits;
            for (end = start; end < keys.Length && keys[end] >> IndexBits == leadingBits; end++)
            {
                order[end] = (int)(keys[end] & ((1UL << IndexBits) - 1));
            }

            if (end - start > 1)
            {
                for (var i = start; i < end; i++)
                {
                    keys[i] = Key(trips[order[i]]);
                }

                SortExactly(keys[start..end], order.AsSpan(start..end));
            }
        }

        return order;
    }

    // Doubles that are not negative sort as their bits do.
    private static ulong Key(Stakes trip) => ~BitConverter.DoubleToUInt64Bits(trip.Ratio);

    /// <summary>Radix-sorts words that hold the leading bits of a key's offset from the least key, then its position.</summary>
    private static Span<ulong> SortByLeadingBits(Span<ulong> keys, Span<ulong> sorted, ulong least, ulong greatest)
    {
        var shift = BitOperations.LeadingZeroCount((greatest - least) | 1);
        var starts = new int[Digits << DigitBits];
        for (var i = 0; i < keys.Length; i++)
        {
            var word = keys[i] = ((keys[i] - least) << shift >> IndexBits << IndexBits) | (uint)i;
            starts[Bucket(word, 0)]++;
            starts[Bucket(word, 1)]++;
            starts[Bucket(word, 2)]++;
        }

        for (var digit = 0; digit < Digits; digit++)
        {
            var total = 0;
            foreach (ref var start in starts.AsSpan(digit << DigitBits, 1 << DigitBits))
            {
                (start, total) = (total, total + start);
            }

            foreach (var word in keys)
            {
                sorted[starts[Bucket(word, digit)]++] = word;
            }

            var spent = keys;
            keys = sorted;
            sorted = spent;
        }

        return keys;
    }

    private static int Bucket(ulong word, int digit) =>
        (digit << DigitBits) + ((int)(word >> (IndexBits + (digit * DigitBits))) & ((1 << DigitBits) - 1));

    private static void SortExactly(Span<ulong> keys, Span<int> order)
    {
        keys.Sort(order);
        for (int start = 0, end = 1; end <= keys.Length; end++)
        {
            if (end == keys.Length || keys[end] != keys[start])
            {
                order[start..end].Sort();
                start = end;
            }
        }
    }
}
