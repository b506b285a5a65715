namespace Rspd.Planning;

/// <summary>One epoch of a segment, laid out leg by leg so that the place of a loss can be drawn quickly.</summary>
internal sealed class EpochSampler
{
    private readonly double _lossCost;

    // By drone.
    private readonly Legs[] _lists;

    public EpochSampler(FlownSegment segment, double lossCost)
    {
        _lossCost = lossCost;
        _lists = Array.ConvertAll(segment.Lists, Legs.Of);
        LastEpoch = segment.LastEpoch;
        EpochHazard = _lists.Sum(legs => legs.TotalHazard);
        FullReward = _lists.Sum(legs => legs.FullReward);
    }

    /// <summary>The segment's last epoch.</summary>
    public long LastEpoch { get; }

    /// <summary>−ln of the chance that the epoch passes with no loss.</summary>
    public double EpochHazard { get; }

    /// <summary>What the epoch then earns.</summary>
    public double FullReward { get; }

    /// <summary>Draws the epoch, given that at least one drone is lost in it.</summary>
    public Sample SampleWithLoss(ref SplitMix64 random)
    {
        var reward = 0.0;
        var losses = 0;

        // The first loss is known to come, so its draw is an exponential cut off at the epoch's hazard.
        var hazardUntilLoss = Hazard.Of(random.NextUniform() * Hazard.ToChance(EpochHazard));
        foreach (var legs in _lists)
        {
            if (hazardUntilLoss >= legs.TotalHazard)
            {
                reward += legs.FullReward;
                hazardUntilLoss -= legs.TotalHazard;
            }
            else
            {
                reward += legs.RewardBefore(hazardUntilLoss);
                reward -= _lossCost;
                losses++;
                hazardUntilLoss = random.NextExponential();
            }
        }

        return new Sample(reward, losses);
    }

    /// <summary>One drone's list: two legs for each trip.</summary>
    /// <param name="Hazards">By leg: the hazard met by its end.</param>
    /// <param name="Rewards">By leg: the reward earned before it. One more is for a safe return.</param>
    private readonly record struct Legs(double[] Hazards, double[] Rewards)
    {
        public double TotalHazard => Hazards[^1];

        public double FullReward => Rewards[^1];

        public static Legs Of(Package[] list)
        {
            var hazards = new double[2 * list.Length];
            var rewards = new double[hazards.Length + 1];
            var hazard = 0.0;
            foreach (var (trip, package) in list.Index())
            {
                var outbound = 2 * trip;
                var inbound = outbound + 1;
                hazard += Hazard.Of(package.Risk.OutboundLoss);
                hazards[outbound] = hazard;
                hazard += Hazard.Of(package.Risk.InboundLoss);
                hazards[inbound] = hazard;
                rewards[inbound] = rewards[outbound] + package.Reward;
                rewards[inbound + 1] = rewards[inbound];
            }

            return new Legs(hazards, rewards);
        }

        /// <summary>What the drone has earned when it has met this much hazard.</summary>
        public double RewardBefore(double hazard)
        {
            var found = Array.BinarySearch(Hazards, hazard);
            var leg = found < 0 ? ~found : found + 1;
            return Rewards[leg];
        }
    }
}
