namespace Rspd.Planning;

/// <summary>A stint's epoch, laid out leg by leg so that the place of a loss can be drawn quickly.</summary>
internal sealed class Gauntlet
{
    private readonly double _lossCost;

    // For each drone and leg: the hazard met by its end, and the reward earned before it. One more reward is for a safe return.
    private readonly (double[] Hazards, double[] Earned)[] _lists;

    public Gauntlet(Stint stint, double lossCost)
    {
        (Stint, _lossCost, _lists) = (stint, lossCost, Array.ConvertAll(stint.Lists, Legs));
        (Hazard, FullReward) = (_lists.Sum(list => list.Hazards[^1]), _lists.Sum(list => list.Earned[^1]));
    }

    public Stint Stint { get; }

    /// <summary>-ln of the chance that the epoch passes with no loss.</summary>
    public double Hazard { get; }

    /// <summary>What the epoch then earns.</summary>
    public double FullReward { get; }

    /// <summary>Flies the epoch, given that at least one drone is lost in it.</summary>
    public (double Reward, int Losses) FlyWithLoss(ref Dice dice)
    {
        var (reward, losses) = (0.0, 0);
        var luck = Geometric.Hazard(dice.Uniform() * Geometric.Leak(Hazard));
        foreach (var (hazards, earned) in _lists)
        {
            if (luck >= hazards[^1])
            {
                (reward, luck) = (reward + earned[^1], luck - hazards[^1]);
                continue;
            }

            var leg = Array.BinarySearch(hazards, luck);
            (reward, losses, luck) = (reward + earned[leg < 0 ? ~leg : leg + 1] - _lossCost, losses + 1, dice.Exponential());
        }

        return (reward, losses);
    }

    private static (double[] Hazards, double[] Earned) Legs(Package[] list)
    {
        var (hazards, earned, hazard) = (new double[2 * list.Length], new double[(2 * list.Length) + 1], 0.0);
        foreach (var (trip, package) in list.Index())
        {
            hazards[2 * trip] = hazard += Geometric.Hazard(package.Risk.OutboundLoss);
            hazards[(2 * trip) + 1] = hazard += Geometric.Hazard(package.Risk.InboundLoss);
            earned[(2 * trip) + 1] = earned[(2 * trip) + 2] = earned[2 * trip] + package.Reward;
        }

        return (hazards, earned);
    }
}
