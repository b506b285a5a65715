using Rspd.Geography.Scenarios;
using Rspd.V1;

namespace Rspd.Geography.Routing;

/// <summary>A package as it was given, and the packages that it becomes: one for each run of epochs with the same route.</summary>
internal sealed class RoutedSite
{
    // Per metre. Even with no rate of loss, the shorter of two routes is the better.
    private const double MinPrice = 1e-12;
    private const double MaxPrice = 1e-3;

    private readonly Package _given;
    private readonly V1.Geography _geography;
    private readonly Stretch _window;
    private readonly SiteRouting _routing;
    private Approach? _previous;

    public RoutedSite(Package given, Airspace airspace, V1.Geography geography)
    {
        _given = given;
        _geography = geography;
        _window = Stretch.Of(given.FirstEpoch, given.LastEpoch);
        var straightKm = Geodesy.DistanceKm(airspace.Plane.Depot, given.Location);
        var price = Math.Clamp(LegRisk.RatePerKm(given, straightKm, geography) / 1000, MinPrice, MaxPrice);
        _routing = new SiteRouting(airspace, given.Location, price, given.HasOwnRisk() ? Router.SharedPrice(price) : price);
    }

    public List<Package> Packages { get; } = [];

    public List<UnreachableSite> Unreachable { get; } = [];

    /// <summary>Routes the site in the stretch that follows the last one.</summary>
    public void Add(Stretch stretch, Router router, Router usualRouter)
    {
        if (_window.Overlap(stretch) is not { } epochs)
        {
            return;
        }

        var approach = _routing.In(router, usualRouter);
        var goesOn = _previous is not null && AreAlike(_previous, approach);
        _previous = approach;
        if (approach.Best is { } best)
        {
            AddPackage(best, approach.Straight, epochs, goesOn);
        }
        else
        {
            AddUnreachable(approach.Cause, epochs, goesOn);
        }
    }

    private static bool AreAlike(Approach a, Approach b) =>
        a.Best is null || b.Best is null ? a.Cause == b.Cause : AreAlike(a.Best, b.Best) && AreAlike(a.Straight, b.Straight);

    private static bool AreAlike(Passage a, Passage b)
    {
        const double Rounding = 1e-9;
        var hasSameHazard = !a.IsOpen || Math.Abs(a.ZoneHazard - b.ZoneHazard) <= Rounding * a.ZoneHazard;
        return a.Track == b.Track && a.Obstacle == b.Obstacle && hasSameHazard;
    }

    private void AddPackage(Passage best, Passage straight, Stretch epochs, bool goesOn)
    {
        if (!goesOn)
        {
            var package = Flown(best, straight.Track.LengthKm);
            package.Route = best.Track.ToRoute();
            package.Route.StraightLegObstacle = straight.Obstacle;
            package.Route.StraightLegLoss = straight.IsOpen ? LegRisk.LossOf(Flown(straight, straight.Track.LengthKm)) : null;
            if (epochs.First != _window.First)
            {
                package.FirstEpoch = epochs.First;
            }

            Packages.Add(package);
        }

        Packages[^1].ClearLastEpoch();
        if (epochs.Last != _window.Last || _given.HasLastEpoch)
        {
            Packages[^1].LastEpoch = epochs.Last;
        }
    }

    private void AddUnreachable(string cause, Stretch epochs, bool goesOn)
    {
        if (!goesOn)
        {
            Unreachable.Add(
                new UnreachableSite
                {
                    PackageId = _given.Id,
                    Location = _given.Location,
                    Cause = cause,
                }
            );
            if (epochs.First != _window.First)
            {
                Unreachable[^1].FirstEpoch = epochs.First;
            }
        }

        Unreachable[^1].ClearLastEpoch();
        if (epochs.Last != _window.Last)
        {
            Unreachable[^1].LastEpoch = epochs.Last;
        }
    }

    private Package Flown(Passage passage, double straightKm)
    {
        var package = _given.Clone();
        LegRisk.Lengthen(package, straightKm > 0 ? passage.Track.LengthKm / straightKm : 1);
        LegRisk.Fill(package, passage.Track.LengthKm, _geography);
        LegRisk.Add(package, passage.ZoneHazard);
        return package;
    }
}
