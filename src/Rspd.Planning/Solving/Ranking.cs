namespace Rspd.Planning;

/// <summary>
/// The candidates by falling ratio, which is the order of every best list (Lemma 1). Equal ratios keep the input's order.
/// A package's rank is its place here, from 0, and its index is its place in <see cref="Instance.Packages"/>.
/// </summary>
internal sealed class Ranking
{
    /// <summary>The same as a stable sort by falling ratio. The pooled arrays and the radix sort are only for speed.</summary>
    public Ranking(Candidates candidates)
    {
        Instance = candidates.Instance;
        var packages = Instance.Packages;
        var lastEpoch = Instance.Horizon.LastEpoch;
        using var tripSpace = new PooledArray<Expectation>(packages.Length);
        using var indexSpace = new PooledArray<int>(packages.Length);
        var trips = tripSpace.Span;
        var indexes = indexSpace.Span;
        var count = 0;
        for (var index = 0; index < packages.Length; index++)
        {
            var package = packages[index];
            if (candidates.Contains(package))
            {
                HasWindows |= package.FirstEpoch > 1 || package.LastEpoch < lastEpoch;
                trips[count] = package.Expectation;
                indexes[count] = index;
                count++;
            }
        }

        var order = RatioSort.Order(trips[..count]);
        Trips = GC.AllocateUninitializedArray<Expectation>(count);
        Gather<Expectation>(trips, order, Trips);

        // The order holds places among the candidates. Those are already the indexes if no package was left out.
        Indexes = order;
        if (count < packages.Length)
        {
            Gather<int>(indexes, order, Indexes);
        }
    }

    public Instance Instance { get; }

    /// <summary>By rank: the package's index.</summary>
    public int[] Indexes { get; }

    /// <summary>By rank: the expectation of the one trip.</summary>
    public Expectation[] Trips { get; }

    /// <summary>Whether any of these packages is missing from some epoch.</summary>
    public bool HasWindows { get; }

    public int Count => Indexes.Length;

    public Package this[int rank] => Instance.Packages[Indexes[rank]];

    /// <summary>The expectation of flying these ranks, in this order.</summary>
    public Expectation ExpectationOf(ReadOnlySpan<int> ranks)
    {
        var total = default(Expectation);
        foreach (var rank in ranks)
        {
            total = total.Then(Trips[rank]);
        }

        return total;
    }

    /// <summary>No epoch offers more packages than this, since an id recurs only in windows that do not overlap.</summary>
    public int CountDistinctIds() => HasWindows ? Indexes.DistinctBy(index => Instance.Packages[index].Id).Count() : Count;

    // A loop this tight lets the processor wait for many cache misses at once.
    private static void Gather<T>(ReadOnlySpan<T> source, ReadOnlySpan<int> order, Span<T> target)
    {
        for (var rank = 0; rank < order.Length; rank++)
        {
            target[rank] = source[order[rank]];
        }
    }
}
