using Rspd.Planning;
using Rspd.Views.Figures.Charts;
using Rspd.Views.Figures.Maps;

namespace Rspd.Views.Figures;

/// <summary>Everything that the pages show of a plan, worked out once. Its size is bounded, whatever the plan's.</summary>
public sealed class PlanFigures
{
    private const int MaxSegments = 60;
    private const int MaxSites = 10_000;
    private const int RunCount = 20_000;

    // With more sites than this, dots of the usual size would run together.
    private const int MaxFullSizeDots = 500;

    // The charts of an endless mission run this factor past its last change, and for at least so many epochs.
    private const double EndlessChartFactor = 1.25;
    private const long MinEndlessChartEpochs = 10;

    public PlanFigures(Plan plan, IEnumerable<V1.HazardZone> zones, CancellationToken cancellation)
    {
        Plan = plan;

        var siteFinder = new SiteFinder(plan);
        SiteCount = siteFinder.SiteCount;
        Sites = siteFinder.FirstServed(MaxSites);

        var firstSegments = plan.Segments().Take(MaxSegments + 1).ToList();
        IsSampled = firstSegments.Count > MaxSegments;
        Segments = IsSampled ? SampleSegments(plan, Sites, firstSegments) : firstSegments;

        Habits = WithinWorkLimit(() => Habits.Of(plan.Instance, cancellation));
        if (plan.Status != PlanStatus.Unbounded)
        {
            Simulation = WithinWorkLimit(() => Simulator.Simulate(plan, RunCount, seed: 0, cancellation: cancellation));
        }

        Locations = [.. Sites.Select(site => site.Package.Location).OfType<Location>()];
        if (Locations.Count > 0)
        {
            Map = new MapFrame(plan.Instance.Depot, Locations);
            Zones = ZoneOutline.On(Map, zones);
        }

        var lastEpoch = LastEpochCharted(plan, Segments);
        ThresholdChart = ThresholdChart.Of(plan, Sites, lastEpoch);
        SurvivalChart = SurvivalChart.Of(plan, lastEpoch);
        OutcomeChart = OutcomeChart.Of(plan, Simulation);
    }

    internal Plan Plan { get; }

    /// <summary>How many there are in all, of which <see cref="Sites"/> may hold only the first.</summary>
    internal int SiteCount { get; }

    /// <summary>One for each id, in the order in which they start to be served.</summary>
    internal List<Site> Sites { get; }

    /// <summary>The class in page.css, if any, for the sites' dots.</summary>
    internal string? DotsClass => Sites.Count > MaxFullSizeDots ? "dense" : null;

    internal List<Segment> Segments { get; }

    /// <summary>Whether <see cref="Segments"/> holds only some of them.</summary>
    internal bool IsSampled { get; }

    /// <summary>Null if they would take too much work.</summary>
    internal Habits? Habits { get; }

    /// <summary>Null if the plan is unbounded, or it would take too much work.</summary>
    internal Simulation? Simulation { get; }

    /// <summary>Those of the <see cref="Sites"/> that have one.</summary>
    internal List<Location> Locations { get; }

    /// <summary>Null if no site has a location.</summary>
    internal MapFrame? Map { get; }

    internal List<ZoneOutline> Zones { get; } = [];

    internal ThresholdChart? ThresholdChart { get; }

    internal SurvivalChart SurvivalChart { get; }

    internal OutcomeChart? OutcomeChart { get; }

    /// <summary>The last segment, and others spread evenly over the epochs in which the plan is known to change.</summary>
    private static List<Segment> SampleSegments(Plan plan, List<Site> sites, List<Segment> firstSegments)
    {
        const int SpreadCount = MaxSegments - 1;

        var siteStarts = sites.Select(site => site.FirstEpoch ?? 1);
        var segmentStarts = firstSegments.Select(segment => segment.FirstEpoch);
        var starts = siteStarts.Union(segmentStarts).Order().ToList();
        var epochs = Enumerable.Range(0, SpreadCount).Select(step => starts[step * starts.Count / SpreadCount]).ToList();
        epochs.Add(plan.Instance.Horizon.EpochCount ?? long.MaxValue);
        return [.. epochs.Select(epoch => plan.Segments(epoch).First()).DistinctBy(segment => segment.FirstEpoch)];
    }

    private static long LastEpochCharted(Plan plan, List<Segment> segments)
    {
        if (plan.Instance.Horizon.EpochCount is { } epochCount)
        {
            return epochCount;
        }

        var lastChange = segments[^1].FirstEpoch;
        return (long)Math.Max(MinEndlessChartEpochs, EndlessChartFactor * lastChange);
    }

    private static T? WithinWorkLimit<T>(Func<T> compute)
        where T : class
    {
        try
        {
            return compute();
        }
        catch (WorkLimitException)
        {
            return null;
        }
    }
}
