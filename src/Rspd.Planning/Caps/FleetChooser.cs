namespace Rspd.Planning;

/// <summary>A fleet's solvers, with less effort for each epoch than without a cap, as the epochs are walked many times.</summary>
internal sealed class FleetChooser : ListChooser
{
    // What one walk may spend on trying every option, and on local search.
    private const double MaxOptionsPerWalk = 1e6;
    private const double SearchStepsPerWalk = 3e6;

    // From the last to the first.
    private readonly List<Period> _periods = [];
    private readonly double _searchSteps;

    private IEpochSolver _solver;
    private FleetLists? _listsOfNextEpoch;

    public FleetChooser(Ranking ranking, CappedEpochs epochs, Work work)
        : base(ranking, epochs, work)
    {
        var instance = ranking.Instance;
        var packageCount = ranking.CountDistinctIds();
        var options = Enumeration.CountOptions(packageCount, instance.Fleet.DroneCount);
        var solvers = new EpochSolverFactory(ranking, work, mayEnumerate: options * epochs.Count <= MaxOptionsPerWalk);
        var periods = new OfferPeriods(ranking);
        Work.RequireEntries(
            (double)periods.Remaining * packageCount,
            "Planning within the cap",
            "Use fewer packages or windows."
        );
        foreach (var period in periods.WalkBackward())
        {
            _periods.Add(new Period(period, solvers.Create([.. periods.OfferedRanks])));
        }

        _solver = _periods[0].Solver;

        // Without a budget, list scheduling alone comes close to the bound.
        _searchSteps = instance.Budget.IsLimited ? SearchStepsPerWalk / epochs.Count : 0;
    }

    public override EpochLists Best(double[] prices)
    {
        _listsOfNextEpoch = _solver.Best(prices, _listsOfNextEpoch, Work.IsHurried ? 0 : _searchSteps);
        return EpochLists.Of(_listsOfNextEpoch);
    }

    public override double Bound(double[] prices) => _solver.Bound(prices);

    protected override IEnumerable<OfferPeriod> WalkPeriodsBackward()
    {
        _listsOfNextEpoch = null;
        foreach (var period in _periods)
        {
            _solver = period.Solver;
            yield return period.Epochs;
        }
    }

    private sealed record Period(OfferPeriod Epochs, IEpochSolver Solver);
}
