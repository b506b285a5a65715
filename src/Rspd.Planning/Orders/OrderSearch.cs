namespace Rspd.Planning;

/// <summary>
/// Shares orders among drones. It is exact for one drone, and for a few packages. Otherwise it starts from where the orders
/// are, and moves one only if that brings it forward, so that a drone's list is not changed for a trifle.
/// </summary>
internal sealed class OrderSearch
{
    // An order changes drones if it then waits for this many fewer trips, or for none.
    private const int TripsWorthAMove = 2;

    private readonly OrderProblem _problem;
    private readonly Work _work;
    private readonly ILookup<int?, int> _ranksByOwner;

    // By drone.
    private readonly int[][] _lists;
    private readonly Expectation[] _expectations;

    private OrderSearch(OrderProblem problem, Work work)
    {
        _problem = problem;
        _work = work;
        _ranksByOwner = Enumerable.Range(0, Ranking.Count).ToLookup(rank => problem.ByRank[rank].Owner);
        _lists = new int[problem.Drones.Count][];
        _expectations = new Expectation[problem.Drones.Count];
    }

    private Ranking Ranking => _problem.Ranking;

    private IEnumerable<int> Drones => Enumerable.Range(0, _lists.Length);

    private IEnumerable<int> OrderRanks => _ranksByOwner[null];

    /// <summary>One list for each drone.</summary>
    public static int[][] Solve(OrderProblem problem, Work work)
    {
        var search = new OrderSearch(problem, work);
        if (problem.Drones.Count == 1)
        {
            return [search.BestList(drone: 0, search.OrderRanks)];
        }

        if (OrderEnumeration.IsAffordable(problem))
        {
            search.SetLists(OrderEnumeration.Solve(problem));
            search.BringOrdersForward();
        }
        else
        {
            search.Improve();
        }

        return search._lists;
    }

    private void Improve()
    {
        var kept = OrderRanks.ToLookup(rank => _problem.ByRank[rank].Order?.Drone);
        SetLists([.. Drones.Select(drone => _ranksByOwner[drone].Concat(kept[drone]).Order().ToArray())]);
        ChooseAfresh();
        BringOrdersForward();
        if (Ranking.Instance.Budget.IsLimited)
        {
            ContestBudgets();
        }

        // The orders' risk has raised the thresholds.
        ChooseAfresh();
    }

    private void ChooseAfresh()
    {
        foreach (var drone in Drones)
        {
            SetList(drone, BestList(drone, OrdersOf(drone)));
        }
    }

    /// <summary>By falling ratio, gives each order to the drone with room where it adds most, unless it does as well where it is.</summary>
    private void BringOrdersForward()
    {
        var thresholds = Drones.Select(Threshold).ToArray();
        foreach (var rank in OrderRanks)
        {
            var holder = Array.FindIndex(_lists, list => Array.BinarySearch(list, rank) >= 0);
            var here = holder < 0 ? null : Insert(rank, holder, thresholds[holder]);
            Insertion? best = null;
            foreach (var drone in _problem.ByRank[rank].Drones.Where(drone => drone != holder))
            {
                var there = Insert(rank, drone, thresholds[drone]);
                if (_problem.Fits(drone, there.List) && IsWorthMoving(here, there) && IsBetter(there, best))
                {
                    best = there;
                }
            }

            if (best is null)
            {
                continue;
            }

            SetList(best.Drone, best.List);
            if (holder >= 0)
            {
                SetList(holder, Array.FindAll(_lists[holder], other => other != rank));
            }
        }
    }

    /// <summary>Lets the orders that found no room compete with each drone's trips, first where that gains most.</summary>
    private void ContestBudgets()
    {
        foreach (
            var drone in Drones
                .Select(Contest)
                .Where(IsWon)
                .OrderByDescending(contest => contest.Gain)
                .Select(contest => contest.Drone)
        )
        {
            var contest = Contest(drone);
            if (IsWon(contest))
            {
                SetList(drone, contest.List);
            }
        }

        bool IsWon(Insertion contest) => contest.Gain > _problem.Tolerance;
    }

    private Insertion Contest(int drone)
    {
        var flown = Drones.SelectMany(OrdersOf).ToHashSet();
        var waiting = OrderRanks.Where(rank => !flown.Contains(rank) && _problem.ByRank[rank].Drones.Contains(drone)).ToList();
        var list = waiting.Count == 0 ? _lists[drone] : BestList(drone, OrdersOf(drone).Concat(waiting));
        var threshold = Threshold(drone);
        return new Insertion(
            drone,
            list,
            GainOf(drone, list, threshold) - GainOf(drone, _lists[drone], threshold),
            TripsAhead: 0
        );
    }

    /// <summary>The paper's rule, over a drone's recurring packages and these orders.</summary>
    private int[] BestList(int drone, IEnumerable<int> orderRanks)
    {
        var threshold = Threshold(drone);
        int[] worthFlying =
        [
            .. _ranksByOwner[drone].Concat(orderRanks).Order().TakeWhile(rank => Ranking.Trips[rank].Ratio > threshold),
        ];
        _work.Spend(worthFlying.Length);
        return _problem.Fits(drone, worthFlying)
            ? worthFlying
            : Knapsack.Solve(Ranking, worthFlying, threshold, _problem.BudgetOf(drone), _work);
    }

    /// <summary>A drone's list with an order in its ratio's turn, against that list without it.</summary>
    private Insertion Insert(int rank, int drone, double threshold)
    {
        var without = Array.FindAll(_lists[drone], other => other != rank);
        var place = ~Array.BinarySearch(without, rank);
        int[] with = [.. without.AsSpan(..place), rank, .. without.AsSpan(place..)];
        _work.Spend(with.Length);
        var tripsAhead = _problem.Drones[drone].LossInTheAir is null ? place : place + 1;
        return new Insertion(drone, with, GainOf(drone, with, threshold) - GainOf(drone, without, threshold), tripsAhead);
    }

    private bool IsWorthMoving(Insertion? here, Insertion there)
    {
        if (here is null)
        {
            return there.Gain > 0;
        }

        var tripsSaved = here.TripsAhead - there.TripsAhead;
        var isSooner = tripsSaved >= TripsWorthAMove || (tripsSaved > 0 && there.TripsAhead == 0);
        return isSooner && there.Gain >= here.Gain - _problem.Tolerance;
    }

    private bool IsBetter(Insertion one, Insertion? other)
    {
        if (other is null)
        {
            return true;
        }

        var isTied = Math.Abs(one.Gain - other.Gain) <= _problem.Tolerance;
        return isTied ? one.TripsAhead < other.TripsAhead : one.Gain > other.Gain;
    }

    private IEnumerable<int> OrdersOf(int drone) => _lists[drone].Where(rank => _problem.ByRank[rank].Order is not null);

    private double Threshold(int drone) => _problem.Threshold(drone, _expectations);

    private double GainOf(int drone, int[] list, double threshold) =>
        _problem.AfterTripInTheAir(drone, Ranking.ExpectationOf(list)).Gain(threshold);

    private void SetLists(int[][] lists)
    {
        foreach (var drone in Drones)
        {
            SetList(drone, lists[drone]);
        }
    }

    private void SetList(int drone, int[] list)
    {
        _lists[drone] = list;
        _expectations[drone] = _problem.AfterTripInTheAir(drone, Ranking.ExpectationOf(list));
    }

    /// <summary>A drone's list with orders put in, what that gains, and how many trips come first.</summary>
    private sealed record Insertion(int Drone, int[] List, double Gain, int TripsAhead);
}
