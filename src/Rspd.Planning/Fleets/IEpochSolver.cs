namespace Rspd.Planning;

/// <summary>
/// Solves one epoch of one stretch, for a fleet. There is one price for each drone that may fly: what the first, second... loss
/// forfeits.
/// </summary>
internal interface IEpochSolver
{
    /// <summary>The best lists that it can find. It returns the hint itself unless it finds better.</summary>
    /// <param name="prices">The prices of losses.</param>
    /// <param name="hint">Lists that were good for the next epoch, if any.</param>
    /// <param name="effort">About how many steps to spend on improving.</param>
    Lineup Best(double[] prices, Lineup? hint, double effort);

    /// <summary>No lists have a greater <see cref="EpochOdds.Gain"/>.</summary>
    double Bound(double[] prices);
}
