namespace Rspd.Planning;

/// <summary>
/// Improves one epoch's lists by two kinds of move, each judged by the exact gain: one drone chooses afresh among its own
/// packages and the best that nobody flies, or two drones hand over or swap a package. It counts steps, and reads no clock.
/// </summary>
internal sealed class LocalSearch
{
    /// <summary>Smaller improvements, relative to the gain, would only cut the plan into more segments.</summary>
    public const double LeastGain = 1e-6;

    private const int Newcomers = 12;
    private const int None = -1;

    private readonly Ranking _ranking;
    private readonly int[] _candidates;
    private readonly double[] _prices;
    private readonly Work _work;
    private readonly int[][] _lists;
    private readonly Stakes[] _stakes;
    private readonly bool[] _isFlown;
    private readonly double _leastGain;
    private double _stopAt;

    public LocalSearch(Ranking ranking, int[] candidates, double[] prices, Lineup start, Work work)
    {
        (_ranking, _candidates, _prices, _work, _isFlown) = (ranking, candidates, prices, work, new bool[ranking.Count]);
        _lists = [.. start.Lists, .. Enumerable.Repeat<int[]>([], prices.Length - start.Lists.Length)];
        _stakes = [.. start.Stakes, .. new Stakes[prices.Length - start.Lists.Length]];
        _leastGain = LeastGain * Math.Abs(start.Odds.Gain(prices));
        Array.ForEach(_lists, list => Array.ForEach(list, rank => _isFlown[rank] = true));
    }

    private bool HasTime => _work.Steps < _stopAt;

    public Lineup Run(double effort)
    {
        _stopAt = _work.Steps + effort;
        for (var isBetter = true; isBetter && HasTime; )
        {
            isBetter = false;
            for (var drone = 0; drone < _lists.Length && HasTime; drone++)
            {
                isBetter |= ChooseAfresh(drone);
            }

            for (var apart = _lists.Length - 1; apart >= 1; apart--)
            {
                for (var drone = 0; drone + apart < _lists.Length && HasTime; drone++)
                {
                    isBetter |= Trade(drone, drone + apart);
                }
            }
        }

        return new Lineup(_ranking, _lists);
    }

    private EpochOdds Others(int one, int another)
    {
        _work.Spend(_lists.Length * _lists.Length);
        return new EpochOdds([.. _stakes.Where((_, drone) => drone != one && drone != another)]);
    }

    private bool ChooseAfresh(int drone)
    {
        var threshold = Others(drone, drone).PriceOfAnother(_prices);
        var choices = _candidates.Where(rank => !_isFlown[rank]).Take(Newcomers).Concat(_lists[drone]).Order();
        var list = _ranking.Instance.Budget.IsLimited
            ? Knapsack.Solve(_ranking, choices, threshold, _ranking.Instance.Budget, _work)
            : [.. choices.TakeWhile(rank => _ranking.Trips[rank].Ratio > threshold)];
        _work.Spend(_candidates.Length + (20.0 * list.Length));
        if (!(_ranking.StakesOf(list).Gain(threshold) > _stakes[drone].Gain(threshold) + _leastGain))
        {
            return false;
        }

        Array.ForEach(_lists[drone], rank => _isFlown[rank] = false);
        Array.ForEach(list, rank => _isFlown[rank] = true);
        (_lists[drone], _stakes[drone]) = (list, _ranking.StakesOf(list));
        return true;
    }

    /// <summary>Makes the best single hand-over or swap between two drones, if it gains.</summary>
    private bool Trade(int one, int another)
    {
        var others = Others(one, another);
        var (first, second) = (others.PriceOfAnother(_prices), others.PriceOfAnother(_prices.AsSpan(1)));
        double Gain(Stakes a, Stakes b) => a.Gain(first) + b.Gain(first) - ((second - first) * a.Loss * b.Loss);

        var (mine, yours) = (_lists[one], _lists[another]);
        var (best, mySeconds, yourSeconds) = (
            (Gain: Gain(_stakes[one], _stakes[another]) + _leastGain, Given: None, Taken: None),
            mine.Sum(Seconds),
            yours.Sum(Seconds)
        );
        for (var give = None; give < mine.Length && HasTime; give++)
        {
            _work.Spend((yours.Length + 1.0) * (mine.Length + yours.Length));
            for (var take = None; take < yours.Length; take++)
            {
                var (given, taken) = (give == None ? None : mine[give], take == None ? None : yours[take]);
                var (trips, seconds) = ((taken == None ? 0 : 1) - (given == None ? 0 : 1), Seconds(taken) - Seconds(given));
                if (
                    _ranking.Instance.Budget.Allows(mine.Length + trips, mySeconds + seconds)
                    && _ranking.Instance.Budget.Allows(yours.Length - trips, yourSeconds - seconds)
                    && Gain(StakesWith(mine, given, taken), StakesWith(yours, taken, given)) is var gain
                    && gain > best.Gain
                )
                {
                    best = (gain, given, taken);
                }
            }
        }

        if (best.Given == best.Taken)
        {
            return false;
        }

        Replace(one, best.Given, best.Taken);
        Replace(another, best.Taken, best.Given);
        return true;
    }

    private long Seconds(int rank) =>
        rank == None || _ranking.Instance.Budget.FlightSeconds is null ? 0 : _ranking[rank].RoundTripSeconds ?? 0;

    private void Replace(int drone, int removed, int added) =>
        _stakes[drone] = _ranking.StakesOf(
            _lists[drone] = [.. _lists[drone].Append(added).Where(rank => rank != removed && rank != None).Order()]
        );

    private Stakes StakesWith(int[] list, int removed, int added)
    {
        var (stakes, trips) = (default(Stakes), _ranking.Trips);
        foreach (var rank in list)
        {
            if (added != None && added < rank)
            {
                (stakes, added) = (stakes.Then(trips[added]), None);
            }

            stakes = rank == removed ? stakes : stakes.Then(trips[rank]);
        }

        return added == None ? stakes : stakes.Then(trips[added]);
    }
}
