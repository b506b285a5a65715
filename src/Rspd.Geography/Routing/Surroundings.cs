using Rspd.Planning;

namespace Rspd.Geography.Routing;

/// <summary>
/// The zones and the ground within a radius of the depot. Beyond it the air is taken to be open, so that a way which stays
/// inside is the best there is, and a site that it cannot reach has no route at all. Each part is built when first needed.
/// </summary>
internal sealed class Surroundings(
    Airspace airspace,
    IReadOnlyList<ZoneArea> zones,
    double radiusM,
    CancellationToken cancellation
)
{
    private const int MaxCorners = 600_000;

    // A way that sliding has improved by less than this has crossed no border that it did not cross before.
    private const double GainWorthAnotherRound = 0.002;
    private const int MaxRounds = 3;

    private readonly Dictionary<double, RouteTree> _treesByPrice = [];

    public double RadiusM => radiusM;

    /// <summary>The zones alone.</summary>
    public RateMap Zones => field ??= new RateMap(ZoneOutlines());

    /// <summary>The zones, and the ground that cannot be crossed.</summary>
    public RateMap Map =>
        field ??= airspace.GroundOutlines(radiusM) is [_, ..] ground ? new RateMap([.. Zones.Outlines, .. ground]) : Zones;

    private NodeGraph Graph => field ??= new NodeGraph(Map, radiusM, airspace.ReachM, cancellation);

    /// <summary>The cheapest way that can be found to a point. Null if there is none.</summary>
    /// <param name="end">The point.</param>
    /// <param name="price">The price of a metre.</param>
    /// <param name="searchPrice">One near it that other sites share, since each such price takes a search.</param>
    public List<Bend>? WayTo(Vector end, double price, double searchPrice)
    {
        if (Map.IsWalledIn(Router.Start) || Map.IsWalledIn(end))
        {
            return null;
        }

        if (!_treesByPrice.TryGetValue(searchPrice, out var tree))
        {
            tree = new RouteTree(Graph, new Costs(Map, searchPrice), cancellation);
            _treesByPrice[searchPrice] = tree;
        }

        var costs = new Costs(Map, price);
        var best = tree.WaysTo(end).Select(way => Improved(way, costs)).MinBy(way => costs.Of(way));
        if (best is not null)
        {
            Thinning.Thin(best, costs);
        }

        return best;
    }

    private List<Bend> Improved(List<Bend> way, Costs costs)
    {
        for (var round = 0; round < MaxRounds; round++)
        {
            var before = costs.Of(way);
            Thinning.Straighten(way, costs);
            way = Sliding.WithBendsAtBorders(way, Map);
            Sliding.Slide(way, costs, Graph.SpacingM);
            if (costs.Of(way) > before * (1 - GainWorthAnotherRound))
            {
                break;
            }
        }

        return way;
    }

    private List<Outline> ZoneOutlines()
    {
        List<Outline> outlines = [];
        var cornerCount = 0;
        foreach (var zone in zones)
        {
            cancellation.ThrowIfCancellationRequested();
            var ofZone = zone.Outlines(airspace.Plane, radiusM);
            outlines.AddRange(ofZone);
            cornerCount += ofZone.Sum(outline => outline.Corners.Length);
            if (cornerCount > MaxCorners)
            {
                throw new WorkLimitException(
                    $"With their margins, the zones within {radiusM / 1000:N0} km have more than the limit of {MaxCorners:N0} "
                        + "corners. Simplify them, or lower the range."
                );
            }
        }

        return outlines;
    }
}
