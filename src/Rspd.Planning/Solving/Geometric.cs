namespace Rspd.Planning;

/// <summary>Powers and sums of c = 1 - leak, accurate even when the leak is far too small to subtract from 1.</summary>
internal static class Geometric
{
    /// <summary>
    /// -ln(1 - leak). The framework's LogP1 is a plain Log(1 + x), so the rounding of the sum is divided out here.
    /// </summary>
    public static double Hazard(double leak)
    {
        var kept = 1 - leak;
        return kept == 1 ? leak : -Math.Log(kept) * (leak / (1 - kept));
    }

    /// <summary>The hazard of so many epochs, which may be infinitely many.</summary>
    public static double Hazard(double leak, double epochs) => leak == 0 ? 0 : epochs * Hazard(leak);

    /// <summary>1 - exp(-hazard): the inverse of <see cref="Hazard(double)"/>.</summary>
    public static double Leak(double hazard)
    {
        var kept = Math.Exp(-hazard);
        return kept == 1 ? hazard
            : kept < 0.5 ? 1 - kept
            : (1 - kept) * (hazard / -Math.Log(kept));
    }

    /// <summary>c to the power of <paramref name="terms"/>, and 1 + c + c² + ... over that many terms.</summary>
    public static (double Power, double Sum) Series(double leak, double terms)
    {
        if (leak == 0 || terms == 0)
        {
            return (1, terms);
        }

        if (terms == 1)
        {
            return (1 - leak, 1);
        }

        var hazard = terms * Hazard(leak);
        return (Math.Exp(-hazard), Leak(hazard) / leak);
    }

    /// <summary>The number of terms, as a real number, at which the sum reaches a value. Infinite if it never does.</summary>
    public static double TermsToReach(double leak, double sum) =>
        leak == 0 ? sum
        : sum * leak >= 1 ? double.PositiveInfinity
        : Hazard(sum * leak) / Hazard(leak);
}
