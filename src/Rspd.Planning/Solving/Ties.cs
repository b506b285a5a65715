namespace Rspd.Planning;

/// <summary>
/// A package whose ratio equals the threshold is worth the same flown or not (the remark after Lemma 2), and it flies,
/// unless its ratio is just θ: then it is no candidate.
/// Undiscounted, the threshold climbs toward the best ratio without reaching it. In doubles it does reach it, and a strict
/// comparison would then keep the drone at home.
/// </summary>
internal static class Ties
{
    // A threshold this close to a ratio, relatively, counts as equal to it.
    private const double Tolerance = 1e-13;

    /// <summary>The threshold by which to choose a list, lowered so that ties fly.</summary>
    public static double Cutoff(double threshold) => threshold * (1 - (Tolerance / 2));

    /// <summary>The lowest threshold at which a list is best, or tied with the best.</summary>
    public static double LowestThreshold(in BestList list) => list.Low * (1 - Tolerance);

    /// <summary>The highest threshold at which a list is best, or tied with the best.</summary>
    public static double HighestThreshold(in BestList list) => list.High * (1 + Tolerance);
}
