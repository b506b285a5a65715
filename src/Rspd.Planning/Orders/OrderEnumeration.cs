namespace Rspd.Planning;

/// <summary>The exact answer for a few packages: it tries each with every drone that may fly it, and with none.</summary>
internal sealed class OrderEnumeration
{
    /// <summary>Enough for 14 recurring packages, 9 orders among 2 drones, or 4 among 8.</summary>
    private const double MaxOptions = 20_000;

    private readonly OrderProblem _problem;

    // By drone.
    private readonly List<int>[] _lists;
    private readonly Expectation[] _expectations;

    private int[][] _best = [];
    private double _bestGain = double.NegativeInfinity;

    private OrderEnumeration(OrderProblem problem)
    {
        _problem = problem;
        _lists = [.. problem.Drones.Select(_ => new List<int>())];
        _expectations = [.. problem.Drones.Select((_, drone) => problem.AfterTripInTheAir(drone, default))];
    }

    public static bool IsAffordable(OrderProblem problem) =>
        problem.ByRank.Aggregate(1.0, (options, candidate) => options * (candidate.Drones.Count + 1)) <= MaxOptions;

    public static int[][] Solve(OrderProblem problem)
    {
        var enumeration = new OrderEnumeration(problem);
        enumeration.TryFrom(rank: 0);
        return enumeration._best;
    }

    /// <summary>Of equal gains the first wins: an order stays where it is, or else goes to the shortest list.</summary>
    private void TryFrom(int rank)
    {
        if (rank == _problem.Ranking.Count)
        {
            KeepIfBetter();
            return;
        }

        var candidate = _problem.ByRank[rank];
        foreach (
            var drone in candidate.Drones.OrderBy(drone => drone != candidate.Order?.Drone).ThenBy(drone => _lists[drone].Count)
        )
        {
            var before = _expectations[drone];
            _lists[drone].Add(rank);
            _expectations[drone] = before.Then(_problem.Ranking.Trips[rank]);
            if (_problem.Fits(drone, _lists[drone]))
            {
                TryFrom(rank + 1);
            }

            _lists[drone].Remove(rank);
            _expectations[drone] = before;
        }

        TryFrom(rank + 1);
    }

    private void KeepIfBetter()
    {
        var gain = _problem.Gain(_expectations);
        if (gain > _bestGain + _problem.Tolerance)
        {
            _bestGain = gain;
            _best = Array.ConvertAll(_lists, list => list.ToArray());
        }
    }
}
