namespace Rspd.Planning;

/// <summary>One way that a drone's epoch can end.</summary>
/// <param name="DeliveryCount">How many packages of its list arrive.</param>
/// <param name="IsLost">Whether the drone is lost.</param>
/// <param name="Probability">The chance of this.</param>
/// <param name="Reward">The rewards of those packages, less the loss cost if the drone is lost.</param>
public sealed record Outcome(int DeliveryCount, bool IsLost, double Probability, double Reward)
{
    /// <summary>
    /// The paper's transition law and rewards (Definitions 5 and 6): a loss before, between or after the deliveries, or a
    /// safe return.
    /// </summary>
    internal static IEnumerable<Outcome> Of(IReadOnlyList<Package> list, double lossCost)
    {
        // Of the latest delivery: the chance ψ of making it, the rewards up to it, and the chance of loss on the way back.
        var chanceDelivered = 1.0;
        var earned = 0.0;
        var inboundLoss = 0.0;
        foreach (var (deliveries, next) in list.Index())
        {
            var lossBeforeNext = inboundLoss + ((1 - inboundLoss) * next.Risk.OutboundLoss);
            yield return new Outcome(deliveries, IsLost: true, chanceDelivered * lossBeforeNext, earned - lossCost);
            chanceDelivered = chanceDelivered * (1 - inboundLoss) * (1 - next.Risk.OutboundLoss);
            earned += next.Reward;
            inboundLoss = next.Risk.InboundLoss;
        }

        yield return new Outcome(list.Count, IsLost: true, chanceDelivered * inboundLoss, earned - lossCost);
        yield return new Outcome(list.Count, IsLost: false, chanceDelivered * (1 - inboundLoss), earned);
    }
}
