namespace Rspd.Planning;

/// <summary>The paper's rule, or the knapsack under a budget. Both are exact.</summary>
internal sealed class SingleDroneChooser : ListChooser
{
    // Without a budget, every list is the start of this.
    private readonly int[] _allRanks;

    // By index in the instance.
    private readonly int[] _ranks;

    private ListSelector? _selector;

    public SingleDroneChooser(Ranking ranking, CappedEpochs epochs, Work work)
        : base(ranking, epochs, work)
    {
        _allRanks = [.. Enumerable.Range(0, ranking.Count)];
        _ranks = new int[ranking.Instance.Packages.Length];
        foreach (var rank in _allRanks)
        {
            _ranks[ranking.Indexes[rank]] = rank;
        }
    }

    private ListSelector Selector => _selector ??= ListSelector.For(Ranking, Work);

    public override EpochLists Best(double[] prices)
    {
        var list = Selector.BestAbove(Ties.Cutoff(prices[0]));
        if (list.Indexes.IsEmpty)
        {
            return EpochLists.Idle;
        }

        var ranks = Ranking.Instance.Budget.IsLimited
            ? Array.ConvertAll(list.Indexes.ToArray(), index => _ranks[index])
            : _allRanks.AsMemory(0, list.Indexes.Length);
        return new EpochLists([ranks], [list.Expectation]);
    }

    public override double Bound(double[] prices) => Selector.BestAbove(prices[0]).Expectation.Gain(prices[0]);

    protected override IEnumerable<OfferPeriod> WalkPeriodsBackward()
    {
        // Without windows one selector serves every walk, and keeps the knapsacks that it has solved.
        if (Ranking.HasWindows)
        {
            Work.Spend(Ranking.Count * Math.Log2(Ranking.Count));
            _selector = null;
        }

        return Selector.WalkBackward();
    }
}
