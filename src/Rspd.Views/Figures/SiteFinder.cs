using Rspd.Planning;

namespace Rspd.Views.Figures;

/// <summary>Finds a plan's sites. The packages that share an id are one site, on offer in several windows.</summary>
internal sealed class SiteFinder
{
    private readonly Plan _plan;
    private readonly Explainer _explainer;
    private readonly long _startEpoch;
    private readonly int _airframes;
    private readonly long _lastEpoch;
    private readonly List<Offers> _offers;

    public SiteFinder(Plan plan, long startEpoch, int airframes)
    {
        _plan = plan;
        _explainer = new Explainer(plan, startEpoch, airframes);
        _startEpoch = startEpoch;
        _airframes = airframes;
        _lastEpoch = plan.Instance.Horizon.EpochCount ?? long.MaxValue;

        var windowsById = plan.Instance.Packages.GroupBy(package => package.Id);
        _offers = [.. windowsById.Select(windows => new Offers(windows, _explainer.FirstFlyingEpoch(windows.Key)))];
    }

    public int SiteCount => _offers.Count;

    /// <summary>At most so many sites, in the order in which they start to be served. Those that never are come last.</summary>
    public List<Site> FirstServed(int maxCount) =>
        _offers
            .OrderBy(offers => offers.FirstFlyingEpoch ?? long.MaxValue)
            .ThenByDescending(offers => offers.Windows.Max(package => package.Ratio))
            .Take(maxCount)
            .Select(SiteOf)
            .ToList();

    private Site SiteOf(Offers offers)
    {
        if (offers.FirstFlyingEpoch is { } firstEpoch)
        {
            var flown = offers.Windows.First(package => package.IsOfferedIn(firstEpoch));
            return new Site(flown, firstEpoch, Reason.WorthTheRisk, ThresholdIn(firstEpoch))
            {
                Waits = firstEpoch > Math.Max(_startEpoch, flown.FirstEpoch),
            };
        }

        // A site that never flies is judged where it comes nearest: at the end of its best window that opens in time.
        var best = offers.Windows.OrderBy(IsOutsideMission).ThenByDescending(package => package.Ratio).First();
        var epoch = Math.Clamp(best.LastEpoch, _startEpoch, _lastEpoch);
        return new Site(best, FirstEpoch: null, _explainer.Explain(best.Id, epoch).Reason, ThresholdIn(epoch));
    }

    private bool IsOutsideMission(Package package) => package.FirstEpoch > _lastEpoch || package.LastEpoch < _startEpoch;

    private double ThresholdIn(long epoch) => _plan.Threshold(epoch, _airframes);

    /// <summary>The packages of one id.</summary>
    private sealed record Offers(IEnumerable<Package> Windows, long? FirstFlyingEpoch);
}
