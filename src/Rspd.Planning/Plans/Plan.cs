namespace Rspd.Planning;

/// <summary>
/// The best thing to do in every situation of a mission. Immutable. Lists are stored as parts of one ranking and
/// written out only when asked for, because all of them together can hold n² packages.
/// </summary>
public sealed class Plan
{
    private readonly Ranking _ranking;

    internal Plan(Ranking ranking, Policy policy, PlanStatus status)
    {
        (_ranking, Policy, Status) = (ranking, policy, status);
        ExpectedReward = status == PlanStatus.Unbounded ? double.PositiveInfinity : WorthsAfter(0).Value(TopLevel);
        LossProbability = Geometric.Leak(HazardBefore(-1));
    }

    /// <summary>The instance that was solved.</summary>
    public Instance Instance => Policy.Instance;

    /// <summary>Whether the value is finite.</summary>
    public PlanStatus Status { get; }

    /// <summary>The expected reward of the whole mission, net of losses and discounted to epoch 1. Infinite if unbounded.</summary>
    public double ExpectedReward { get; }

    /// <summary>The chance that the mission loses at least one drone.</summary>
    public double LossProbability { get; }

    internal Policy Policy { get; }

    private int TopLevel => Policy.Levels - 1;

    /// <summary>The mission while no drone is lost, from the segment that contains <paramref name="startEpoch"/>.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The epoch is outside the horizon.</exception>
    public IEnumerable<Segment> Segments(long startEpoch = 1)
    {
        var phase = PhaseOf(startEpoch);
        while (phase + 1 < Policy.PhaseCount && Policy[phase + 1, TopLevel].Continues)
        {
            phase++;
        }

        return SegmentsFrom(phase);
    }

    /// <summary>The ratio that a package must pass to be worth flying in an epoch. Infinite in an unbounded plan.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The epoch or the airframes are outside the instance's.</exception>
    public double Threshold(long epoch, int airframesLeft)
    {
        var (_, level) = (PhaseOf(epoch), LevelOf(airframesLeft));
        return Status == PlanStatus.Unbounded ? double.PositiveInfinity : WorthsAfter(epoch).Threshold(level);
    }

    /// <summary>The first epoch from <paramref name="epoch"/> on in which anything flies, or null if there is none.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The epoch or the airframes are outside the instance's.</exception>
    public long? NextFlyingEpoch(long epoch, int airframesLeft)
    {
        var level = LevelOf(airframesLeft);
        for (var phase = PhaseOf(epoch); phase >= 0; phase--)
        {
            if (!Policy[phase, level].List.IsEmpty)
            {
                return Math.Max(epoch, Policy.FirstEpoch(phase));
            }
        }

        return null;
    }

    /// <summary>The best way on from any situation, whether or not this plan led to it.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The epoch or the airframes are outside the instance's.</exception>
    public Continuation From(Situation situation, CancellationToken cancellation = default)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(situation.FlightSecondsUsed);
        var level = LevelOf(situation.AirframesLeft);
        var planned = Policy.Lists(PhaseOf(situation.Epoch), level).FirstOrDefault([]);
        var flown = situation.Flown.ToHashSet();
        var worths = WorthsAfter(situation.Epoch);
        var isOnPlan = flown.SetEquals(planned.Take(flown.Count).Select(package => package.Id))
            && situation.FlightSecondsUsed == planned.Take(flown.Count).Sum(package => (long)(package.RoundTripSeconds ?? 0));
        var rest = isOnPlan || !Instance.Budget.IsLimited
            ? Array.FindAll(planned, package => !flown.Contains(package.Id))
            : Repack(situation, flown, worths.Cutoff(level), new Work(cancellation));
        var value = Stakes.Of(rest).Gain(worths.Threshold(level)) + (Instance.Discount * worths.Value(level));
        return new Continuation(rest, Status == PlanStatus.Unbounded ? double.PositiveInfinity : value);
    }

    private Package[] Repack(Situation situation, HashSet<string> flown, double threshold, Work work)
    {
        var left = new Budget(
            Instance.Budget.DeliveryCount is { } trips ? Math.Max(0, trips - flown.Count) : null,
            Instance.Budget.FlightSeconds is { } seconds ? (int)Math.Max(-1, seconds - situation.FlightSecondsUsed) : null);
        var open = Enumerable.Range(0, _ranking.Count)
            .Where(rank => _ranking[rank].IsOfferedIn(situation.Epoch) && !flown.Contains(_ranking[rank].Id));
        return Array.ConvertAll(Knapsack.Solve(_ranking, open, threshold, left, work), index => Instance.Packages[index]);
    }

    private IEnumerable<Segment> SegmentsFrom(int phase)
    {
        var (worths, hazard) = (new Worths(Instance), HazardBefore(phase));
        foreach (var (first, last) in Policy.Runs(phase, TopLevel))
        {
            var (epoch, stakes) = (Policy.FirstEpoch(first), Policy[first, TopLevel].Stakes);
            var lastEpoch = Policy.IsEndless(last) ? (long?)null : Policy.LastEpoch(last);
            yield return new Segment(
                epoch,
                lastEpoch,
                Policy.Lists(first, TopLevel),
                Status == PlanStatus.Unbounded ? double.PositiveInfinity : Rewind(worths, first, epoch).Threshold(TopLevel),
                Math.Exp(-hazard),
                stakes.Loss,
                stakes.Gain(Instance.LossCost));
            hazard += Geometric.Hazard(stakes.Loss, lastEpoch - epoch + 1 ?? 0);
        }
    }

    /// <summary>-ln of the chance of no loss before a phase.</summary>
    private double HazardBefore(int phase)
    {
        // Past this, the chance is below the least double.
        const double Certain = 746;
        var hazard = 0.0;
        for (var earlier = Policy.PhaseCount - 1; earlier > phase && hazard < Certain; earlier--)
        {
            hazard += Geometric.Hazard(Policy[earlier, TopLevel].Stakes.Loss, Policy.Length(earlier));
        }

        return hazard;
    }

    /// <summary>The worths of the epochs after this one, which may be 0.</summary>
    private Worths WorthsAfter(long epoch) => Rewind(new Worths(Instance), Policy.PhaseOf(Math.Max(1, epoch)), epoch);

    private Worths Rewind(Worths worths, int phase, long epoch)
    {
        for (var level = 0; level < Policy.Levels; level++)
        {
            worths[level] = Policy[phase, level].WorthAfter;
            worths.Fly(level, Policy[phase, level].Stakes);
        }

        worths.Advance(Policy.IsEndless(phase) ? 0 : Policy.LastEpoch(phase) - epoch);
        return worths;
    }

    private int PhaseOf(long epoch)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(epoch, 1);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(epoch, Instance.Horizon.LastEpoch);
        return Policy.PhaseOf(epoch);
    }

    private int LevelOf(int airframesLeft)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(airframesLeft, 1);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(airframesLeft, Policy.Levels);
        return airframesLeft - 1;
    }
}
