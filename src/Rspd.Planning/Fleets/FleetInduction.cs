namespace Rspd.Planning;

/// <summary>
/// Backward induction for several drones at once. It carries two values for each number of airframes: the exact value of
/// the lists that it has chosen, and a bound on the value of any. A horizon too long to take epoch by epoch is taken in
/// phases that lengthen away from its end, which leaves both true and only widens the gap between them.
/// </summary>
internal sealed class FleetInduction
{
    // Fixed counts of steps, so that the same instance always gets the same plan.
    private const double InductionSteps = 3e9;
    private const double SearchSteps = 1.5e8;
    private const double MostPhases = 20_000;

    private readonly Ranking _ranking;
    private readonly Instance _instance;
    private readonly Work _work;
    private readonly bool _mayEnumerate;
    private readonly Stretches _stretches;
    private readonly FleetValues _values;
    private readonly double[] _bounds;
    private readonly Lineup[] _lineups;
    private readonly Dictionary<int, double[]> _lastCharges = [];
    private readonly double _growth;
    private readonly double _effort;

    public FleetInduction(Ranking ranking, Work work, bool mayEnumerate = true)
    {
        (_ranking, _instance, _work, _mayEnumerate) = (ranking, ranking.Instance, work, mayEnumerate);
        (_stretches, _values) = (new Stretches(ranking), new FleetValues(_instance));
        (_bounds, _lineups) = (new double[Levels], [.. Enumerable.Repeat(new Lineup(ranking, []), Levels)]);

        var (drones, epochs, stretches) = (_instance.Fleet.DroneCount, (double)_stretches.ChangingEpochs, _stretches.Left);
        var atOnce = ranking.HasWindows
            ? Enumerable.Range(0, ranking.Count).DistinctBy(rank => ranking[rank].Id).Count()
            : ranking.Count;
        var perPhase =
            Levels
            * (
                Enumeration.Count(atOnce, drones) is var options and <= Enumeration.MaxOptions
                    ? options * drones
                    : (atOnce + (10.0 * drones)) * (drones + (_instance.Budget.IsLimited ? 80 : 20))
            );
        var isEveryEpochAffordable = epochs <= MostPhases && epochs * perPhase <= InductionSteps;
        perPhase += isEveryEpochAffordable ? 0 : Math.Pow(Levels, 3) * Math.Log2(epochs + 2) / 3;
        var perStretch = Math.Max(20, Math.Min(MostPhases, InductionSteps / perPhase) / stretches);
        var phases = isEveryEpochAffordable ? epochs + 1 : Math.Min(epochs + 1, perStretch * stretches);
        Work.RequireSteps(phases * perPhase, "Planning for the fleet", "Use fewer packages, airframes or windows.");
        _growth = isEveryEpochAffordable ? 0 : Math.Pow(epochs / stretches, 1 / perStretch) - 1;
        _effort = SearchSteps / (phases + (_instance.Horizon.IsInfinite ? 5 : 0)) / Levels;
    }

    private int Levels => _instance.Fleet.Airframes;

    private double Effort => _work.IsHurried ? 0 : _effort;

    public Policy Solve()
    {
        var policy = new FleetPolicy(_ranking);
        foreach (var stretch in _stretches.WalkBackward())
        {
            var solver = SolverForStretch();
            for (var last = stretch.LastEpoch; last >= stretch.FirstEpoch; )
            {
                var isEndless = policy.IsEndless(policy.PhaseCount);
                var epochs = isEndless
                    ? long.MaxValue
                    : (long)Math.Max(1, (stretch.LastEpoch - last) * (_work.IsHurried ? Math.Max(1, _growth) : _growth));
                epochs = Math.Min(epochs, last - stretch.FirstEpoch + 1);
                var valuesAfter = isEndless ? SettleForEver(solver) : Step(solver, epochs);
                policy.Prepend((last -= epochs) + 1, _lineups, valuesAfter);
            }
        }

        policy.UpperBound = _bounds[^1];
        return policy;
    }

    /// <summary>
    /// The value of choosing every epoch's lists as if each loss forfeited just this much. Infinite if it has no bound.
    /// </summary>
    public double AtThreshold(double threshold)
    {
        foreach (var stretch in _stretches.WalkBackward())
        {
            var (solver, isEndless) = (SolverForStretch(), _instance.Horizon.IsInfinite && stretch.LastEpoch == long.MaxValue);
            for (var level = 0; level < Levels; level++)
            {
                var lineup = _lineups[level] =
                    level >= _instance.Fleet.DroneCount
                        ? _lineups[level - 1]
                        : solver.Best([.. Enumerable.Repeat(threshold, level + 1)], null, Math.Min(Effort, 1e6));
                if (isEndless && _instance.Discount == 1 && lineup.Odds is { AnyLoss: 0, Reward: > 0 })
                {
                    return double.PositiveInfinity;
                }

                _values.Fly(level, lineup.Odds);
                _values.Values[level] = isEndless ? _values.Limit(level) : _values.Values[level];
            }

            _values.Advance(isEndless ? 0 : stretch.LastEpoch - stretch.FirstEpoch + 1);
        }

        return _values.Values[^1];
    }

    private IEpochSolver SolverForStretch()
    {
        int[] offered = [.. _stretches.Offered];
        return _mayEnumerate && Enumeration.Count(offered.Length, _instance.Fleet.DroneCount) <= Enumeration.MaxOptions
            ? new Enumeration(_ranking, offered, _work)
            : new ListRule(_ranking, offered, _lastCharges, _work);
    }

    /// <summary>
    /// Chooses lists for the last of some epochs, and flies them in all. Returns the values after those epochs.
    /// </summary>
    private double[] Step(IEpochSolver solver, long epochs)
    {
        double[] after = [.. _values.Values];
        var rises = new double[Levels];
        for (var level = 0; level < Levels; level++)
        {
            _lineups[level] = solver.Best(FleetValues.Prices(_instance, after, level), _lineups[level], Effort);
            _values.Fly(level, _lineups[level].Odds);
            rises[level] = Rise(solver, level);
        }

        _work.Spend(epochs == 1 ? Levels : Math.Pow(Levels, 3) * Math.Log2(epochs) / 3);
        _values.Advance(epochs);

        // A level draws only on itself and those below, so no later rise is greater than the greatest of theirs, discounted.
        var (later, steepest) = (_instance.Discount * Geometric.Series(1 - _instance.Discount, epochs - 1).Sum, 0.0);
        for (var level = 0; level < Levels; level++)
        {
            _bounds[level] += rises[level] + (later * (steepest = Math.Max(steepest, rises[level])));
        }

        return after;
    }

    /// <summary>How much one more epoch can add to a level's bound.</summary>
    private double Rise(IEpochSolver solver, int level) =>
        solver.Bound(FleetValues.Prices(_instance, _bounds, level)) - ((1 - _instance.Discount) * _bounds[level]);

    /// <summary>
    /// Policy iteration for the stretch with no end. The bound is the least value that one more epoch cannot raise.
    /// </summary>
    private double[] SettleForEver(IEpochSolver solver)
    {
        var values = _values.Values;
        for (var level = 0; level < Levels; level++)
        {
            // Starting from the value with one airframe fewer keeps the prices in order.
            values[level] = level == 0 ? 0 : values[level - 1];
            for (var (round, best) = (0, double.NegativeInfinity); round < 100; round++)
            {
                var lineup = solver.Best(
                    FleetValues.Prices(_instance, values, level),
                    round == 0 ? null : _lineups[level],
                    Effort
                );
                _values.Fly(level, lineup.Odds);
                if (!(_values.Limit(level) > best))
                {
                    _values.Fly(level, _lineups[level].Odds);
                    break;
                }

                (_lineups[level], values[level]) = (lineup, best = _values.Limit(level));
            }

            // Undiscounted, only the best package is on offer, and flying it for ever is known to be best.
            _bounds[level] = Math.Max(values[level], level == 0 ? 0 : _bounds[level - 1]);
            var (low, high) = (
                _bounds[level],
                _bounds[level] + (_instance.Discount == 1 ? 0 : Math.Max(0, Rise(solver, level)) / (1 - _instance.Discount))
            );
            while (high - low > 1e-12 * high)
            {
                _bounds[level] = (low + high) / 2;
                (low, high) = Rise(solver, level) > 0 ? (_bounds[level], high) : (low, _bounds[level]);
            }

            _bounds[level] = high;
        }

        return [.. values];
    }
}
