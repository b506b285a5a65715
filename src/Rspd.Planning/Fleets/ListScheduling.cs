namespace Rspd.Planning;

/// <summary>
/// Assigns each package in turn to the drone most likely to be still alive, and keeps as many of those turns as give the
/// greatest gain. It runs once.
/// </summary>
/// <param name="ranking">The packages.</param>
/// <param name="offeredRanks">The ranks on offer, rising. A position is a place in this.</param>
/// <param name="tripSeconds">By position: the time of the trip.</param>
/// <param name="prices">The <see cref="LossPrices"/>: one for each drone.</param>
internal sealed class ListScheduling(Ranking ranking, int[] offeredRanks, int[] tripSeconds, double[] prices)
{
    private const int NoDrone = -1;

    // The cost model. A package takes one step for each drone and these more, and a drone costs as much as a few packages.
    private const int StepsPerPackage = 20;
    private const int StepsPerPackageWithBudgetBound = 80;
    private const double PackagesPerDrone = 10;

    // By drone.
    private readonly Load[] _loads = new Load[prices.Length];

    // By position.
    private readonly Assignment[] _assignments = new Assignment[offeredRanks.Length];

    // No position from this one on is assigned.
    private int _endPosition;

    /// <summary>About how many steps one run takes.</summary>
    public static double Steps(int packages, int drones) => (packages + (PackagesPerDrone * drones)) * (drones + StepsPerPackage);

    /// <summary>The same, together with the search for charges that <see cref="FluidBound"/> makes under a budget.</summary>
    public static double StepsWithBudgetBound(int packages, int drones) =>
        (packages + (PackagesPerDrone * drones)) * (drones + StepsPerPackageWithBudgetBound);

    /// <summary>Assigns the packages at these positions, in the order given.</summary>
    public FleetLists Run(int[] positions, Work work)
    {
        var turns = AssignAll(positions);
        var turnsKept = BestNumberOfTurns(turns);
        work.Spend(Steps(positions.Length, _loads.Length));
        return ListsAfter(turnsKept);
    }

    /// <summary>Assigns every package that fits some drone's budget, and returns how many did.</summary>
    private int AssignAll(int[] positions)
    {
        var turns = 0;
        foreach (var position in positions)
        {
            var drone = SafestDroneWithRoom(tripSeconds[position]);
            if (drone == NoDrone)
            {
                continue;
            }

            turns++;
            _assignments[position] = new Assignment(drone, turns);
            _loads[drone] = _loads[drone].With(TripAt(position).Loss, tripSeconds[position]);
            _endPosition = Math.Max(_endPosition, position + 1);
        }

        return turns;
    }

    private int SafestDroneWithRoom(int seconds)
    {
        var budget = ranking.Instance.Budget;
        var safest = NoDrone;
        for (var drone = 0; drone < _loads.Length; drone++)
        {
            var load = _loads[drone];
            var isSafer = safest == NoDrone || load.Loss < _loads[safest].Loss;
            if (isSafer && budget.Allows(load.Trips + 1, load.Seconds + seconds))
            {
                safest = drone;
            }
        }

        return safest;
    }

    /// <summary>Bisects for the turn after which the gain stops rising.</summary>
    private int BestNumberOfTurns(int turns)
    {
        var low = 0;
        var high = turns;
        while (low < high)
        {
            var middle = (low + high) / 2;
            if (GainAfter(middle + 1) >= GainAfter(middle))
            {
                low = middle + 1;
            }
            else
            {
                high = middle;
            }
        }

        return low;
    }

    // Whatever the order of the turns, each drone flies by rising position, which is by falling ratio (Lemma 1).
    private double GainAfter(int turns)
    {
        var lists = new Expectation[_loads.Length];
        for (var position = 0; position < _endPosition; position++)
        {
            var assignment = _assignments[position];
            if (assignment.IsWithin(turns))
            {
                lists[assignment.Drone] = lists[assignment.Drone].Then(TripAt(position));
            }
        }

        return new EpochExpectation(lists).Gain(prices);
    }

    private FleetLists ListsAfter(int turns)
    {
        var lists = Array.ConvertAll(_loads, load => new List<int>(load.Trips));
        for (var position = 0; position < _endPosition; position++)
        {
            var assignment = _assignments[position];
            if (assignment.IsWithin(turns))
            {
                lists[assignment.Drone].Add(offeredRanks[position]);
            }
        }

        return new FleetLists(ranking, lists.Select(list => list.ToArray()));
    }

    private Expectation TripAt(int position) => ranking.Trips[offeredRanks[position]];

    /// <summary>What one drone has been given so far: its chance of loss, and its use of the budget.</summary>
    private readonly record struct Load(double Loss, int Trips, long Seconds)
    {
        public Load With(double tripLoss, int seconds) => new(Loss + ((1 - Loss) * tripLoss), Trips + 1, Seconds + seconds);
    }

    /// <summary>The drone that a package went to, and in which turn, from 1. The default value means to none.</summary>
    private readonly record struct Assignment(int Drone, int Turn)
    {
        public bool IsWithin(int turns) => Turn > 0 && Turn <= turns;
    }
}
