namespace Rspd.Planning;

/// <summary>What a trip, or a list of trips, is expected to earn and to lose. The default value is the empty list.</summary>
/// <param name="Reward">R: the expected reward of the deliveries, which is the sum in equation (4).</param>
/// <param name="Loss">
/// Q: the chance of losing the drone. Carried as such, because one minus a product of survivals would round it away.
/// </param>
internal readonly record struct Expectation(double Reward, double Loss)
{
    /// <summary>For one trip, γ of Definition 2. What can earn nothing has ratio 0, even if it is risk-free.</summary>
    public double Ratio => Reward == 0 ? 0 : Reward / Loss;

    public static Expectation Of(IEnumerable<Package> list)
    {
        var total = default(Expectation);
        foreach (var package in list)
        {
            total = total.Then(package.Expectation);
        }

        return total;
    }

    /// <summary>These trips, followed by others, which count only if the drone survives these.</summary>
    public Expectation Then(Expectation next)
    {
        var survival = 1 - Loss;
        return new Expectation(Reward + (survival * next.Reward), Loss + (survival * next.Loss));
    }

    /// <summary>What flying gains over staying home, when a loss forfeits <paramref name="threshold"/>.</summary>
    public double Gain(double threshold) => Reward - (Loss * threshold);
}
