namespace Rspd.Planning;

/// <summary>Solves one epoch of one period for a fleet, given the <see cref="LossPrices"/>.</summary>
internal interface IEpochSolver
{
    /// <summary>The best lists that it can find. It returns the hint itself unless it finds better.</summary>
    /// <param name="prices">The prices of losses: one for each drone that may fly.</param>
    /// <param name="hint">Lists that were good for the next epoch, if any.</param>
    /// <param name="searchSteps">About how many steps to spend on improving.</param>
    FleetLists Best(double[] prices, FleetLists? hint, double searchSteps);

    /// <summary>No lists have a greater <see cref="EpochExpectation.Gain"/>.</summary>
    double Bound(double[] prices);
}
