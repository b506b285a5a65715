namespace Rspd.Planning;

/// <summary>A fleet's counterpart of the threshold: what the first, second... loss of an epoch forfeits.</summary>
internal static class LossPrices
{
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
}
