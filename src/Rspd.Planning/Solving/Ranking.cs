namespace Rspd.Planning;

/// <summary>The packages that could ever fly, best ratio first. Every optimal list is in this order.</summary>
internal sealed class Ranking
{
    /// <summary>
    /// Ranks the packages that fit the horizon and the budget, and whose ratio is above <paramref name="floor"/>.
    /// </summary>
    /// <param name="instance">The instance.</param>
    /// <param name="floor">A value that no threshold will fall below.</param>
    /// <param name="admits">A further test that a package must pass.</param>
    public Ranking(Instance instance, double floor, Func<Package, bool>? admits = null)
    {
        Instance = instance;
        using var trips = new Rented<Stakes>(instance.Packages.Length);
        using var indexes = new Rented<int>(instance.Packages.Length);
        (var count, HasWindows) = Select(instance, floor, admits, trips.Span, indexes.Span);
        Indexes = RatioSort.Order(trips.Span[..count]);
        Trips = GC.AllocateUninitializedArray<Stakes>(count);
        Gather<Stakes>(trips.Span, Indexes, Trips);
        if (count < instance.Packages.Length)
        {
            Gather<int>(indexes.Span, Indexes, Indexes);
        }
    }

    public Instance Instance { get; }

    /// <summary>By rank: the position in <see cref="Instance.Packages"/>.</summary>
    public int[] Indexes { get; }

    /// <summary>By rank: the stakes of the one trip.</summary>
    public Stakes[] Trips { get; }

    /// <summary>Whether any of these packages is missing from some epoch.</summary>
    public bool HasWindows { get; }

    public int Count => Indexes.Length;

    public Package this[int rank] => Instance.Packages[Indexes[rank]];

    public Stakes StakesOf(ReadOnlySpan<int> ranks)
    {
        var stakes = default(Stakes);
        foreach (var rank in ranks)
        {
            stakes = stakes.Then(Trips[rank]);
        }

        return stakes;
    }

    private static (int Count, bool HasWindows) Select(
        Instance instance,
        double floor,
        Func<Package, bool>? admits,
        Span<Stakes> trips,
        Span<int> indexes
    )
    {
        var (packages, lastEpoch, budget) = (
            instance.Packages,
            instance.Horizon.LastEpoch,
            instance.Budget.IsLimited ? instance.Budget : null
        );
        var (count, hasWindows) = (0, false);
        for (var index = 0; index < packages.Length; index++)
        {
            var package = packages[index];
            var trip = package.Stakes;
            if (
                trip.Ratio > floor
                && package.FirstEpoch <= lastEpoch
                && (budget is null || budget.Allows(package))
                && (admits is null || admits(package))
            )
            {
                hasWindows |= package.FirstEpoch > 1 || package.LastEpoch < lastEpoch;
                trips[count] = trip;
                indexes[count++] = index;
            }
        }

        return (count, hasWindows);
    }

    // A loop this tight lets the processor wait for many cache misses at once.
    private static void Gather<T>(ReadOnlySpan<T> source, ReadOnlySpan<int> order, Span<T> target)
    {
        for (var rank = 0; rank < order.Length; rank++)
        {
            target[rank] = source[order[rank]];
        }
    }
}
