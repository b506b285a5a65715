namespace Rspd.Planning;

/// <summary>
/// An upper bound on one epoch's gain. For any price p per loss, the losses' real prices are at least p·N less a constant,
/// and the drones gain most against p if the best packages' risk could be poured over all of them evenly. A budget is
/// relaxed into a charge on each trip, refunded up to what the drones may use. Every p and charge give a true bound.
/// </summary>
/// <param name="ranking">The packages.</param>
/// <param name="offered">The ranks on offer.</param>
/// <param name="lastCharges">
/// By number of drones: the last charges per trip and per second, from which the next search starts.
/// </param>
/// <param name="work">Counts the steps.</param>
internal sealed class FluidBound(Ranking ranking, int[] offered, Dictionary<int, double[]> lastCharges, Work work)
{
    private readonly Stakes[] _trips = Array.ConvertAll(offered, rank => ranking.Trips[rank]);
    private readonly double[] _hazards = Array.ConvertAll(offered, rank => Geometric.Hazard(ranking.Trips[rank].Loss));
    private readonly Dictionary<int, Curve> _uncharged = [];

    public double Of(double[] prices)
    {
        var (drones, budget) = (prices.Length, ranking.Instance.Budget);
        var bound = (_uncharged.GetValueOrDefault(drones) ?? (_uncharged[drones] = new Curve(_trips, _hazards, drones))).Least(
            prices
        );
        if (!budget.IsLimited || offered.Length == 0)
        {
            return bound;
        }

        // A charge is kept as the refund for one drone's whole budget, so that both have the scale of a gain.
        var isFirst = !lastCharges.TryGetValue(drones, out var charges);
        charges = lastCharges[drones] = (charges?.Sum() > 0 ? charges : null)
            ?? [budget.DeliveryCount > 0 ? bound / drones / 8 : 0, budget.FlightSeconds > 0 ? bound / drones / 8 : 0];
        var best = Charged(prices, charges);
        for (var (factor, tries) = (isFirst ? 4 : 1.06, 0); factor > 1.02 && tries < 60; tries++)
        {
            var before = best;
            foreach (
                var (kind, change) in (ReadOnlySpan<(int, double)>)[(0, factor), (0, 1 / factor), (1, factor), (1, 1 / factor)]
            )
            {
                double[] trial = [charges[0] * (kind == 0 ? change : 1), charges[1] * (kind == 1 ? change : 1)];
                if (
                    best == before
                    && charges[kind] > 1e-9 * bound / drones / change
                    && Charged(prices, trial) is var value
                    && value < best
                )
                {
                    (best, charges[kind]) = (value, trial[kind]);
                }
            }

            factor = best < before ? Math.Min(4, Math.Pow(factor, tries < 2 ? 1 : 1.5)) : Math.Pow(factor, 0.4);
        }

        return Math.Min(bound, best);
    }

    private double Charged(double[] prices, double[] charges)
    {
        var (budget, count) = (ranking.Instance.Budget, 0);
        var (perTrip, perSecond) = (
            charges[0] / Math.Max(1, budget.DeliveryCount ?? 1),
            charges[1] / Math.Max(1, budget.FlightSeconds ?? 1)
        );
        var (keys, order, trips) = (new double[offered.Length], new int[offered.Length], new Stakes[offered.Length]);
        for (var at = 0; at < offered.Length; at++)
        {
            trips[at] = _trips[at] with
            {
                Reward = _trips[at].Reward - perTrip - (perSecond * (ranking[offered[at]].RoundTripSeconds ?? 0)),
            };
            if (trips[at].Reward > 0)
            {
                (keys[count], order[count++]) = (-trips[at].Ratio, at);
            }
        }

        work.Spend(offered.Length + (20.0 * count));
        Array.Sort(keys, order, 0, count);
        var curve = new Curve(
            Array.ConvertAll(order[..count], at => trips[at]),
            Array.ConvertAll(order[..count], at => _hazards[at]),
            prices.Length
        );
        return curve.Least(prices) + (prices.Length * (charges[0] + charges[1]));
    }

    /// <summary>
    /// The reward and the losses of all the drones together, when each prefix of the trips is poured evenly over them.
    /// </summary>
    private sealed class Curve
    {
        private readonly Stakes[] _trips;
        private readonly Stakes[] _totals;

        public Curve(Stakes[] trips, double[] hazards, int drones)
        {
            (_trips, _totals) = (trips, new Stakes[trips.Length + 1]);
            var alive = (double)drones;
            for (var at = 0; at < trips.Length; at++)
            {
                var lost = alive * Geometric.Leak(hazards[at] / drones);
                _totals[at + 1] = new Stakes(
                    _totals[at].Reward + (trips[at].Loss == 0 ? trips[at].Reward : trips[at].Ratio * lost),
                    _totals[at].Loss + lost
                );
                alive -= lost;
            }
        }

        /// <summary>The bound is convex in the price, so halving on the sign of its slope finds the least.</summary>
        public double Least(double[] prices)
        {
            var (low, high, least) = (Math.Max(0, prices.Min()), Math.Max(0, prices.Max()), double.PositiveInfinity);
            for (var step = 0; step < 30 && (step == 0 || high - low > 1e-7 * high); step++)
            {
                var price = step == 0 ? low : (low + high) / 2;
                var (rebate, losses, sum) = (0.0, 0, 0.0);
                for (var lost = 0; lost < prices.Length; lost++)
                {
                    (rebate, losses) = (sum += price - prices[lost]) >= rebate ? (sum, lost + 1) : (rebate, losses);
                }

                var total = _totals[CountAbove(price)];
                least = Math.Min(least, total.Gain(price) + rebate);
                (low, high) = losses >= total.Loss ? (low, price) : (price, high);
            }

            return least;
        }

        private int CountAbove(double price)
        {
            var (low, high) = (0, _trips.Length);
            while (low < high)
            {
                var middle = (low + high) / 2;
                (low, high) = _trips[middle].Ratio > price ? (middle + 1, high) : (low, middle);
            }

            return low;
        }
    }
}
