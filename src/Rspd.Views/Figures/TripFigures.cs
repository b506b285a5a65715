using Rspd.Geography.Ground;
using Rspd.Planning;
using Rspd.Views.Figures.Maps;

namespace Rspd.Views.Figures;

/// <summary>
/// What the map and the table of sites show of a plan, from an epoch on and with so many airframes. Its size is bounded,
/// whatever the plan's.
/// </summary>
public sealed class TripFigures
{
    private const int MaxSegments = 60;
    private const int MaxSites = 10_000;

    // With more sites than this, dots of the usual size would run together.
    private const int MaxFullSizeDots = 500;

    public TripFigures(Plan plan, V1.Instance instance, V1.Geography? geography, long startEpoch, int airframes)
    {
        var siteFinder = new SiteFinder(plan, startEpoch, airframes);
        SiteCount = siteFinder.SiteCount;
        Sites = siteFinder.FirstServed(MaxSites);

        var firstSegments = plan.SegmentsFrom(startEpoch, airframes).Take(MaxSegments + 1).ToList();
        IsSampled = firstSegments.Count > MaxSegments;
        Segments = IsSampled ? SampleSegments(plan, airframes, Sites, firstSegments) : firstSegments;

        Locations = [.. Sites.Select(site => site.Package.Location).OfType<Location>()];
        Routes = new TripRoutes(instance);
        Ground = geography?.Terrain is { } terrain ? new HeightGrid(terrain) : null;
        var leftOut = instance.UnreachableSites.ExceptBy(instance.Packages.Select(package => package.Id), site => site.PackageId);
        Unreachable =
        [
            .. leftOut.Select(site => site.Location).Where(Messages.Locations.IsOnEarth).Take(MaxSites).Select(ToModel),
        ];
        if (Locations.Count + Unreachable.Count > 0)
        {
            var turns = plan.Instance.Packages.SelectMany(Routes.Turns).Select(ToModel);
            Map = new MapFrame(plan.Instance.Depot, [.. Locations, .. Unreachable, .. turns]);
            Zones = ZoneOutline.On(Map, instance.AssessedZones);
            ClosedZones = ZoneOutline.On(Map, instance.AssessedNoFlyZones);
            ReliefUri = Ground is null ? null : Relief.DataUri(Map, Ground);
        }
    }

    /// <summary>How many there are in all, of which <see cref="Sites"/> may hold only the first.</summary>
    internal int SiteCount { get; }

    /// <summary>One for each id, in the order in which they start to be served.</summary>
    internal List<Site> Sites { get; }

    /// <summary>The class in page.css, if any, for the sites' dots.</summary>
    internal string? DotsClass => Sites.Count > MaxFullSizeDots ? "dense" : null;

    internal List<Segment> Segments { get; }

    /// <summary>Whether <see cref="Segments"/> holds only some of them.</summary>
    internal bool IsSampled { get; }

    /// <summary>Those of the <see cref="Sites"/> that have one.</summary>
    internal List<Location> Locations { get; }

    /// <summary>Null if no site has a location.</summary>
    internal MapFrame? Map { get; }

    internal List<ZoneOutline> Zones { get; } = [];

    internal List<ZoneOutline> ClosedZones { get; } = [];

    /// <summary>The sites that no route reaches in any epoch.</summary>
    internal List<Location> Unreachable { get; }

    internal TripRoutes Routes { get; }

    /// <summary>Null without terrain.</summary>
    internal HeightGrid? Ground { get; }

    /// <summary>The picture of the ground, if any is known on the map.</summary>
    internal string? ReliefUri { get; }

    private static Location ToModel(V1.Location place) => new(place.LatitudeDeg, place.LongitudeDeg);

    /// <summary>The last segment, and others spread evenly over the epochs in which the plan is known to change.</summary>
    private static List<Segment> SampleSegments(Plan plan, int airframes, List<Site> sites, List<Segment> firstSegments)
    {
        const int SpreadCount = MaxSegments - 1;

        var siteStarts = sites.Select(site => site.FirstEpoch).OfType<long>();
        var segmentStarts = firstSegments.Select(segment => segment.FirstEpoch);
        var starts = siteStarts.Union(segmentStarts).Order().ToList();
        var epochs = Enumerable.Range(0, SpreadCount).Select(step => starts[step * starts.Count / SpreadCount]).ToList();
        epochs.Add(plan.Instance.Horizon.EpochCount ?? starts[^1]);
        return [.. epochs.Select(epoch => plan.SegmentsFrom(epoch, airframes).First()).DistinctBy(segment => segment.LastEpoch)];
    }
}
