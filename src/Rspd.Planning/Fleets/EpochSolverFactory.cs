namespace Rspd.Planning;

/// <summary>Gives each period of a fleet's plan its solver: the exact one if the packages are few enough.</summary>
internal sealed class EpochSolverFactory(Ranking ranking, Work work, bool mayEnumerate = true)
{
    // Shared by the periods, so that each one's bound starts its search where the last one's ended.
    private readonly Dictionary<int, BudgetCharges> _lastCharges = [];

    public IEpochSolver Create(int[] offeredRanks)
    {
        var options = Enumeration.CountOptions(offeredRanks.Length, ranking.Instance.Fleet.DroneCount);
        if (mayEnumerate && options <= Enumeration.MaxOptions)
        {
            return new Enumeration(ranking, offeredRanks, work);
        }

        var bound = new FluidBound(ranking, offeredRanks, _lastCharges, work);
        return new HeuristicSolver(ranking, offeredRanks, bound, work);
    }
}
