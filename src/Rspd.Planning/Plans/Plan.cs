namespace Rspd.Planning;

/// <summary>
/// What to do in every situation of a mission. Immutable. Its lists are written out only when asked for, because all
/// of them together can hold n² packages.
/// </summary>
public sealed class Plan
{
    // A gap this small, relatively, is the arithmetic's and not the plan's.
    private const double RoundingTolerance = 1e-10;

    internal Plan(Policy policy, bool isUnbounded, Cap? cap = null)
    {
        Policy = policy;
        Cap = cap;
        LossProbability = Hazard.ToChance(policy.HazardOf(1, Instance.Horizon.LastEpoch, TopLevel));
        if (isUnbounded)
        {
            Status = PlanStatus.Unbounded;
            ExpectedReward = double.PositiveInfinity;
            UpperBound = double.PositiveInfinity;
            return;
        }

        ExpectedReward = policy.ValueAfter(epoch: 0, TopLevel);
        var bound = policy.UpperBound ?? ExpectedReward;
        var hasGap = bound > ExpectedReward + (RoundingTolerance * Math.Abs(ExpectedReward));
        Status = hasGap ? PlanStatus.Bounded : PlanStatus.Optimal;
        UpperBound = hasGap ? bound : ExpectedReward;
    }

    /// <summary>The instance that was solved.</summary>
    public Instance Instance => Policy.Instance;

    /// <summary>Whether the plan is proved the best, and whether its value is finite.</summary>
    public PlanStatus Status { get; }

    /// <summary>
    /// The exact expected reward of following this plan, after losses too, net of them and discounted to epoch 1.
    /// Infinite if unbounded.
    /// </summary>
    public double ExpectedReward { get; }

    /// <summary>
    /// No plan has a greater expected reward. Equal to <see cref="ExpectedReward"/> unless the status is
    /// <see cref="PlanStatus.Bounded"/>.
    /// </summary>
    public double UpperBound { get; }

    /// <summary>The chance that the mission loses at least one drone.</summary>
    public double LossProbability { get; }

    /// <summary>Whether a cap on the chance of loss makes it differ from the best plan without one.</summary>
    public bool IsCapBinding => Policy is CappedPolicy;

    internal Policy Policy { get; }

    /// <summary>The cap that it keeps, if any.</summary>
    internal Cap? Cap { get; }

    /// <summary>The best policy without a cap.</summary>
    internal Policy Uncapped => (Policy as CappedPolicy)?.Uncapped ?? Policy;

    private int TopLevel => Policy.TopLevel;

    /// <summary>The mission while no drone is lost, from the segment that contains <paramref name="startEpoch"/>.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The epoch is outside the horizon.</exception>
    public IEnumerable<Segment> Segments(long startEpoch = 1)
    {
        var phase = PhaseOf(startEpoch);
        while (phase + 1 < Policy.PhaseCount && Policy.Continues(phase + 1, TopLevel))
        {
            phase++;
        }

        var firstEpoch = Policy.FirstEpoch(phase);
        return SegmentsFrom(phase, firstEpoch, TopLevel, Policy.HazardOf(1, firstEpoch - 1, TopLevel));
    }

    /// <summary>
    /// The rest of a mission that begins an epoch with so many airframes, while no further drone is lost. The first segment
    /// starts at that epoch, and survival is counted from there.
    /// </summary>
    /// <exception cref="ArgumentOutOfRangeException">The epoch or the airframes are outside the instance's.</exception>
    public IEnumerable<Segment> SegmentsFrom(long epoch, int airframesLeft) =>
        SegmentsFrom(PhaseOf(epoch), epoch, LevelOf(airframesLeft), hazard: 0);

    /// <summary>The lists of an epoch that begins with so many airframes: one for each drone that flies.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The epoch or the airframes are outside the instance's.</exception>
    public IReadOnlyList<IReadOnlyList<Package>> Assignments(long epoch, int airframesLeft) =>
        Policy.Lists(PhaseOf(epoch), LevelOf(airframesLeft));

    /// <summary>
    /// The ratio that a package must pass to be worth flying in an epoch, on any drone. Infinite in an unbounded plan.
    /// </summary>
    /// <exception cref="ArgumentOutOfRangeException">The epoch or the airframes are outside the instance's.</exception>
    public double Threshold(long epoch, int airframesLeft)
    {
        CheckEpoch(epoch);
        var level = LevelOf(airframesLeft);
        return Status == PlanStatus.Unbounded ? double.PositiveInfinity : Policy.Threshold(epoch, level);
    }

    /// <summary>
    /// Under a cap that binds, the ratio at which a trip earns its share of the cap, and otherwise null. Trips between this and
    /// the <see cref="Threshold"/> fly only as far as the others leave some of the cap.
    /// </summary>
    /// <exception cref="ArgumentOutOfRangeException">The epoch or the airframes are outside the instance's.</exception>
    public double? CapThreshold(long epoch, int airframesLeft)
    {
        CheckEpoch(epoch);
        return Policy.CapThreshold(epoch, LevelOf(airframesLeft));
    }

    /// <summary>The best plan of the same instance if it had no cap.</summary>
    public Plan WithoutCap() => Cap is null ? this : new Plan(Uncapped, isUnbounded: false);

    /// <summary>
    /// The plan from an epoch on, for so many airframes, within what is then left of a cap. It is this very plan if that is
    /// just what this one leaves. Ask it only about those epochs and airframes, and after further losses.
    /// </summary>
    /// <exception cref="ArgumentOutOfRangeException">The epoch or the airframes are outside the instance's.</exception>
    /// <exception cref="InvalidInputException">The chance is not from 0 to 1, or the horizon is too long for a cap.</exception>
    /// <exception cref="WorkLimitException">It needs more work than <see cref="Limits"/> allows.</exception>
    /// <exception cref="OperationCanceledException">The token was cancelled.</exception>
    public Plan WithinCap(long epoch, int airframesLeft, double maxLossProbability, CancellationToken cancellation = default)
    {
        CheckEpoch(epoch);
        _ = Instance.WithLimits(new RiskLimits(maxLossProbability));
        var left = new Cap(maxLossProbability, epoch, LevelOf(airframesLeft));
        return Cap?.Leaves(left, Policy) == true ? this : left.Plan(Uncapped, new Work(cancellation));
    }

    /// <summary>The first epoch from <paramref name="epoch"/> on in which anything flies, or null if there is none.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The epoch or the airframes are outside the instance's.</exception>
    public long? NextFlyingEpoch(long epoch, int airframesLeft)
    {
        var level = LevelOf(airframesLeft);
        for (var phase = PhaseOf(epoch); phase >= 0; phase--)
        {
            if (!Policy.IsIdle(phase, level))
            {
                return Math.Max(epoch, Policy.FirstEpoch(phase));
            }
        }

        return null;
    }

    /// <summary>
    /// The way on from any situation, whether or not this plan led to it. For one drone it is the best. A fleet's lists, and
    /// those that a cap binds, are fixed at the epoch's start, so they only lose what has been flown.
    /// </summary>
    /// <exception cref="ArgumentOutOfRangeException">The epoch or the airframes are outside the instance's.</exception>
    public Continuation From(Situation situation, CancellationToken cancellation = default)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(situation.FlightSecondsUsed);
        CheckEpoch(situation.Epoch);
        CheckAirframes(situation.AirframesLeft);
        var continuation = Policy.From(situation, new Work(cancellation));
        return Status == PlanStatus.Unbounded ? continuation with { ExpectedReward = double.PositiveInfinity } : continuation;
    }

    /// <summary>
    /// What is to come if each of these lists is flown by a drone of its own in an epoch, and this plan is followed from the
    /// next, with the airframes that survive.
    /// </summary>
    /// <exception cref="ArgumentOutOfRangeException">The epoch or the airframes are outside the instance's.</exception>
    public Outlook OutlookFrom(long epoch, int airframesLeft, IReadOnlyList<IReadOnlyList<Package>> lists)
    {
        CheckEpoch(epoch);
        var level = LevelOf(airframesLeft);
        var thisEpoch = new EpochExpectation([.. lists.Select(Expectation.Of)]);
        var laterLoss = Hazard.ToChance(HazardAfter(epoch, level));
        var lossProbability = thisEpoch.AnyLoss + ((1 - thisEpoch.AnyLoss) * laterLoss);
        if (Status == PlanStatus.Unbounded)
        {
            return new Outlook(double.PositiveInfinity, lossProbability);
        }

        // V(h, k) = Σ R − θ·E[N] + β·E[V(h+1, k − N)], where nothing is earned without an airframe.
        var values = Policy.ValuesAfter(epoch);
        var laterValue = Enumerable
            .Range(0, airframesLeft)
            .Sum(losses => thisEpoch.ChanceOfExactly(losses) * values[level - losses]);
        return new Outlook(thisEpoch.NetReward(Instance.LossCost) + (Instance.Discount * laterValue), lossProbability);
    }

    private IEnumerable<Segment> SegmentsFrom(int phase, long startEpoch, int level, double hazard)
    {
        foreach (var phases in Policy.RangesOfSameLists(phase, level))
        {
            var firstEpoch = Math.Max(startEpoch, Policy.FirstEpoch(phases.Earliest));
            var lastEpoch = Policy.LastEpoch(phases.Latest);
            var epochLoss = Policy.EpochLoss(phases.Earliest, level);
            yield return new Segment(
                firstEpoch,
                LastEpoch: Policy.IsEndless(phases.Latest) ? null : lastEpoch,
                Assignments: Policy.Lists(phases.Earliest, level),
                Threshold: Threshold(firstEpoch, level + 1),
                Survival: Math.Exp(-hazard),
                EpochLossProbability: epochLoss,
                EpochReward: Policy.EpochReward(phases.Earliest, level)
            );
            hazard += Hazard.OfEpochs(epochLoss, Instance.Horizon.Length(firstEpoch, lastEpoch));
        }
    }

    /// <summary>−ln of the chance of no loss in the epochs after one.</summary>
    private double HazardAfter(long epoch, int level)
    {
        var lastEpoch = Instance.Horizon.LastEpoch;
        return epoch == lastEpoch ? 0 : Policy.HazardOf(epoch + 1, lastEpoch, level);
    }

    private int PhaseOf(long epoch)
    {
        CheckEpoch(epoch);
        return Policy.PhaseOf(epoch);
    }

    /// <summary>The epoch's <see cref="LossPrices"/>. One drone has one, which is its threshold.</summary>
    internal double[] PricesOfLosses(long epoch, int airframesLeft)
    {
        CheckEpoch(epoch);
        var level = LevelOf(airframesLeft);
        if (Instance.Fleet.DroneCount == 1 || Status == PlanStatus.Unbounded)
        {
            return [.. Enumerable.Repeat(Threshold(epoch, airframesLeft), Math.Min(airframesLeft, Instance.Fleet.DroneCount))];
        }

        return LossPrices.From(Instance, Policy.ValuesAfter(epoch), level);
    }

    internal int LevelOf(int airframesLeft)
    {
        CheckAirframes(airframesLeft);
        return airframesLeft - 1;
    }

    internal void CheckEpoch(long epoch)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(epoch, 1);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(epoch, Instance.Horizon.LastEpoch);
    }

    private void CheckAirframes(int airframesLeft)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(airframesLeft, 1);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(airframesLeft, Instance.Fleet.Airframes);
    }
}
