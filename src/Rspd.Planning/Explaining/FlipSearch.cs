namespace Rspd.Planning;

/// <summary>Finds the <see cref="FlipPoints"/> of one package in one epoch, by changing it and solving again.</summary>
internal sealed class FlipSearch(Plan plan, int index, long epoch, int level, Work work)
{
    // Doubles that are not negative are ordered as their bits. This many apart, one is twice the other.
    private const long FactorOfTwo = 1L << 52;

    // This many apart, they differ by one part in 2²² at most.
    private const long SixDigits = FactorOfTwo >> 22;

    private readonly Package _package = plan.Instance.Packages[index];
    private readonly bool _flies = TripPlace.Find(plan, index, epoch, level) is not null;

    private double WorseLegLoss => Math.Max(_package.Risk.OutboundLoss, _package.Risk.InboundLoss);

    public double? FindReward()
    {
        var extreme = _flies ? 0 : Limits.MaxAmount;
        return Search(_package.Reward, extreme, reward => Flips(_package with { Reward = reward }));
    }

    public Risk? FindRisk()
    {
        var extreme = _flies ? 1 : 0;
        var flipLoss = Search(WorseLegLoss, extreme, loss => Flips(_package with { Risk = ScaledRisk(loss) }));
        return flipLoss is null ? null : ScaledRisk(flipLoss.Value);
    }

    /// <summary>
    /// Strides from one value toward another, each stride twice the last, and then halves the stride that flipped.
    /// </summary>
    private static double? Search(double from, double to, Func<double, bool> flips)
    {
        if (!flips(to))
        {
            return null;
        }

        // The absolute value clears the sign bit of −0.
        var unflipped = BitConverter.DoubleToInt64Bits(Math.Abs(from));
        var flipped = BitConverter.DoubleToInt64Bits(to);
        var stride = FactorOfTwo;
        while (Math.Abs(flipped - unflipped) > SixDigits)
        {
            var gap = flipped - unflipped;
            var probe = unflipped + (Math.Sign(gap) * Math.Min(stride, Math.Abs(gap) / 2));
            if (flips(BitConverter.Int64BitsToDouble(probe)))
            {
                flipped = probe;
            }
            else
            {
                unflipped = probe;
            }

            stride = Math.Min(2 * stride, long.MaxValue / 2);
        }

        return BitConverter.Int64BitsToDouble(flipped);
    }

    private bool Flips(Package changed)
    {
        var changedPlan = Planner.Solve(plan.Instance.With(index, changed), plan.Cap, work);
        var flies = TripPlace.Find(changedPlan, index, epoch, level) is not null;
        return flies != _flies;
    }

    /// <summary>The package's risk with both legs changed in proportion, so that the worse has this loss.</summary>
    private Risk ScaledRisk(double newWorseLoss) =>
        Risk.FromLegLosses(
            ScaledLeg(_package.Risk.OutboundLoss, newWorseLoss),
            ScaledLeg(_package.Risk.InboundLoss, newWorseLoss)
        );

    private double ScaledLeg(double legLoss, double newWorseLoss)
    {
        var scaled = WorseLegLoss == 0 ? newWorseLoss : legLoss / WorseLegLoss * newWorseLoss;
        return scaled >= Limits.MinLoss ? scaled : 0;
    }
}
