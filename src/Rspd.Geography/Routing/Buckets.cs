using System.Runtime.InteropServices;

namespace Rspd.Geography.Routing;

/// <summary>A list of items for each number from 0 on, all in one array.</summary>
internal sealed class Buckets<T>
{
    private readonly int[] _starts;
    private readonly T[] _items;

    public Buckets(int count, List<(int Bucket, T Item)> entries)
    {
        _starts = new int[count + 1];
        _items = new T[entries.Count];
        foreach (var entry in entries)
        {
            _starts[entry.Bucket + 1]++;
        }

        for (var bucket = 0; bucket < count; bucket++)
        {
            _starts[bucket + 1] += _starts[bucket];
        }

        var next = _starts.ToArray();
        foreach (var (bucket, item) in CollectionsMarshal.AsSpan(entries))
        {
            _items[next[bucket]] = item;
            next[bucket]++;
        }
    }

    public ReadOnlySpan<T> this[int bucket] => _items.AsSpan(_starts[bucket], _starts[bucket + 1] - _starts[bucket]);
}
