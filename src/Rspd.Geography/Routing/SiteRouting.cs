using Rspd.Messages;
using Rspd.V1;

namespace Rspd.Geography.Routing;

/// <summary>How a site is reached in one stretch of epochs, or why it is not.</summary>
/// <param name="Best">Null if it is not.</param>
/// <param name="Straight">What the straight leg would meet.</param>
/// <param name="Cause">Why not, in words that follow the site's name.</param>
internal sealed record Approach(Passage? Best, Passage Straight, string Cause = "");

/// <summary>Chooses one site's route in each stretch of epochs.</summary>
internal sealed class SiteRouting
{
    // The route of the stretch before stays unless another is this much better, so that a far zone does not split a package.
    private const double WorthChanging = 1.001;
    private const double Rounding = 1 + 1e-9;

    private readonly Airspace _airspace;
    private readonly Location _site;
    private readonly Vector _end;
    private readonly Track _straight;
    private readonly double _price;
    private readonly double _searchPrice;
    private Approach? _usual;
    private Track? _latest;

    /// <param name="airspace">The ground and the range.</param>
    /// <param name="site">Where it is.</param>
    /// <param name="price">The rate of loss per metre outside the zones. Above 0.</param>
    /// <param name="searchPrice">One near it that other sites share.</param>
    public SiteRouting(Airspace airspace, Location site, double price, double searchPrice)
    {
        _airspace = airspace;
        _site = site;
        _end = airspace.Plane.Project(site);
        _straight = new Track(airspace, [Router.Start, _end], site);
        _price = price;
        _searchPrice = searchPrice;
    }

    /// <param name="router">Of the zones that apply in the stretch.</param>
    /// <param name="usualRouter">Of those that always apply. More zones make no other route better than one that misses them.</param>
    public Approach In(Router router, Router usualRouter)
    {
        _usual ??= Search(usualRouter);
        var approach = router == usualRouter ? _usual : UsualIfUntouched(_usual, router) ?? Search(router);
        _latest = approach.Best?.Track;
        return approach;
    }

    private Approach? UsualIfUntouched(Approach usual, Router router)
    {
        if (usual.Best is not { } best)
        {
            return usual;
        }

        var isUntouched = Passage.Of(best.Track, router).Hazard(_price) <= Rounding * best.Hazard(_price);
        return isUntouched ? new Approach(best, Passage.Of(_straight, router)) : null;
    }

    private Approach Search(Router router)
    {
        var straight = Passage.Of(_straight, router);
        if (straight is { IsOpen: true, ZoneHazard: 0 })
        {
            return new Approach(straight, straight);
        }

        if (ProblemAtSite(router) is { } problem)
        {
            return new Approach(null, straight, problem);
        }

        var way = router.Find(_end, _price, _searchPrice);
        var found =
            way is not null && CanBeFlown(way) ? new Track(_airspace, way.Bends.ConvertAll(bend => bend.Point), _site) : null;
        var best = straight;
        foreach (var (track, advantage) in new[] { (_latest, Rounding), (found, _latest is null ? Rounding : WorthChanging) })
        {
            if (
                track is not null
                && Passage.Of(track, router) is { } other
                && advantage * other.Hazard(_price) < best.Hazard(_price)
            )
            {
                best = other;
            }
        }

        return best.IsOpen ? new Approach(best, straight) : new Approach(null, straight, WhyCutOff(straight, way));
    }

    private bool CanBeFlown(Way way) => way.LengthM <= _airspace.RangeM && way.Bends.Count <= RouteRules.MaxWaypoints;

    private string? ProblemAtSite(Router router)
    {
        if (router.Around(_end).Zones.ClosedZoneAt(_end) is { } zone)
        {
            return $"lies {zone.Whereabouts(_site)}";
        }

        return _airspace.Heights?.ObstacleAt(_site) is [_, ..] ground ? $"lies on {ground}" : null;
    }

    private string WhyCutOff(Passage straight, Way? way)
    {
        var problem = way switch
        {
            not null when way.LengthM > _airspace.RangeM =>
                $"has no route within the range of {_airspace.RangeM / 1000:#,0.##} km, and the shortest needs {way.LengthM / 1000:N1} km or more",
            { Bends.Count: > RouteRules.MaxWaypoints } => $"has no route with at most {RouteRules.MaxWaypoints} waypoints",
            _ => "is cut off from the depot",
        };
        return $"{problem}: the straight leg meets {straight.Obstacle}";
    }
}
