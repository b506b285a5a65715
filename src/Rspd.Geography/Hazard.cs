using Rspd.Planning;

namespace Rspd.Geography;

/// <summary>A hazard h is the sum of the rates of loss along a leg. It is survived with chance exp(−h).</summary>
internal static class Hazard
{
    /// <summary>−ln(1 − p), as 2 atanh(p / (2 − p)), which keeps its digits when p is tiny.</summary>
    public static double Of(double loss) => 2 * Math.Atanh(loss / (2 - loss));

    /// <summary>
    /// The chance of a loss on a leg that has a hazard beside its chance p of a loss: p + (1 − p) (1 − exp(−h)). It is 0, or
    /// from <see cref="Limits.MinLoss"/> to 1.
    /// </summary>
    public static double AddTo(double loss, double hazard)
    {
        // 1 − exp(−h) is 2t / (1 + t) for t = tanh(h/2), which keeps its digits when h is tiny.
        var tanh = Math.Tanh(hazard / 2);
        var total = loss + ((1 - loss) * 2 * tanh / (1 + tanh));
        return total >= Limits.MinLoss ? Math.Min(1, total) : 0;
    }
}
