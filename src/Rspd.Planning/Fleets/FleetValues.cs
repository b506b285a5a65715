namespace Rspd.Planning;

/// <summary>
/// The exact value of a fleet's lists over the epochs still to come, for each number of airframes. It moves backward in time.
/// </summary>
internal sealed class FleetValues(Instance instance)
{
    private readonly double[] _rewards = new double[instance.Fleet.Airframes];
    private readonly Cascade _cascade = new(instance.Fleet.Airframes, instance.Discount, instance.Fleet.DroneCount);

    public double[] Values { get; } = new double[instance.Fleet.Airframes];

    /// <summary>
    /// What the first, second... loss of an epoch forfeits, for each drone that flies, given the values after it.
    /// </summary>
    public static double[] Prices(Instance instance, ReadOnlySpan<double> values, int level)
    {
        var prices = new double[Math.Min(level + 1, instance.Fleet.DroneCount)];
        for (var lost = 0; lost < prices.Length; lost++)
        {
            prices[lost] =
                instance.LossCost + (instance.Discount * (values[level - lost] - (lost == level ? 0 : values[level - lost - 1])));
        }

        return prices;
    }

    public void Fly(int level, EpochOdds odds)
    {
        _rewards[level] = odds.NetReward(instance.LossCost);
        _cascade.SetLeaving(level, odds.AnyLoss);
        for (var lost = 1; lost <= Math.Min(level, instance.Fleet.DroneCount); lost++)
        {
            _cascade.SetShare(level - lost, level, odds.LossChances.ElementAtOrDefault(lost));
        }
    }

    /// <summary>
    /// The value of a level if its lists, and those below it, were flown for ever. 0 if nothing ends the series.
    /// </summary>
    public double Limit(int level) => _cascade.Limit(Values, _rewards, level);

    public void Advance(long epochs) => _cascade.Advance(Values, _rewards, epochs);
}
