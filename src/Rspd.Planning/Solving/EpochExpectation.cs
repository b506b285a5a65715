namespace Rspd.Planning;

/// <summary>The expected reward and the distribution of losses of one epoch's lists. Drones are lost independently.</summary>
internal sealed class EpochExpectation
{
    // The chance of exactly 0, 1, 2... losses.
    private readonly double[] _lossChances;

    public EpochExpectation(ReadOnlySpan<Expectation> lists)
    {
        _lossChances = new double[lists.Length + 1];
        _lossChances[0] = 1;
        for (var drone = 0; drone < lists.Length; drone++)
        {
            var loss = lists[drone].Loss;
            Reward += lists[drone].Reward;
            ExpectedLosses += loss;
            AnyLoss += (1 - AnyLoss) * loss;
            for (var losses = drone + 1; losses >= 1; losses--)
            {
                _lossChances[losses] = (_lossChances[losses] * (1 - loss)) + (_lossChances[losses - 1] * loss);
            }

            _lossChances[0] *= 1 - loss;
        }
    }

    public double Reward { get; }

    public double ExpectedLosses { get; }

    /// <summary>The chance of at least one loss.</summary>
    public double AnyLoss { get; }

    public static EpochExpectation Of(Package[][] lists) => new(Array.ConvertAll(lists, Expectation.Of));

    public double ChanceOfExactly(int losses) => losses < _lossChances.Length ? _lossChances[losses] : 0;

    public double ChanceOfAtLeast(int losses) => _lossChances.Skip(losses).Sum();

    public double NetReward(double lossCost) => Reward - (lossCost * ExpectedLosses);

    /// <summary>
    /// What flying gains over staying home, when the first loss forfeits the first price, the second the second, and so on.
    /// </summary>
    public double Gain(ReadOnlySpan<double> prices)
    {
        var gain = Reward;
        var chanceOfAtLeast = 0.0;
        for (var losses = _lossChances.Length - 1; losses >= 1; losses--)
        {
            chanceOfAtLeast += _lossChances[losses];
            gain -= chanceOfAtLeast * prices[losses - 1];
        }

        return gain;
    }

    /// <summary>What one more loss, beside these lists' own, is expected to forfeit.</summary>
    public double PriceOfAnotherLoss(ReadOnlySpan<double> prices)
    {
        var price = 0.0;
        for (var losses = 0; losses < _lossChances.Length; losses++)
        {
            price += _lossChances[losses] * prices[losses];
        }

        return price;
    }
}
