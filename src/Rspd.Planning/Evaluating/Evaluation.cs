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
);

/// <summary>The score of each of some consecutive epochs, once it has begun with no drone lost.</summary>
/// <param name="FirstEpoch">The first of them.</param>
/// <param name="LastEpoch">The last of them, or null if there is no end.</param>
/// <param name="Survival">
/// The chance that no drone is lost before the first. Each later one multiplies it by 1 -
/// <paramref name="EpochLossProbability"/>.
/// </param>
/// <param name="EpochLossProbability">The chance of a loss in the epoch.</param>
/// <param name="EpochReward">Its expected reward, net of the loss cost and undiscounted.</param>
/// <param name="Assignments">For each drone that flies, its list.</param>
public sealed record SegmentScore(
    long FirstEpoch,
    long? LastEpoch,
    double Survival,
    double EpochLossProbability,
    double EpochReward,
    IReadOnlyList<AssignmentScore> Assignments
)
{
    /// <summary>
    /// The paper's epoch risk ratio: the epoch's reward over its chance of a loss. Null if there is no such chance.
    /// </summary>
    public double? RiskRatio => EpochLossProbability > 0 ? EpochReward / EpochLossProbability : null;
}

/// <summary>One drone's list in one epoch, and every way that it can end.</summary>
/// <param name="Packages">The list, in flying order.</param>
/// <param name="Outcomes">Those that can happen, by rising deliveries. Their chances sum to 1.</param>
public sealed record AssignmentScore(IReadOnlyList<Package> Packages, IReadOnlyList<Outcome> Outcomes);

/// <summary>One way that a drone's epoch can end.</summary>
/// <param name="DeliveryCount">How many packages of its list arrive.</param>
/// <param name="IsLost">Whether the drone is lost.</param>
/// <param name="Probability">The chance of this.</param>
/// <param name="Reward">The rewards of those packages, less the loss cost if the drone is lost.</param>
public sealed record Outcome(int DeliveryCount, bool IsLost, double Probability, double Reward)
{
    /// <summary>The paper's transition law: a loss before, between or after the deliveries, or a safe return.</summary>
    internal static IEnumerable<Outcome> Of(IReadOnlyList<Package> list, double lossCost)
    {
        var (reached, earned, inboundLoss) = (1.0, 0.0, 0.0);
        foreach (var (deliveries, next) in list.Index())
        {
            yield return new(
                deliveries,
                true,
                reached * (inboundLoss + ((1 - inboundLoss) * next.Risk.OutboundLoss)),
                earned - lossCost
            );
            (reached, earned, inboundLoss) = (
                reached * (1 - inboundLoss) * (1 - next.Risk.OutboundLoss),
                earned + next.Reward,
                next.Risk.InboundLoss
            );
        }

        yield return new(list.Count, true, reached * inboundLoss, earned - lossCost);
        yield return new(list.Count, false, reached * (1 - inboundLoss), earned);
    }
}
