namespace Rspd.Planning;

/// <summary>
/// Backward induction for several drones at once. It carries two values for each number of airframes: the exact value of
/// the lists that it has chosen, and a bound on the value of any. A horizon too long to take epoch by epoch is taken in
/// phases that lengthen away from its end, which leaves both true and only widens the gap between them.
/// </summary>
internal sealed class FleetInduction
{
    private const int MaxPolicyIterations = 100;

    private readonly Instance _instance;
    private readonly Work _work;
    private readonly FleetEffort _effort;
    private readonly FleetValues _values;
    private readonly FleetBounds _bounds;
    private readonly FleetPolicy _policy;

    // By level: the lists of the earliest phase so far.
    private readonly FleetLists[] _lists;

    private FleetInduction(Ranking ranking, FleetEffort effort, Work work)
    {
        _instance = ranking.Instance;
        _work = work;
        _effort = effort;
        _values = new FleetValues(_instance);
        _bounds = new FleetBounds(_instance);
        _policy = new FleetPolicy(ranking);
        _lists = new FleetLists[Levels];
        Array.Fill(_lists, new FleetLists(ranking, []));
    }

    private int Levels => _instance.Fleet.Airframes;

    public static Policy Solve(Candidates candidates, Work work, bool mayEnumerate)
    {
        var ranking = new Ranking(candidates);
        var periods = new OfferPeriods(ranking);
        var solvers = new EpochSolverFactory(ranking, work, mayEnumerate);
        var induction = new FleetInduction(ranking, new FleetEffort(ranking, periods, work), work);
        foreach (var period in periods.WalkBackward())
        {
            var solver = solvers.Create([.. periods.OfferedRanks]);
            if (period.IsEndless)
            {
                induction.SolveEndlessPeriod(period, solver);
            }
            else
            {
                induction.SolveFinitePeriod(period, solver);
            }
        }

        induction._policy.UpperBound = induction._bounds.WithAllAirframes;
        return induction._policy;
    }

    private void SolveFinitePeriod(OfferPeriod period, IEpochSolver solver)
    {
        var epoch = period.LastEpoch;
        while (epoch >= period.FirstEpoch)
        {
            var epochs = Math.Min(_effort.PhaseLength(period.LastEpoch - epoch), period.EpochsThrough(epoch));
            SolvePhase(solver, epoch - epochs + 1, epochs);
            epoch -= epochs;
        }
    }

    /// <summary>Chooses lists for the last epoch of a phase, and flies them in all its epochs.</summary>
    private void SolvePhase(IEpochSolver solver, long firstEpoch, long epochs)
    {
        double[] valuesAfter = [.. _values.ByLevel];
        var rises = new double[Levels];
        for (var level = 0; level < Levels; level++)
        {
            var prices = LossPrices.From(_instance, valuesAfter, level);
            _lists[level] = solver.Best(prices, hint: _lists[level], _effort.SearchSteps);
            _values.SetLists(level, _lists[level].Total);
            rises[level] = _bounds.Rise(solver, level);
        }

        _work.Spend(epochs == 1 ? Levels : FleetEffort.StepsToSkip(Levels, epochs));
        _values.Advance(epochs);
        _bounds.Advance(rises, epochs);
        _policy.Prepend(firstEpoch, _lists, valuesAfter);
    }

    private void SolveEndlessPeriod(OfferPeriod period, IEpochSolver solver)
    {
        for (var level = 0; level < Levels; level++)
        {
            IteratePolicies(solver, level);
            _bounds.SetForEndlessPeriod(solver, level, _values.ByLevel[level]);
        }

        _policy.Prepend(period.FirstEpoch, _lists, [.. _values.ByLevel]);
    }

    /// <summary>Values a level's lists as if flown for ever, and chooses again by that value, until it rises no more.</summary>
    private void IteratePolicies(IEpochSolver solver, int level)
    {
        // Starting from the value with one airframe fewer keeps the prices in order.
        var values = _values.ByLevel;
        values[level] = level == 0 ? 0 : values[level - 1];
        var bestValue = double.NegativeInfinity;
        for (var iteration = 0; iteration < MaxPolicyIterations; iteration++)
        {
            var hint = iteration == 0 ? null : _lists[level];
            var lists = solver.Best(LossPrices.From(_instance, values, level), hint, _effort.SearchSteps);
            _values.SetLists(level, lists.Total);
            var value = _values.Limit(level);
            var isBetter = value > bestValue;
            if (!isBetter)
            {
                _values.SetLists(level, _lists[level].Total);
                return;
            }

            _lists[level] = lists;
            values[level] = value;
            bestValue = value;
        }
    }
}
