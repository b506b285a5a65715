namespace Rspd.Planning;

/// <summary>The packages of an instance that could ever fly, and so need ranking.</summary>
internal sealed class Candidates
{
    private readonly double _lowestThreshold;
    private readonly long _lastEpoch;
    private readonly double? _maxTripLoss;

    // With no last epoch and no discount: the best package whose window never closes, if there is one.
    private readonly Package? _bestLasting;
    private readonly double _bestLastingRatio;

    private Candidates(Instance instance, double lowestThreshold, Package? bestLasting, double? maxTripLoss)
    {
        Instance = instance;
        _lowestThreshold = lowestThreshold;
        _lastEpoch = instance.Horizon.LastEpoch;
        _maxTripLoss = maxTripLoss;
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
        return new Candidates(instance, instance.LossCost, bestLasting, instance.RiskLimits.MaxTripLoss);
    }

    /// <summary>Those that the best plan of a finite horizon could fly, if no trip may be riskier than this.</summary>
    public static Candidates NoRiskierThan(Instance instance, double maxTripLoss) =>
        new(instance, instance.LossCost, bestLasting: null, Math.Min(maxTripLoss, instance.RiskLimits.MaxTripLoss ?? 1));

    /// <summary>Those that can earn anything.</summary>
    public static Candidates ThatPay(Instance instance) =>
        new(instance, lowestThreshold: 0, bestLasting: null, instance.RiskLimits.MaxTripLoss);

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

        if (_maxTripLoss is not null && !RiskLimits.IsWithin(package.Risk.TripLoss, _maxTripLoss))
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
            .Where(package => instance.RiskLimits.AllowsTrip(package.Risk))
            .MaxBy(package => (package.Ratio, -package.FirstEpoch));
}
