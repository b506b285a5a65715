namespace Rspd.Planning;

/// <summary>
/// The answer for many packages. Each goes, best first, to the drone most likely to be still alive; the dealing stops where
/// the gain is greatest; and <see cref="LocalSearch"/> improves on that or on the next epoch's lists, whichever is better.
/// </summary>
internal sealed class ListRule(Ranking ranking, int[] offered, Dictionary<int, double[]> lastCharges, Work work) : IEpochSolver
{
    private readonly FluidBound _bound = new(ranking, offered, lastCharges, work);
    private readonly int[] _seconds = Array.ConvertAll(offered, rank => ranking[rank].RoundTripSeconds ?? 0);

    public double Bound(double[] prices) => _bound.Of(prices);

    public Lineup Best(double[] prices, Lineup? hint, double effort)
    {
        prices = Array.ConvertAll(prices, price => price * (1 - (Worths.Tie / 2)));
        var candidates = ByMerit(prices.Min());
        var dealt = Deal(candidates, prices);
        var isHintOffered = hint?.Lists.All(list => Array.TrueForAll(list, rank => Array.BinarySearch(offered, rank) >= 0));
        var kept =
            hint is null || isHintOffered == true
                ? hint
                : new Lineup(
                    ranking,
                    hint.Lists.Select(list => Array.FindAll(list, rank => Array.BinarySearch(offered, rank) >= 0))
                );
        var start = kept?.Odds.Gain(prices) >= dealt.Odds.Gain(prices) * (1 - LocalSearch.LeastGain) ? kept : dealt;
        var best =
            effort > 0
                ? new LocalSearch(ranking, Array.ConvertAll(candidates, at => offered[at]), prices, start, work).Run(effort)
                : start;
        return hint?.IsSameAs(best) == true ? hint : best;
    }

    /// <summary>
    /// The positions in the offer that could be worth flying: by ratio or, under a budget, by gain for the budget used.
    /// </summary>
    private int[] ByMerit(double threshold)
    {
        var budget = ranking.Instance.Budget;
        int[] worthy = [.. Enumerable.Range(0, offered.Length).TakeWhile(at => ranking.Trips[offered[at]].Ratio > threshold)];
        if (budget.IsLimited)
        {
            double Use(int at) => Math.Max(1.0 / budget.DeliveryCount ?? 0, _seconds[at] / (budget.FlightSeconds + 1.0) ?? 0);
            Array.Sort(Array.ConvertAll(worthy, at => -ranking.Trips[offered[at]].Gain(threshold) / Use(at)), worthy);
        }

        return worthy;
    }

    private Lineup Deal(int[] candidates, double[] prices)
    {
        var (drones, budget) = (prices.Length, ranking.Instance.Budget);
        var (risks, trips, seconds) = (new double[drones], new int[drones], new long[drones]);

        // By position in the offer: the drone, and when it was dealt.
        var (hands, dealt) = (new (int Drone, int Turn)[offered.Length], 0);
        foreach (var at in candidates)
        {
            var safest = -1;
            for (var drone = 0; drone < drones; drone++)
            {
                safest =
                    (safest < 0 || risks[drone] < risks[safest]) && budget.Allows(trips[drone] + 1, seconds[drone] + _seconds[at])
                        ? drone
                        : safest;
            }

            if (safest >= 0)
            {
                risks[safest] += (1 - risks[safest]) * ranking.Trips[offered[at]].Loss;
                (hands[at], trips[safest], seconds[safest]) = (
                    (safest, ++dealt),
                    trips[safest] + 1,
                    seconds[safest] + _seconds[at]
                );
            }
        }

        var reach = candidates.DefaultIfEmpty(-1).Max() + 1;
        double GainOf(int turns)
        {
            var stakes = new Stakes[drones];
            for (var at = 0; at < reach; at++)
            {
                if (hands[at].Turn > 0 && hands[at].Turn <= turns)
                {
                    stakes[hands[at].Drone] = stakes[hands[at].Drone].Then(ranking.Trips[offered[at]]);
                }
            }

            return new EpochOdds(stakes).Gain(prices);
        }

        var (low, high) = (0, dealt);
        while (low < high)
        {
            var middle = (low + high) / 2;
            (low, high) = GainOf(middle + 1) >= GainOf(middle) ? (middle + 1, high) : (low, middle);
        }

        work.Spend((candidates.Length + (10.0 * drones)) * (drones + 20));
        var lists = Array.ConvertAll(trips, count => new List<int>(count));
        for (var at = 0; at < reach; at++)
        {
            if (hands[at].Turn > 0 && hands[at].Turn <= low)
            {
                lists[hands[at].Drone].Add(offered[at]);
            }
        }

        return new Lineup(ranking, lists.Select(list => list.ToArray()));
    }
}
