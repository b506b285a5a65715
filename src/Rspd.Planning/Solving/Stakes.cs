namespace Rspd.Planning;

/// <summary>What a list of trips stands to win and to lose. The default value is the empty list.</summary>
/// <param name="Reward">The expected reward of the deliveries.</param>
/// <param name="Loss">
/// The chance of losing the drone. Carried as such: one minus a product of survivals would round it away.
/// </param>
internal readonly record struct Stakes(double Reward, double Loss)
{
    public double Ratio => Reward == 0 ? 0 : Reward / Loss;

    public static Stakes Of(IEnumerable<Package> list) =>
        list.Aggregate(default(Stakes), (sum, package) => sum.Then(package.Stakes));

    /// <summary>These trips, followed by the others.</summary>
    public Stakes Then(Stakes next) => new(Reward + ((1 - Loss) * next.Reward), Loss + ((1 - Loss) * next.Loss));

    /// <summary>What flying gains over staying home, when a loss forfeits <paramref name="threshold"/>.</summary>
    public double Gain(double threshold) => Reward - (Loss * threshold);
}
