namespace Rspd.Planning;

/// <summary>Bounds one epoch's gain by letting each trip's hazard be divided evenly among the m drones.</summary>
/// <remarks>
/// Let every loss have one price p, and let L(j) be the sum of the hazards of the j best trips. No lists gain more than
/// m · Σ max(γ(j) − p, 0) · (exp(−L(j−1)/m) − exp(−L(j)/m)). Adding the most by which p per loss can overstate the real
/// prices gives a true bound for every p.
/// Under a cap the first loss is the dearest, which no one price fits. Its surcharge is then kept apart: lists whose hazards add
/// up to L pay it with chance 1 − exp(−L), and gain no more than the sum above as far as L. The best L is at the end of a trip.
/// </remarks>
internal sealed class FluidRelaxation
{
    private const int MaxBisections = 30;
    private const double PriceTolerance = 1e-7;

    private readonly Expectation[] _trips;

    // Entry j is for flying the j best trips.
    private readonly FleetTotal[] _totals;

    /// <param name="trips">By falling ratio.</param>
    /// <param name="hazards">The hazard of each of them.</param>
    /// <param name="drones">m.</param>
    public FluidRelaxation(Expectation[] trips, double[] hazards, int drones)
    {
        _trips = trips;
        _totals = new FleetTotal[trips.Length + 1];
        double alive = drones;
        var anyLoss = 0.0;
        for (var j = 0; j < trips.Length; j++)
        {
            var lost = alive * Hazard.ToChance(hazards[j] / drones);
            var reward = trips[j].Loss == 0 ? trips[j].Reward : trips[j].Ratio * lost;
            anyLoss += (1 - anyLoss) * trips[j].Loss;
            _totals[j + 1] = new FleetTotal(_totals[j].Reward + reward, _totals[j].Losses + lost, anyLoss);
            alive -= lost;
        }
    }

    public double Bound(double[] prices) =>
        LossPrices.HasSurcharge(prices)
            ? Bound([prices[1], .. prices.AsSpan(1)], surcharge: prices[0] - prices[1])
            : Bound(prices, surcharge: 0);

    /// <summary>The least bound over p. It is convex in p, so bisection on the sign of its slope finds that.</summary>
    private double Bound(double[] prices, double surcharge)
    {
        var low = Math.Max(0, prices.Min());
        var high = Math.Max(0, prices.Max());
        var price = low;
        var least = double.PositiveInfinity;
        for (var step = 0; step < MaxBisections; step++)
        {
            var total = surcharge == 0 ? _totals[CountAbove(price)] : _totals.MaxBy(total => total.Gain(price, surcharge));
            var overcharge = GreatestOvercharge(price, prices);
            least = Math.Min(least, total.Gain(price, surcharge) + overcharge.Amount);

            var isSlopeRising = overcharge.Losses >= total.Losses;
            if (isSlopeRising)
            {
                high = price;
            }
            else
            {
                low = price;
            }

            if (high - low <= PriceTolerance * high)
            {
                break;
            }

            price = (low + high) / 2;
        }

        return least;
    }

    /// <summary>The most by which one price per loss overstates the real prices, over every number of losses.</summary>
    private static Overcharge GreatestOvercharge(double price, double[] prices)
    {
        var greatest = new Overcharge(Amount: 0, Losses: 0);
        var amount = 0.0;
        for (var losses = 1; losses <= prices.Length; losses++)
        {
            amount += price - prices[losses - 1];
            if (amount >= greatest.Amount)
            {
                greatest = new Overcharge(amount, losses);
            }
        }

        return greatest;
    }

    /// <summary>The number of trips whose ratio is above a price.</summary>
    private int CountAbove(double price)
    {
        var low = 0;
        var high = _trips.Length;
        while (low < high)
        {
            var middle = (low + high) / 2;
            if (_trips[middle].Ratio > price)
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

    /// <summary>The expected reward of all the drones together, their expected losses, and the chance of any.</summary>
    private readonly record struct FleetTotal(double Reward, double Losses, double AnyLoss)
    {
        public double Gain(double price, double surcharge) => Reward - (Losses * price) - (AnyLoss * surcharge);
    }

    private readonly record struct Overcharge(double Amount, int Losses);
}
