using Rspd.Messages;
using Rspd.Planning;

namespace Rspd.Views.Figures;

/// <summary>Everything that the pages show of a plan, worked out once. Its size is bounded, whatever the plan's.</summary>
public sealed class PlanFigures
{
    internal const int MaxSegments = 60;
    internal const int MaxSites = 10_000;
    internal const int Runs = 20_000;

    public PlanFigures(Plan plan, IEnumerable<V1.HazardZone> zones, CancellationToken cancellation)
    {
        var (explainer, lastEpoch) = (new Explainer(plan), plan.Instance.Horizon.EpochCount ?? long.MaxValue);
        var ids = plan
            .Instance.Packages.GroupBy(package => package.Id)
            .Select(windows => (Windows: windows, First: explainer.FirstFlyingEpoch(windows.Key)))
            .ToList();
        (Plan, SiteCount) = (plan, ids.Count);
        Sites =
        [
            .. ids.OrderBy(id => id.First ?? long.MaxValue)
                .ThenByDescending(id => id.Windows.Max(package => package.Ratio))
                .Take(MaxSites)
                .Select(id =>
                {
                    // A site that never flies is judged where it comes nearest: at the end of its best window.
                    var package = id.First is { } first
                        ? id.Windows.First(window => window.IsOfferedIn(first))
                        : id.Windows.OrderBy(window => (window.FirstEpoch > lastEpoch, -window.Ratio)).First();
                    var epoch = id.First ?? Math.Min(package.LastEpoch, lastEpoch);
                    return new Site(
                        package,
                        id.First,
                        id.First is null ? explainer.Explain(package.Id, epoch).Reason : Reason.WorthTheRisk,
                        plan.Threshold(epoch, plan.Instance.Fleet.Airframes)
                    );
                }),
        ];
        Segments = [.. plan.Segments().Take(MaxSegments + 1)];
        if (IsSampled = Segments.Count > MaxSegments)
        {
            var starts = Sites
                .Select(site => site.FirstEpoch ?? 1)
                .Concat(Segments.Select(segment => segment.FirstEpoch))
                .Distinct()
                .Order()
                .ToList();
            var epochs = Enumerable
                .Range(0, MaxSegments - 1)
                .Select(step => starts[step * starts.Count / (MaxSegments - 1)])
                .Append(lastEpoch);
            Segments = [.. epochs.Select(epoch => plan.Segments(epoch).First()).DistinctBy(segment => segment.FirstEpoch)];
        }

        Habits = IfAffordable(() => Habits.Of(plan.Instance, cancellation));
        Outcomes =
            plan.Status == PlanStatus.Unbounded
                ? null
                : IfAffordable(() => Simulator.Simulate(plan, Runs, seed: 0, cancellation: cancellation));
        Map = MapFrame.For(plan.Instance.Depot, [.. Sites.Select(site => site.Package.Location).OfType<Location>()], zones);
        Charts = new Charts(this);
    }

    internal Plan Plan { get; }

    internal int SiteCount { get; }

    /// <summary>One for each id, in the order in which they start to be served.</summary>
    internal List<Site> Sites { get; }

    internal List<Segment> Segments { get; }

    /// <summary>Whether <see cref="Segments"/> holds only some of them.</summary>
    internal bool IsSampled { get; }

    internal Habits? Habits { get; }

    internal Simulation? Outcomes { get; }

    /// <summary>Null if no site has a location.</summary>
    internal MapFrame? Map { get; }

    internal Charts Charts { get; }

    internal static string NameOf(Package package) => Words.Printable(package.Name.Length > 0 ? package.Name : package.Id);

    private static T? IfAffordable<T>(Func<T> compute)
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

/// <summary>A site, and what the plan does with it: at its first flight or, if it has none, where it comes nearest.</summary>
internal sealed record Site(Package Package, long? FirstEpoch, Reason Reason, double Threshold)
{
    public string Why =>
        Reason switch
        {
            Reason.WorthTheRisk when double.IsInfinity(Package.Ratio) => "Flies: it is risk-free",
            Reason.WorthTheRisk =>
                $"{(FirstEpoch > Package.FirstEpoch ? "Waits, then flies" : "Flies")}: it passes that epoch's threshold, {Words.Amount(Threshold)}",
            Reason.NotWorthTheRisk when double.IsInfinity(Threshold) => "Not worth any risk, as a risk-free site pays for ever",
            Reason.NotWorthTheRisk => $"Not worth the risk: the threshold ends at {Words.Amount(Threshold)}",
            Reason.OverBudget => "The budget has no room for it",
            Reason.Tied => "It would gain just what it risks",
            _ => "Its window opens after the mission ends",
        };
}
