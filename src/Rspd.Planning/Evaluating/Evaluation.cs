namespace Rspd.Planning;

/// <summary>The exact score of a plan.</summary>
/// <param name="ExpectedReward">Net of losses and discounted to epoch 1. Infinite if it has no bound.</param>
/// <param name="LossProbability">The chance of losing at least one drone.</param>
/// <param name="ExpectedDeliveries">Over the whole mission, undiscounted. Infinite if it has no bound.</param>
/// <param name="Segments">The epochs while no drone is lost, in order. Computed as they are read.</param>
public sealed record Evaluation(
    double ExpectedReward,
    double LossProbability,
    double ExpectedDeliveries,
    IEnumerable<SegmentScore> Segments
)
{
    /// <summary>Whether the chance of a loss passes <see cref="RiskLimits.MaxLossProbability"/>.</summary>
    public bool BreaksCap { get; init; }

    /// <summary>The packages that it flies although they pass <see cref="RiskLimits.MaxTripLoss"/>.</summary>
    public IReadOnlyList<string> TooRiskyPackageIds { get; init; } = [];
}
