namespace Rspd.Planning;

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
