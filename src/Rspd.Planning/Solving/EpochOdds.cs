namespace Rspd.Planning;

/// <summary>One epoch's lists taken together. Drones are lost independently of each other.</summary>
internal sealed class EpochOdds
{
    public EpochOdds(ReadOnlySpan<Stakes> lists)
    {
        foreach (var list in lists)
        {
            Reward += list.Reward;
            ExpectedLosses += list.Loss;
            AnyLoss += (1 - AnyLoss) * list.Loss;
        }
    }

    public double Reward { get; }

    public double ExpectedLosses { get; }

    public double AnyLoss { get; }

    public double NetReward(double lossCost) => Reward - (lossCost * ExpectedLosses);
}
