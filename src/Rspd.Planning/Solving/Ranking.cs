namespace Rspd.Planning;

/// <summary>The packages that could ever fly, best ratio first. Every optimal list is in this order.</summary>
internal sealed class Ranking
{
    /// <summary>Ranks the packages that fit the horizon and the budget, and whose ratio is above <paramref name="floor"/>.</summary>
    /// <param name="instance">The instance.</param>
    /// <param name="floor">A value that no threshold will fall below.</param>
    /// <param name="admits">A further test that a package must pass.</param>
    public Ranking(Instance instance, double floor, Func<Package, bool>? admits = null)
    {
        Instance = instance;
        var packages = instance.Packages;
        var lastEpoch = instance.Horizon.LastEpoch;
        var trips = GC.AllocateUninitializedArray<Stakes>(packages.Length);
        var indexes = GC.AllocateUninitializedArray<int>(packages.Length);
        var count = 0;
        for (var index = 0; index < packages.Length; index++)
        {
            var package = packages[index];
            var trip = package.Stakes;
            if (trip.Ratio > floor && package.FirstEpoch <= lastEpoch && instance.Budget.Allows(package) && admits?.Invoke(package) != false)
            {
                HasWindows |= package.FirstEpoch > 1 || package.LastEpoch < lastEpoch;
                trips[count] = trip;
                indexes[count++] = index;
            }
        }

        Indexes = RatioSort.Order(trips.AsSpan(0, count));
        Trips = GC.AllocateUninitializedArray<Stakes>(count);
        for (var rank = 0; rank < count; rank++)
        {
            Trips[rank] = trips[Indexes[rank]];
            Indexes[rank] = count == packages.Length ? Indexes[rank] : indexes[Indexes[rank]];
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
}
