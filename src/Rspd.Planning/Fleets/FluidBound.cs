namespace Rspd.Planning;

/// <summary>
/// An upper bound on one epoch's gain, by <see cref="FluidRelaxation"/>. A budget is relaxed into a charge on each trip,
/// refunded up to what the drones may use. Any charges give a true bound, and a pattern search looks for the least.
/// </summary>
/// <param name="ranking">The packages.</param>
/// <param name="offeredRanks">The ranks on offer, rising. A position is a place in this.</param>
/// <param name="lastCharges">By number of drones: where the last search ended, and the next one starts.</param>
/// <param name="work">Counts the steps.</param>
internal sealed class FluidBound(Ranking ranking, int[] offeredRanks, Dictionary<int, BudgetCharges> lastCharges, Work work)
{
    // A first charge, and the least that is worth trying, as shares of one drone's part of the bound without a budget.
    private const double FirstChargeShare = 1.0 / 8;
    private const double NegligibleChargeShare = 1e-9;

    // The search multiplies or divides a charge by a factor. It starts from the greatest, or from a small one near old charges.
    private const double MaxFactor = 4;
    private const double WarmStartFactor = 1.06;
    private const double MinFactor = 1.02;
    private const int MaxRounds = 60;

    // The factor is raised to one of these powers after a success, from the third round on, or after a failure.
    private const double WideningPower = 1.5;
    private const double NarrowingPower = 0.4;
    private const int RoundsBeforeWidening = 2;

    private const double StepsPerSortedTrip = 20;

    private readonly Budget _budget = ranking.Instance.Budget;

    // By position.
    private readonly Expectation[] _trips = Array.ConvertAll(offeredRanks, rank => ranking.Trips[rank]);
    private readonly double[] _hazards = Array.ConvertAll(offeredRanks, rank => Hazard.Of(ranking.Trips[rank].Loss));

    // By number of drones.
    private readonly Dictionary<int, FluidRelaxation> _uncharged = [];

    public double Of(double[] prices)
    {
        var drones = prices.Length;
        if (!_uncharged.TryGetValue(drones, out var relaxation))
        {
            relaxation = new FluidRelaxation(_trips, _hazards, drones);
            _uncharged[drones] = relaxation;
        }

        var unchargedBound = relaxation.Bound(prices);
        if (!_budget.IsLimited || offeredRanks.Length == 0)
        {
            return unchargedBound;
        }

        return Math.Min(unchargedBound, SearchCharges(prices, unchargedBound));
    }

    /// <summary>The charges with one of the two multiplied or divided by a factor, unless it would then be negligible.</summary>
    private static IEnumerable<BudgetCharges> Neighbours(BudgetCharges charges, double factor, double negligible)
    {
        double[] changes = [factor, 1 / factor];
        foreach (var change in changes)
        {
            if (charges.ForTrips > negligible / change)
            {
                yield return charges with
                {
                    ForTrips = charges.ForTrips * change,
                };
            }
        }

        foreach (var change in changes)
        {
            if (charges.ForSeconds > negligible / change)
            {
                yield return charges with
                {
                    ForSeconds = charges.ForSeconds * change,
                };
            }
        }
    }

    /// <summary>The least bound that the search finds.</summary>
    private double SearchCharges(double[] prices, double unchargedBound)
    {
        var drones = prices.Length;
        var isWarmStart = lastCharges.TryGetValue(drones, out var last);
        var charges = last.Total > 0 ? last : FirstCharges(unchargedBound / drones);
        var factor = isWarmStart ? WarmStartFactor : MaxFactor;
        var negligible = NegligibleChargeShare * unchargedBound / drones;
        var least = BoundWith(charges, prices);
        for (var round = 0; round < MaxRounds && factor > MinFactor; round++)
        {
            var hasImproved = false;
            foreach (var neighbour in Neighbours(charges, factor, negligible))
            {
                var bound = BoundWith(neighbour, prices);
                if (bound < least)
                {
                    least = bound;
                    charges = neighbour;
                    hasImproved = true;
                    break;
                }
            }

            if (!hasImproved)
            {
                factor = Math.Pow(factor, NarrowingPower);
            }
            else if (round >= RoundsBeforeWidening)
            {
                factor = Math.Min(MaxFactor, Math.Pow(factor, WideningPower));
            }
        }

        lastCharges[drones] = charges;
        return least;
    }

    private BudgetCharges FirstCharges(double boundPerDrone)
    {
        var charge = boundPerDrone * FirstChargeShare;
        return new BudgetCharges(
            ForTrips: _budget.DeliveryCount > 0 ? charge : 0,
            ForSeconds: _budget.FlightSeconds > 0 ? charge : 0
        );
    }

    /// <summary>The bound when each trip pays its charges out of its reward, and each drone is refunded a whole budget.</summary>
    private double BoundWith(BudgetCharges charges, double[] prices)
    {
        var perTrip = charges.ForTrips / Math.Max(1, _budget.DeliveryCount ?? 1);
        var perSecond = charges.ForSeconds / Math.Max(1, _budget.FlightSeconds ?? 1);
        var charged = new Expectation[offeredRanks.Length];

        // The charges change the ratios, so the trips that still pay are ranked again.
        var sortKeys = new double[offeredRanks.Length];
        var positions = new int[offeredRanks.Length];
        var count = 0;
        for (var position = 0; position < offeredRanks.Length; position++)
        {
            var reward = _trips[position].Reward - perTrip - (perSecond * ranking[offeredRanks[position]].TripSeconds);
            charged[position] = new Expectation(reward, _trips[position].Loss);
            if (reward > 0)
            {
                sortKeys[count] = -charged[position].Ratio;
                positions[count] = position;
                count++;
            }
        }

        work.Spend(offeredRanks.Length + (StepsPerSortedTrip * count));
        Array.Sort(sortKeys, positions, 0, count);
        var order = positions[..count];
        var trips = Array.ConvertAll(order, position => charged[position]);
        var hazards = Array.ConvertAll(order, position => _hazards[position]);

        var drones = prices.Length;
        return new FluidRelaxation(trips, hazards, drones).Bound(prices) + (drones * charges.Total);
    }
}
