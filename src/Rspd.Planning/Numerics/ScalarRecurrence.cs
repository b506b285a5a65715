namespace Rspd.Planning;

/// <summary>
/// x → <paramref name="Constant"/> + β·(1 − Q)·x, once in each epoch. With a list's net reward as the constant, this is the
/// paper's equation (7), from V(h+1) to V(h).
/// </summary>
/// <param name="Constant">What each epoch adds.</param>
/// <param name="Loss">Q.</param>
/// <param name="Discount">β.</param>
internal readonly record struct ScalarRecurrence(double Constant, double Loss, double Discount)
{
    /// <summary>1 − β·(1 − Q): the share of x that one epoch takes away.</summary>
    public double Decay => DecayOf(Loss, Discount);

    /// <summary>1 − β·(1 − Q), in a form that does not round a small Q away.</summary>
    public static double DecayOf(double loss, double discount) => Math.Min(1, 1 - discount + (discount * loss));

    /// <summary>How much x changes in one epoch.</summary>
    public double Change(double x) => Constant - (Decay * x);

    /// <summary>For speed, x after t epochs at once: cᵗ·x + (1 + c + … + cᵗ⁻¹)·constant, with c = β·(1 − Q).</summary>
    public double Advance(double x, long epochs)
    {
        var series = GeometricSeries.Of(Decay, epochs);
        return (series.Power * x) + (series.Sum * Constant);
    }
}
