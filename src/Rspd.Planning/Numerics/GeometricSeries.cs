namespace Rspd.Planning;

/// <summary>
/// The first t powers of c = 1 − decay. Accurate even when the decay is far too small to subtract from 1.
/// </summary>
/// <param name="Power">cᵗ.</param>
/// <param name="Sum">1 + c + … + cᵗ⁻¹.</param>
internal readonly record struct GeometricSeries(double Power, double Sum)
{
    /// <summary>The series of so many terms, which may be infinitely many.</summary>
    public static GeometricSeries Of(double decay, double terms)
    {
        if (decay == 0 || terms == 0)
        {
            return new GeometricSeries(Power: 1, Sum: terms);
        }

        if (terms == 1)
        {
            return new GeometricSeries(Power: 1 - decay, Sum: 1);
        }

        var hazard = terms * Hazard.Of(decay);
        return new GeometricSeries(Power: Math.Exp(-hazard), Sum: Hazard.ToChance(hazard) / decay);
    }

    /// <summary>The real t at which the sum (1 − cᵗ) / decay reaches a value. Infinite if it never does.</summary>
    public static double TermsToReach(double decay, double sum)
    {
        if (decay == 0)
        {
            return sum;
        }

        if (sum * decay >= 1)
        {
            return double.PositiveInfinity;
        }

        return Hazard.Of(sum * decay) / Hazard.Of(decay);
    }
}
