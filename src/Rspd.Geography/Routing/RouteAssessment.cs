using NetTopologySuite.Geometries;
using Rspd.Planning;
using Instance = Rspd.V1.Instance;
using Package = Rspd.V1.Package;

namespace Rspd.Geography.Routing;

/// <summary>Gives packages their routes, and the risks and the trip times that follow from them.</summary>
internal static class RouteAssessment
{
    private const int MaxStretches = 100;
    private const int MaxWaypointsInAll = 2_000_000;

    // Maps show the closed zones this much farther from the depot than any waypoint or site.
    private const double MapRoom = 1.2;

    /// <summary>Adds to the instance what becomes of the packages, which are valid and within range.</summary>
    public static void Add(
        Instance instance,
        IEnumerable<Package> packages,
        V1.Geography geography,
        int maxPackages,
        CancellationToken cancellation
    )
    {
        var airspace = new Airspace(instance.Depot, geography);
        var stretches = Stretch.Between(airspace.Zones.Select(zone => zone.Epochs));
        CheckStretches(stretches);
        CheckDepot(airspace, new Router(airspace, airspace.Zones, cancellation));

        var sites = packages.Select(package => new RoutedSite(package, airspace, geography)).ToList();
        var usualZones = Array.FindAll(airspace.Zones, zone => zone.Epochs == Stretch.Always);
        var usualRouter = new Router(airspace, usualZones, cancellation);
        foreach (var stretch in stretches)
        {
            var zones = Array.FindAll(airspace.Zones, zone => zone.Epochs.Overlap(stretch) is not null);
            var router = zones.Length == usualZones.Length ? usualRouter : new Router(airspace, zones, cancellation);
            foreach (var site in sites)
            {
                cancellation.ThrowIfCancellationRequested();
                site.Add(stretch, router, usualRouter);
            }

            CheckSize([.. sites.SelectMany(site => site.Packages)], maxPackages);
        }

        instance.Packages.AddRange(sites.SelectMany(site => site.Packages));
        instance.UnreachableSites.Clear();
        instance.UnreachableSites.AddRange(sites.SelectMany(site => site.Unreachable));
        instance.AssessedLimits = geography.GivenLimits();
        var window = MapWindow(instance, airspace.Plane);
        instance.AssessedNoFlyZones.Clear();
        instance.AssessedNoFlyZones.AddRange(airspace.ClosedZones.Where(zone => Shapes.MayMeet(zone.Polygons, window)));
    }

    private static void CheckStretches(List<Stretch> stretches)
    {
        if (stretches.Count > MaxStretches)
        {
            throw new WorkLimitException(
                $"The zones' windows cut the epochs into {stretches.Count:N0} stretches, and routes are found for at most "
                    + $"{MaxStretches}. Let more zones share their epochs."
            );
        }
    }

    private static void CheckDepot(Airspace airspace, Router ofAllZones)
    {
        var depot = airspace.Plane.Depot;
        var field = new FieldPath("depot");
        if (ofAllZones.Within(0).Zones.ClosedZoneAt(Router.Start) is { } zone)
        {
            throw new InvalidInputException([
                Violation.Of(field, $"lies {zone.Whereabouts(depot)}. Open that zone only if you may fly in it"),
            ]);
        }

        if (airspace.Heights?.ObstacleAt(depot) is [_, ..] ground)
        {
            throw new InvalidInputException([Violation.Of(field, $"lies on {ground}")]);
        }
    }

    private static void CheckSize(List<Package> packages, int maxPackages)
    {
        if (packages.Count > maxPackages || packages.Sum(package => package.Route.Waypoints.Count) > MaxWaypointsInAll)
        {
            throw new WorkLimitException(
                $"The zones' windows cut the sites into more than the limit of {maxPackages:N0} packages or "
                    + $"{MaxWaypointsInAll:N0} waypoints. Let more zones share their epochs, or lower the range."
            );
        }
    }

    private static Envelope MapWindow(Instance instance, Plane plane)
    {
        var places = instance
            .Packages.SelectMany(package => package.Route.Waypoints, (_, waypoint) => waypoint.Location)
            .Concat(instance.UnreachableSites.Select(site => site.Location));
        var farthestM = places.Select(place => plane.Project(place).Length).DefaultIfEmpty().Max();
        return ZoneMap.Window(instance.Depot, MapRoom * farthestM / 1000);
    }
}
