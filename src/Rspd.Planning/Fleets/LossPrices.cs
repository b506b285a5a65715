namespace Rspd.Planning;

/// <summary>A fleet's counterpart of the threshold: what the first, second... loss of an epoch forfeits.</summary>
internal static class LossPrices
{
    // A first price that is above the second by less than this factor is so only by rounding.
    private const double MinSurchargeFactor = 1 + 1e-6;

    /// <summary>
    /// One price for each drone that flies. With k airframes, loss n forfeits θ + β·(V(h+1, k − n + 1) − V(h+1, k − n)).
    /// </summary>
    /// <param name="instance">The instance.</param>
    /// <param name="valuesAfter">By level: V(h+1).</param>
    /// <param name="level">k − 1.</param>
    public static double[] From(Instance instance, ReadOnlySpan<double> valuesAfter, int level)
    {
        var prices = new double[Math.Min(level + 1, instance.Fleet.DroneCount)];
        for (var earlierLosses = 0; earlierLosses < prices.Length; earlierLosses++)
        {
            var levelBefore = level - earlierLosses;
            var valueLeft = levelBefore == 0 ? 0 : valuesAfter[levelBefore - 1];
            prices[earlierLosses] = instance.LossCost + (instance.Discount * (valuesAfter[levelBefore] - valueLeft));
        }

        return prices;
    }

    /// <summary>Whether the first loss is dearer than the second, as it is under a cap.</summary>
    public static bool HasSurcharge(double[] prices) =>
        prices is [var first, var second, ..] && first > second * MinSurchargeFactor;

    /// <summary>Each drone has its own threshold, as that depends on the others' risk. A package need pass only the lowest.</summary>
    public static double LowestThreshold(double[] prices, Expectation[] lists)
    {
        // The drones that stay home all have the same threshold, so one stands for them.
        var drones = Math.Min(prices.Length, lists.Length + 1);
        return Enumerable.Range(0, drones).Min(drone => ThresholdOf(drone, prices, lists));
    }

    /// <summary>What the loss of one drone is expected to forfeit, given the lists of the others.</summary>
    public static double ThresholdOf(int drone, double[] prices, Expectation[] lists) =>
        new EpochExpectation([.. lists.Where((_, other) => other != drone)]).PriceOfAnotherLoss(prices);
}
