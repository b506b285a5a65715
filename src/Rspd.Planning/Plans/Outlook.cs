namespace Rspd.Planning;

/// <summary>What is still to come of a mission.</summary>
/// <param name="ExpectedReward">Net of losses, and discounted to the epoch that it is seen from. Infinite if unbounded.</param>
/// <param name="LossProbability">The chance of losing at least one more drone.</param>
public sealed record Outlook(double ExpectedReward, double LossProbability);
