namespace Rspd.Planning;

/// <summary>
/// The hazard of a chance of loss q is −ln(1 − q). Hazards add where survivals multiply, and keep a q that 1 − q would lose.
/// </summary>
/// <remarks>
/// The framework's LogP1 and ExpM1 are a plain Log(1 + x) and Exp(x) − 1, so the rounding of 1 − q is divided out here.
/// </remarks>
public static class Hazard
{
    // Below this survival, subtracting it from 1 cancels no digits.
    private const double LowSurvival = 0.5;

    /// <summary>−ln(1 − chance).</summary>
    public static double Of(double chance)
    {
        var survival = 1 - chance;
        if (survival == 1)
        {
            return chance;
        }

        return -Math.Log(survival) * (chance / (1 - survival));
    }

    /// <summary>The hazard of taking a chance in each of so many epochs, which may be infinitely many.</summary>
    internal static double OfEpochs(double chance, double epochs) => chance == 0 ? 0 : epochs * Of(chance);

    /// <summary>1 − exp(−hazard): the inverse of <see cref="Of"/>.</summary>
    public static double ToChance(double hazard)
    {
        var survival = Math.Exp(-hazard);
        if (survival == 1)
        {
            return hazard;
        }

        if (survival < LowSurvival)
        {
            return 1 - survival;
        }

        return (1 - survival) * (hazard / -Math.Log(survival));
    }
}
