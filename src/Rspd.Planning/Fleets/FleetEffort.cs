namespace Rspd.Planning;

/// <summary>
/// Shares a fixed number of steps among the phases of a fleet's plan: how long each phase is, and how long its local search
/// runs. Unless the caller's patience runs out, the same instance therefore always gets the same plan.
/// </summary>
internal sealed class FleetEffort
{
    private const double TotalInductionSteps = 3e9;
    private const double TotalSearchSteps = 1.5e8;
    private const double MaxPhases = 20_000;
    private const double MinPhasesPerPeriod = 20;

    // Policy iteration for the endless period searches about as often as this many phases do.
    private const int PhasesPerEndlessPeriod = 5;

    // A product of triangular matrices takes this many times fewer steps than one of full matrices.
    private const int TriangularSaving = 3;

    private readonly Work _work;
    private readonly double _searchSteps;

    // A phase is this many times as long as the part of its period that comes after it. 0 takes the epochs one by one.
    private readonly double _growth;

    /// <exception cref="WorkLimitException">Even the fewest phases need more work than <see cref="Limits"/> allows.</exception>
    public FleetEffort(Ranking ranking, OfferPeriods periods, Work work)
    {
        _work = work;
        var levels = ranking.Instance.Fleet.Airframes;
        double epochs = periods.FiniteEpochs;
        var stepsPerPhase = levels * StepsToSolveEpoch(ranking);
        var phases = epochs + 1;
        var isEveryEpochAffordable = epochs <= MaxPhases && epochs * stepsPerPhase <= TotalInductionSteps;
        if (!isEveryEpochAffordable)
        {
            stepsPerPhase += StepsToSkip(levels, epochs + 2);
            var affordablePhases = Math.Min(MaxPhases, TotalInductionSteps / stepsPerPhase);
            var phasesPerPeriod = Math.Max(MinPhasesPerPeriod, affordablePhases / periods.Remaining);
            phases = Math.Min(phases, phasesPerPeriod * periods.Remaining);
            _growth = Math.Pow(epochs / periods.Remaining, 1 / phasesPerPeriod) - 1;
        }

        Work.RequireSteps(phases * stepsPerPhase, "Planning for the fleet", "Use fewer packages, airframes or windows.");
        var searchesPerLevel = ranking.Instance.Horizon.IsInfinite ? phases + PhasesPerEndlessPeriod : phases;
        _searchSteps = TotalSearchSteps / searchesPerLevel / levels;
    }

    /// <summary>About how many steps one local search may take.</summary>
    public double SearchSteps => _work.IsHurried ? 0 : _searchSteps;

    /// <summary>About how many steps <see cref="MatrixPowers"/> takes over so many epochs.</summary>
    public static double StepsToSkip(int levels, double epochs) => Math.Pow(levels, 3) * Math.Log2(epochs) / TriangularSaving;

    /// <summary>The length of the next phase, once so many epochs at the end of its period are planned.</summary>
    public long PhaseLength(long epochsPlanned)
    {
        // In a hurry, each phase at least doubles what is planned.
        var growth = _work.IsHurried ? Math.Max(1, _growth) : _growth;
        return (long)Math.Max(1, epochsPlanned * growth);
    }

    private static double StepsToSolveEpoch(Ranking ranking)
    {
        var packages = ranking.CountDistinctIds();
        var drones = ranking.Instance.Fleet.DroneCount;
        var options = Enumeration.CountOptions(packages, drones);
        if (options <= Enumeration.MaxOptions)
        {
            return options * drones;
        }

        return ranking.Instance.Budget.IsLimited
            ? ListScheduling.StepsWithBudgetBound(packages, drones)
            : ListScheduling.Steps(packages, drones);
    }
}
