namespace Rspd.Planning;

/// <summary>The packages of an instance that could ever fly, and so need ranking.</summary>
internal sealed class Candidates
{
    private readonly double _lowestThreshold;
    private readonly long _lastEpoch;

    // With no last epoch and no discount: the best package whose window never closes, if there is one.
    private readonly Package? _bestLasting;
    private readonly double _bestLastingRatio;

    private Candidates(Instance instance, double lowestThreshold, Package? bestLasting)
    {
        Instance = instance;
        _lowestThreshold = lowestThreshold;
        _lastEpoch = instance.Horizon.LastEpoch;
        _bestLasting = bestLasting;
        _bestLastingRatio = bestLasting?.Ratio ?? 0;
    }

    public Instance Instance { get; }

    /// <summary>Whether a risk-free package pays for ever, undiscounted: the case that Lemma 4 misses.</summary>
    public bool IsUnbounded => _bestLastingRatio is double.PositiveInfinity;

    /// <summary>Those that the best plan could fly. V is never negative, so by Lemma 3 their γ is above θ.</summary>
    public static Candidates ForBestPlan(Instance instance)
    {
        var isEndlessAndUndiscounted = instance.Horizon.IsInfinite && instance.Discount == 1;
        var bestLasting = isEndlessAndUndiscounted ? BestLastingPackage(instance) : null;
        return new Candidates(instance, instance.LossCost, bestLasting);
    }

    /// <summary>Those that can earn anything.</summary>
    public static Candidates ThatPay(Instance instance) => new(instance, lowestThreshold: 0, bestLasting: null);

    public bool Contains(Package package)
    {
        // Corollary 5: the best lasting package can be flown for ever, so no threshold is below its ratio.
        var ratio = package.Ratio;
        if (ratio <= _lowestThreshold || ratio < _bestLastingRatio)
        {
            return false;
        }

        if (package.FirstEpoch > _lastEpoch || !Instance.Budget.Allows(package))
        {
            return false;
        }

        // Another lasting package can only tie with the best one, which adds nothing unless both are risk-free.
        var isTiedWithBestLasting =
            _bestLasting is not null && package.LastEpoch == long.MaxValue && !ReferenceEquals(package, _bestLasting);
        return !isTiedWithBestLasting || IsUnbounded;
    }

    /// <summary>
    /// The best package whose window never closes. Among equals, the one that opens first, and then the first given.
    /// </summary>
    private static Package? BestLastingPackage(Instance instance) =>
        instance
            .Packages.Where(package => package.LastEpoch == long.MaxValue && instance.Budget.Allows(package))
            .MaxBy(package => (package.Ratio, -package.FirstEpoch));
}
