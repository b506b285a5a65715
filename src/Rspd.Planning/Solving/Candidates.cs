namespace Rspd.Planning;

/// <summary>The packages of an instance that could ever fly, and so need ranking.</summary>
internal sealed class Candidates
{
    private readonly double _lowestThreshold;
    private readonly long _lastEpoch;
    private readonly Package? _bestLasting;

    private Candidates(Instance instance, double lowestThreshold, Package? bestLasting)
    {
        Instance = instance;
        _lowestThreshold = lowestThreshold;
        _lastEpoch = instance.Horizon.LastEpoch;
        _bestLasting = bestLasting;
    }

    public Instance Instance { get; }

    /// <summary>Whether a risk-free package pays for ever, undiscounted: the case that Lemma 4 misses.</summary>
    public bool IsUnbounded => _bestLasting?.Ratio is double.PositiveInfinity;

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
        if (package.Ratio <= _lowestThreshold || package.FirstEpoch > _lastEpoch || !Instance.Budget.Allows(package))
        {
            return false;
        }

        if (_bestLasting is null || ReferenceEquals(package, _bestLasting))
        {
            return true;
        }

        // Corollary 5: the best lasting package can be flown for ever, so no threshold is below its ratio. Another lasting
        // package could only tie with it, which adds nothing unless both are risk-free.
        return package.Ratio >= _bestLasting.Ratio && (IsUnbounded || package.LastEpoch < long.MaxValue);
    }

    /// <summary>
    /// The best package whose window never closes. Among equals, the one that opens first, and then the first given.
    /// </summary>
    private static Package? BestLastingPackage(Instance instance) =>
        instance
            .Packages.Where(package => package.LastEpoch == long.MaxValue && instance.Budget.Allows(package))
            .MaxBy(package => (package.Ratio, -package.FirstEpoch));
}
