namespace Rspd.Planning;

/// <summary>One epoch's lists taken together. Drones are lost independently of each other.</summary>
internal sealed class EpochOdds
{
    public EpochOdds(ReadOnlySpan<Stakes> lists)
    {
        var (chances, drones) = (LossChances = new double[lists.Length + 1], 0);
        chances[0] = 1;
        foreach (var (reward, loss) in lists)
        {
            (Reward, ExpectedLosses, AnyLoss) = (Reward + reward, ExpectedLosses + loss, AnyLoss + ((1 - AnyLoss) * loss));
            for (var lost = ++drones; lost >= 0; lost--)
            {
                chances[lost] = (chances[lost] * (1 - loss)) + (lost == 0 ? 0 : chances[lost - 1] * loss);
            }
        }
    }

    public double Reward { get; }

    public double ExpectedLosses { get; }

    public double AnyLoss { get; }

    /// <summary>The chance of exactly 0, 1, 2... losses.</summary>
    public double[] LossChances { get; }

    public double NetReward(double lossCost) => Reward - (lossCost * ExpectedLosses);

    /// <summary>
    /// What flying gains over staying home, when the first loss forfeits the first price, the second the second, and so on.
    /// </summary>
    public double Gain(ReadOnlySpan<double> prices)
    {
        var (gain, atLeast) = (Reward, 0.0);
        for (var lost = LossChances.Length - 1; lost >= 1; lost--)
        {
            gain -= (atLeast += LossChances[lost]) * prices[lost - 1];
        }

        return gain;
    }

    /// <summary>What one more loss, beside these lists' own, is expected to forfeit.</summary>
    public double PriceOfAnother(ReadOnlySpan<double> prices)
    {
        var price = 0.0;
        for (var lost = 0; lost < LossChances.Length; lost++)
        {
            price += LossChances[lost] * prices[lost];
        }

        return price;
    }
}
