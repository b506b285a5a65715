namespace Rspd.Planning;

/// <summary>Gives the reason for each of a plan's decisions, and what would change it.</summary>
public sealed class Explainer(Plan plan)
{
    private const long Never = 0;

    // A ratio this close to the threshold, relatively, is reported as tied with it.
    private const double TieTolerance = 1e-12;

    private readonly ILookup<string, int> _indexesById = Enumerable
        .Range(0, plan.Instance.Packages.Length)
        .ToLookup(index => plan.Instance.Packages[index].Id);

    // By index in the instance.
    private readonly Lazy<long[]> _firstFlyingEpochs = new(() => FirstFlyingEpochs(plan.Policy));

    private Instance Instance => plan.Instance;

    /// <summary>Says what the plan does with a package in an epoch, and why.</summary>
    /// <exception cref="InvalidInputException">There is no such package or epoch.</exception>
    public Decision Explain(string packageId, long epoch)
    {
        var index = FindPackage(packageId, epoch);
        var package = Instance.Packages[index];
        var threshold = plan.Threshold(epoch, Instance.Fleet.Airframes);

        // This spares writing out the epoch's lists for a package that is in none.
        var everFlies = _firstFlyingEpochs.Value[index] != Never;
        var place = everFlies ? TripPlace.Find(plan, index, epoch) : null;
        var reason = place is null ? ReasonToWait(package, epoch, threshold) : Reason.WorthTheRisk;
        return new Decision(package, reason, threshold, place?.AssignmentNumber, place?.TripNumber, FirstFlyingEpoch(packageId));
    }

    /// <summary>The first epoch in which a package of that id flies while no drone is lost. Null if none does.</summary>
    public long? FirstFlyingEpoch(string packageId) =>
        _indexesById[packageId]
            .Select(index => _firstFlyingEpochs.Value[index])
            .Where(epoch => epoch != Never)
            .Min(epoch => (long?)epoch);

    /// <summary>Finds where the decision turns, by solving the instance again about fifty times.</summary>
    /// <exception cref="InvalidInputException">There is no such package or epoch.</exception>
    /// <exception cref="WorkLimitException">It needs more work than <see cref="Limits"/> allows.</exception>
    /// <exception cref="OperationCanceledException">The token was cancelled.</exception>
    public FlipPoints FindFlipPoints(string packageId, long epoch, CancellationToken cancellation = default)
    {
        var search = new FlipSearch(plan, FindPackage(packageId, epoch), epoch, new Work(cancellation));
        return new FlipPoints(search.FindReward(), search.FindRisk());
    }

    private static long[] FirstFlyingEpochs(Policy policy)
    {
        var epochs = new long[policy.Instance.Packages.Length];
        for (var phase = policy.PhaseCount - 1; phase >= 0; phase--)
        {
            var epoch = policy.FirstEpoch(phase);
            foreach (var index in policy.Indexes(phase, policy.TopLevel))
            {
                if (epochs[index] == Never && policy.Instance.Packages[index].IsOfferedIn(epoch))
                {
                    epochs[index] = epoch;
                }
            }
        }

        return epochs;
    }

    private static long DistanceFromWindow(Package package, long epoch) =>
        Math.Abs(epoch - Math.Clamp(epoch, package.FirstEpoch, package.LastEpoch));

    private Reason ReasonToWait(Package package, long epoch, double threshold)
    {
        if (!package.IsOfferedIn(epoch))
        {
            return Reason.OutsideWindow;
        }

        if (Math.Abs((package.Ratio / threshold) - 1) < TieTolerance)
        {
            return Reason.Tied;
        }

        // An unbounded plan's threshold is infinite, and a risk-free package passes even that.
        var passesThreshold = package.Ratio > threshold || package.Ratio is double.PositiveInfinity;
        if (!Instance.Budget.Allows(package) || (Instance.Budget.IsLimited && passesThreshold))
        {
            return Reason.OverBudget;
        }

        return Reason.NotWorthTheRisk;
    }

    /// <summary>The index of the package with that id whose window is nearest to the epoch.</summary>
    private int FindPackage(string packageId, long epoch)
    {
        List<Violation> violations = [];
        if (!_indexesById.Contains(packageId))
        {
            var similar = Instance.Packages.FirstOrDefault(package =>
                packageId.Length > 0 && package.Id.Contains(packageId.Trim(), StringComparison.OrdinalIgnoreCase)
            );
            var suggestion = similar is null ? "" : $"; there is \"{similar.Id}\"";
            violations.Add(new("package_id", $"\"{packageId}\" is not a package of the instance{suggestion}"));
        }

        if (epoch < 1 || epoch > Instance.Horizon.LastEpoch)
        {
            violations.Add(new("epoch", $"is {epoch}; it must be from 1 to {Instance.Horizon.LastEpoch}"));
        }

        InvalidInputException.ThrowIfAny(violations);
        return _indexesById[packageId].MinBy(index => DistanceFromWindow(Instance.Packages[index], epoch));
    }
}
