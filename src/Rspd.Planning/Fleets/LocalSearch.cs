namespace Rspd.Planning;

/// <summary>
/// Improves one epoch's lists by two kinds of move, each judged by the exact gain: one drone chooses afresh among its own
/// packages and the best that nobody flies, or two drones hand over or swap a package. It counts steps, and reads no clock.
/// </summary>
internal sealed class LocalSearch
{
    /// <summary>Smaller improvements, relative to the gain, would only cut the plan into more segments.</summary>
    public const double MinImprovement = 1e-6;

    // How many unflown packages a drone considers when it chooses afresh.
    private const int UnflownConsidered = 12;
    private const double StepsPerChosenTrip = 20;

    // In place of a rank or of a place in a list: no package.
    private const int None = -1;

    private readonly Ranking _ranking;
    private readonly Budget _budget;
    private readonly int[] _ranksByPriority;
    private readonly double[] _prices;
    private readonly Work _work;
    private readonly double _minGain;

    // By drone.
    private readonly int[][] _lists;
    private readonly Expectation[] _expectations;

    // By rank.
    private readonly bool[] _isFlown;

    private double _stopAtSteps;

    public LocalSearch(Ranking ranking, int[] ranksByPriority, double[] prices, FleetLists start, Work work)
    {
        _ranking = ranking;
        _budget = ranking.Instance.Budget;
        _ranksByPriority = ranksByPriority;
        _prices = prices;
        _work = work;
        _minGain = MinImprovement * Math.Abs(start.Total.Gain(prices));

        var idleDrones = prices.Length - start.Ranks.Length;
        _lists = [.. start.Ranks, .. Enumerable.Repeat<int[]>([], idleDrones)];
        _expectations = [.. start.Expectations, .. new Expectation[idleDrones]];
        _isFlown = new bool[ranking.Count];
        foreach (var list in _lists)
        {
            MarkFlown(list, isFlown: true);
        }
    }

    private bool HasStepsLeft => _work.Steps < _stopAtSteps;

    /// <summary>Makes moves until none gains, or about so many steps are spent.</summary>
    public FleetLists Run(double steps)
    {
        _stopAtSteps = _work.Steps + steps;
        var hasImproved = true;
        while (hasImproved && HasStepsLeft)
        {
            hasImproved = false;
            for (var drone = 0; drone < _lists.Length && HasStepsLeft; drone++)
            {
                hasImproved |= TryChooseAfresh(drone);
            }

            for (var distance = _lists.Length - 1; distance >= 1; distance--)
            {
                for (var drone = 0; drone + distance < _lists.Length && HasStepsLeft; drone++)
                {
                    hasImproved |= TryTrade(drone, drone + distance);
                }
            }
        }

        return new FleetLists(_ranking, _lists);
    }

    /// <summary>
    /// With the other lists fixed, one drone faces the paper's problem: its threshold is the price of one more loss.
    /// </summary>
    private bool TryChooseAfresh(int drone)
    {
        var threshold = AllExcept(drone, drone).PriceOfAnotherLoss(_prices);
        var unflown = _ranksByPriority.Where(rank => !_isFlown[rank]).Take(UnflownConsidered);
        var ranks = unflown.Concat(_lists[drone]).Order();
        var list = _budget.IsLimited
            ? Knapsack.Solve(_ranking, ranks, threshold, _budget, _work)
            : [.. ranks.TakeWhile(rank => _ranking.Trips[rank].Ratio > threshold)];
        _work.Spend(_ranksByPriority.Length + (StepsPerChosenTrip * list.Length));

        var isBetter = _ranking.ExpectationOf(list).Gain(threshold) > _expectations[drone].Gain(threshold) + _minGain;
        if (isBetter)
        {
            MarkFlown(_lists[drone], isFlown: false);
            MarkFlown(list, isFlown: true);
            SetList(drone, list);
        }

        return isBetter;
    }

    /// <summary>Makes the best single hand-over or swap between two drones, if it gains.</summary>
    private bool TryTrade(int drone, int partner)
    {
        var trade = BestTrade(drone, partner);
        if (trade == Trade.Nothing)
        {
            return false;
        }

        Replace(drone, removed: trade.Given, added: trade.Taken);
        Replace(partner, removed: trade.Taken, added: trade.Given);
        return true;
    }

    private Trade BestTrade(int drone, int partner)
    {
        var others = AllExcept(drone, partner);
        var prices = new PairPrices(others.PriceOfAnotherLoss(_prices), others.PriceOfAnotherLoss(_prices.AsSpan(1)));
        var list = _lists[drone];
        var partnerList = _lists[partner];
        var seconds = list.Sum(LimitedSeconds);
        var partnerSeconds = partnerList.Sum(LimitedSeconds);

        var best = Trade.Nothing;
        var bestGain = prices.Gain(_expectations[drone], _expectations[partner]) + _minGain;
        for (var give = None; give < list.Length && HasStepsLeft; give++)
        {
            _work.Spend((partnerList.Length + 1.0) * (list.Length + partnerList.Length));
            var given = give == None ? None : list[give];
            for (var take = None; take < partnerList.Length; take++)
            {
                var taken = take == None ? None : partnerList[take];
                var extraTrips = TripCount(taken) - TripCount(given);
                var extraSeconds = LimitedSeconds(taken) - LimitedSeconds(given);
                var fitsBudgets =
                    _budget.Allows(list.Length + extraTrips, seconds + extraSeconds)
                    && _budget.Allows(partnerList.Length - extraTrips, partnerSeconds - extraSeconds);
                if (!fitsBudgets)
                {
                    continue;
                }

                var gain = prices.Gain(ExpectationWith(list, given, taken), ExpectationWith(partnerList, taken, given));
                if (gain > bestGain)
                {
                    bestGain = gain;
                    best = new Trade(given, taken);
                }
            }
        }

        return best;
    }

    private static int TripCount(int rank) => rank == None ? 0 : 1;

    /// <summary>A trip's time, or 0 if time is not limited.</summary>
    private long LimitedSeconds(int rank) => rank == None || _budget.FlightSeconds is null ? 0 : _ranking[rank].TripSeconds;

    private EpochExpectation AllExcept(int one, int another)
    {
        _work.Spend(_lists.Length * _lists.Length);
        return new EpochExpectation([.. _expectations.Where((_, drone) => drone != one && drone != another)]);
    }

    /// <summary>The expectation that a list would have after <see cref="Replace"/>, without building it.</summary>
    private Expectation ExpectationWith(int[] list, int removed, int added)
    {
        var trips = _ranking.Trips;
        var total = default(Expectation);
        var yetToAdd = added;
        foreach (var rank in list)
        {
            if (yetToAdd != None && yetToAdd < rank)
            {
                total = total.Then(trips[yetToAdd]);
                yetToAdd = None;
            }

            if (rank != removed)
            {
                total = total.Then(trips[rank]);
            }
        }

        return yetToAdd == None ? total : total.Then(trips[yetToAdd]);
    }

    private void Replace(int drone, int removed, int added)
    {
        var ranks = _lists[drone].Append(added).Where(rank => rank != removed && rank != None);
        SetList(drone, [.. ranks.Order()]);
    }

    private void SetList(int drone, int[] list)
    {
        _lists[drone] = list;
        _expectations[drone] = _ranking.ExpectationOf(list);
    }

    private void MarkFlown(int[] list, bool isFlown)
    {
        foreach (var rank in list)
        {
            _isFlown[rank] = isFlown;
        }
    }

    /// <summary>The rank that a drone gives to its partner, and the rank that it takes. Either may be none.</summary>
    private readonly record struct Trade(int Given, int Taken)
    {
        public static Trade Nothing => new(None, None);
    }

    /// <summary>What the first and the second loss between two drones are expected to forfeit, given the other lists.</summary>
    private readonly record struct PairPrices(double First, double Second)
    {
        /// <summary>Each list pays the first price for its loss. If both drones are lost, one pays the second instead.</summary>
        public double Gain(Expectation one, Expectation another) =>
            one.Gain(First) + another.Gain(First) - ((Second - First) * one.Loss * another.Loss);
    }
}
