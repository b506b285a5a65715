namespace Rspd.Planning;

/// <summary>One epoch's lists under a cap. Immutable.</summary>
internal sealed class EpochLists
{
    /// <param name="ranks">By drone that flies: rising ranks, of which those not on offer in the epoch are skipped.</param>
    /// <param name="expectations">By drone that flies: the expectation of its list.</param>
    public EpochLists(ReadOnlyMemory<int>[] ranks, Expectation[] expectations)
    {
        Ranks = ranks;
        Expectations = expectations;
        Total = new EpochExpectation(expectations);
        Hazard = Planning.Hazard.Of(Total.AnyLoss);
    }

    public static EpochLists Idle { get; } = new([], []);

    public ReadOnlyMemory<int>[] Ranks { get; }

    public Expectation[] Expectations { get; }

    public EpochExpectation Total { get; }

    /// <summary>What they take of the cap.</summary>
    public double Hazard { get; }

    /// <summary>How many of the best ranks are sure to be in them, or not on offer.</summary>
    public int PrefixLength => Ranks is [var list] && list.Span[^1] == list.Length - 1 ? list.Length : 0;

    public static EpochLists Of(FleetLists lists) =>
        new(Array.ConvertAll(lists.Ranks, list => new ReadOnlyMemory<int>(list)), lists.Expectations);

    public bool Contains(int rank) => Array.Exists(Ranks, list => list.Span.BinarySearch(rank) >= 0);

    /// <summary>By drone that flies: the ranks that are on offer in the epoch.</summary>
    public int[][] RanksIn(long epoch, Ranking ranking) =>
        Array.ConvertAll(Ranks, list =>
            ranking.HasWindows ? Array.FindAll(list.ToArray(), rank => ranking[rank].IsOfferedIn(epoch)) : list.ToArray()
        );
}
