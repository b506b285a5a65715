namespace Rspd.Planning;

/// <summary>Consecutive epochs that each fly the same trips.</summary>
/// <param name="FirstEpoch">The first of them.</param>
/// <param name="LastEpoch">The last of them, or null if there is no end.</param>
/// <param name="Assignments">One list for each drone that flies, in flying order. Empty if the drones stay home.</param>
/// <param name="Threshold">The ratio that a package must pass in the first epoch. Infinite in an unbounded plan.</param>
/// <param name="Survival">The chance that no drone is lost before the first epoch.</param>
/// <param name="EpochLossProbability">The chance of a loss in one of these epochs, once it has begun.</param>
/// <param name="EpochReward">
/// The expected reward of one of these epochs once it has begun, net of the loss cost and undiscounted.
/// </param>
public sealed record Segment(
    long FirstEpoch,
    long? LastEpoch,
    IReadOnlyList<IReadOnlyList<Package>> Assignments,
    double Threshold,
    double Survival,
    double EpochLossProbability,
    double EpochReward
);
