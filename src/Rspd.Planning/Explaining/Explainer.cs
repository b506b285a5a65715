namespace Rspd.Planning;

/// <summary>Gives the reason for each of a plan's decisions, and what would change it.</summary>
public sealed class Explainer(Plan plan)
{
    // Doubles that are not negative are ordered as their bits. This many apart, one is twice the other.
    private const long Octave = 1L << 52;
    private const long SixDigits = Octave >> 22;

    private readonly ILookup<string, int> _indexes = Enumerable
        .Range(0, plan.Instance.Packages.Length)
        .ToLookup(index => plan.Instance.Packages[index].Id);

    // By position in the instance, with 0 for never.
    private readonly Lazy<long[]> _firstFlyingEpochs = new(() => FirstFlyingEpochs(plan.Policy));

    private Instance Instance => plan.Instance;

    /// <summary>Says what the plan does with a package in an epoch, and why.</summary>
    /// <exception cref="InvalidInputException">There is no such package or epoch.</exception>
    public Decision Explain(string packageId, long epoch)
    {
        var index = Find(packageId, epoch);
        var (package, threshold) = (Instance.Packages[index], plan.Threshold(epoch, Instance.Fleet.Airframes));
        var trip = _firstFlyingEpochs.Value[index] == 0 ? null : TripOf(plan, index, epoch);
        var reason =
            trip is not null ? Reason.WorthTheRisk
            : !package.IsOfferedIn(epoch) ? Reason.OutsideWindow
            : Math.Abs((package.Ratio / threshold) - 1) < 1e-12 ? Reason.Tied
            : !Instance.Budget.Allows(package)
            || (Instance.Budget.IsLimited && (package.Ratio > threshold || package.Ratio is double.PositiveInfinity))
                ? Reason.OverBudget
            : Reason.NotWorthTheRisk;
        return new Decision(package, reason, threshold, trip?.Drone, trip?.Trip, FirstFlyingEpoch(packageId));
    }

    /// <summary>The first epoch in which a package of that id flies while no drone is lost. Null if none does.</summary>
    public long? FirstFlyingEpoch(string packageId) =>
        _indexes[packageId].Select(index => _firstFlyingEpochs.Value[index]).Where(epoch => epoch > 0).Min(epoch => (long?)epoch);

    /// <summary>Finds where the decision turns, by solving the instance again about fifty times.</summary>
    /// <exception cref="InvalidInputException">There is no such package or epoch.</exception>
    /// <exception cref="WorkLimitException">It needs more work than <see cref="Limits"/> allows.</exception>
    /// <exception cref="OperationCanceledException">The token was cancelled.</exception>
    public FlipPoints FindFlipPoints(string packageId, long epoch, CancellationToken cancellation = default)
    {
        var index = Find(packageId, epoch);
        var (package, flies, work) = (Instance.Packages[index], TripOf(plan, index, epoch) is not null, new Work(cancellation));
        bool Flips(Package changed) =>
            (TripOf(Planner.Solve(Instance.With(index, changed), work), index, epoch) is not null) != flies;

        var worse = Math.Max(package.Risk.OutboundLoss, package.Risk.InboundLoss);
        Risk RiskAt(double loss) =>
            Risk.FromLegLosses(Scaled(package.Risk.OutboundLoss, loss), Scaled(package.Risk.InboundLoss, loss));
        double Scaled(double leg, double loss) =>
            (worse == 0 ? loss : leg / worse * loss) is var scaled && scaled >= Limits.MinLoss ? scaled : 0;

        return new FlipPoints(
            Search(package.Reward, flies ? 0 : Limits.MaxAmount, reward => Flips(package with { Reward = reward })),
            Search(worse, flies ? 1 : 0, loss => Flips(package with { Risk = RiskAt(loss) })) is { } flip ? RiskAt(flip) : null
        );
    }

    private static (int Drone, int Trip)? TripOf(Plan plan, int index, long epoch) =>
        plan
            .Policy.Lists(plan.Policy.PhaseOf(epoch), plan.Policy.Levels - 1)
            .Select((list, drone) => (Drone: drone + 1, Trip: Array.IndexOf(list, plan.Instance.Packages[index]) + 1))
            .Where(place => place.Trip > 0)
            .Cast<(int, int)?>()
            .FirstOrDefault();

    /// <summary>
    /// Strides from one value toward another, each stride twice the last, and then halves the stride that flipped.
    /// </summary>
    private static double? Search(double from, double to, Func<double, bool> flips)
    {
        if (!flips(to))
        {
            return null;
        }

        var (near, far) = (BitConverter.DoubleToInt64Bits(Math.Abs(from)), BitConverter.DoubleToInt64Bits(to));
        for (var stride = Octave; Math.Abs(far - near) > SixDigits; stride = Math.Min(2 * stride, long.MaxValue / 2))
        {
            var probe = near + (Math.Sign(far - near) * Math.Min(stride, Math.Abs(far - near) / 2));
            (near, far) = flips(BitConverter.Int64BitsToDouble(probe)) ? (near, probe) : (probe, far);
        }

        return BitConverter.Int64BitsToDouble(far);
    }

    private static long[] FirstFlyingEpochs(Policy policy)
    {
        var epochs = new long[policy.Instance.Packages.Length];
        for (var phase = policy.PhaseCount - 1; phase >= 0; phase--)
        {
            foreach (var index in policy.Indexes(phase, policy.Levels - 1))
            {
                if (epochs[index] == 0 && policy.Instance.Packages[index].IsOfferedIn(policy.FirstEpoch(phase)))
                {
                    epochs[index] = policy.FirstEpoch(phase);
                }
            }
        }

        return epochs;
    }

    private int Find(string packageId, long epoch)
    {
        List<Violation> violations = [];
        if (!_indexes.Contains(packageId))
        {
            var similar = Instance.Packages.FirstOrDefault(package =>
                packageId.Length > 0 && package.Id.Contains(packageId.Trim(), StringComparison.OrdinalIgnoreCase)
            );
            violations.Add(
                new(
                    "package_id",
                    $"\"{packageId}\" is not a package of the instance{(similar is null ? "" : $"; there is \"{similar.Id}\"")}"
                )
            );
        }

        if (epoch < 1 || epoch > Instance.Horizon.LastEpoch)
        {
            violations.Add(new("epoch", $"is {epoch}; it must be from 1 to {Instance.Horizon.LastEpoch}"));
        }

        InvalidInputException.ThrowIfAny(violations);
        return _indexes[packageId]
            .MinBy(index =>
                Math.Abs(epoch - Math.Clamp(epoch, Instance.Packages[index].FirstEpoch, Instance.Packages[index].LastEpoch))
            );
    }
}
