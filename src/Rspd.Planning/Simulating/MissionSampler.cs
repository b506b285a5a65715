namespace Rspd.Planning;

/// <summary>
/// Draws whole missions. The hazard that the drones meet before their next loss is exponential with mean 1, so one draw
/// gives the number of safe epochs, and a mission's cost does not grow with them.
/// </summary>
internal sealed class MissionSampler
{
    private const string Job = "The simulation";
    private const double StepsPerSegment = 10;

    private readonly Instance _instance;

    // By number of losses: one for each segment, in order.
    private readonly EpochSampler[][] _segments;

    /// <exception cref="WorkLimitException">So many runs need more work than <see cref="Limits"/> allows.</exception>
    public MissionSampler(FlownPlan plan, int runs)
    {
        _instance = plan.Instance;
        _segments = new EpochSampler[_instance.Fleet.Airframes][];
        var entries = 0.0;
        for (var losses = 0; losses < _segments.Length; losses++)
        {
            List<EpochSampler> samplers = [];
            foreach (var segment in plan.SegmentsAfter(losses))
            {
                entries += 1 + segment.Lists.Sum(list => list.Length);
                Work.RequireEntries(entries, Job, "Use fewer packages.");
                samplers.Add(new EpochSampler(segment, _instance.LossCost));
            }

            _segments[losses] = [.. samplers];
        }

        Work.RequireSteps(StepsPerSegment * runs * _segments.Sum(samplers => samplers.Length), Job, "Use fewer runs.");
    }

    public Sample Draw(SplitMix64 random)
    {
        var horizon = _instance.Horizon;
        var reward = 0.0;
        var losses = 0;
        var epochsDone = 0L;
        var segmentIndex = 0;

        // β to the power of the epochs done.
        var weight = 1.0;
        var hazardUntilLoss = random.NextExponential();
        while (losses < _segments.Length && epochsDone < horizon.LastEpoch)
        {
            while (_segments[losses][segmentIndex].LastEpoch <= epochsDone)
            {
                segmentIndex++;
            }

            var segment = _segments[losses][segmentIndex];
            var epochsLeft = horizon.Length(epochsDone + 1, segment.LastEpoch);
            var safeEpochs = epochsLeft;
            if (segment.EpochHazard != 0)
            {
                safeEpochs = Math.Min(epochsLeft, Math.Floor(hazardUntilLoss / segment.EpochHazard));
            }

            // The sum may be infinite, and 0 times that is not a number.
            var discounts = GeometricSeries.Of(1 - _instance.Discount, safeEpochs);
            if (segment.FullReward != 0)
            {
                reward += weight * discounts.Sum * segment.FullReward;
            }

            weight *= discounts.Power;
            if (safeEpochs == epochsLeft)
            {
                hazardUntilLoss = Math.Max(0, hazardUntilLoss - (epochsLeft * segment.EpochHazard));
                epochsDone = segment.LastEpoch;
                continue;
            }

            var lossEpoch = segment.SampleWithLoss(ref random);
            reward += weight * lossEpoch.Reward;
            weight *= _instance.Discount;
            losses += lossEpoch.Losses;

            // An endless segment stays one epoch short of its nominal end, however late the loss, so the spares fly on.
            var latestLossEpoch = horizon.IsEndless(segment.LastEpoch) ? segment.LastEpoch - 1 : segment.LastEpoch;
            epochsDone += Math.Min((long)safeEpochs, latestLossEpoch - epochsDone - 1) + 1;
            segmentIndex = 0;
            hazardUntilLoss = random.NextExponential();
        }

        return new Sample(reward, losses);
    }
}
