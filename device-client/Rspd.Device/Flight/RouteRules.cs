using Rspd.Geography;
using Rspd.V1;

namespace Rspd.Device.Flight;

/// <summary>What a route must be for an aircraft to be given it. The drone checks for itself, whatever the server has.</summary>
public static class RouteRules
{
    private const int MinWaypoints = 2;
    private const int MaxWaypoints = 100;
    private const double MaxLatitudeDeg = 90;
    private const double MaxLongitudeDeg = 180;
    private const double MinAltitudeM = -500;
    private const double MaxAltitudeM = 20_000;
    private const double MaxGroundM = 9000;

    // Room for coordinates that were rounded to four decimals.
    private const double MaxEndOffsetKm = 0.01;

    /// <summary>Why the package's route cannot be flown. Null if it can, or if there is none.</summary>
    public static string? FindProblem(Location? depot, Package package)
    {
        if (package.Route is not { } route)
        {
            return null;
        }

        var fault = FindWaypointFault(route) ?? FindEndFault(route, depot, package.Location) ?? FindAltitudeFault(route);
        return fault is null ? null : $"the route {fault}";
    }

    private static string? FindWaypointFault(Route route)
    {
        if (route.Waypoints.Count is < MinWaypoints or > MaxWaypoints)
        {
            return $"needs from {MinWaypoints} to {MaxWaypoints} waypoints, and has {route.Waypoints.Count}";
        }

        foreach (var (index, waypoint) in route.Waypoints.Index())
        {
            if (!IsOnEarth(waypoint.Location))
            {
                return $"has no valid location at waypoint {index + 1}";
            }

            if (waypoint is { HasAltitudeM: true, AltitudeM: not (>= MinAltitudeM and <= MaxAltitudeM) })
            {
                return $"has no valid altitude at waypoint {index + 1}";
            }
        }

        return null;
    }

    private static string? FindEndFault(Route route, Location? depot, Location? site)
    {
        if (!IsAt(route.Waypoints[0], depot))
        {
            return "does not start at the depot";
        }

        return IsAt(route.Waypoints[^1], site) ? null : "does not end at the site";
    }

    private static string? FindAltitudeFault(Route route)
    {
        if (!route.Waypoints.Any(waypoint => waypoint.HasAltitudeM))
        {
            return null;
        }

        if (!route.Waypoints.All(waypoint => waypoint.HasAltitudeM))
        {
            return "has altitudes at only some of its waypoints";
        }

        return FindGroundFault("depot", route.HasDepotGroundM ? route.DepotGroundM : null, route.Waypoints[0])
            ?? FindGroundFault("site", route.HasSiteGroundM ? route.SiteGroundM : null, route.Waypoints[^1]);
    }

    private static string? FindGroundFault(string place, double? groundM, Waypoint overhead)
    {
        if (groundM is not (>= MinAltitudeM and <= MaxGroundM))
        {
            return $"has altitudes, but no valid height of the ground at the {place}";
        }

        return overhead.AltitudeM > groundM ? null : $"is not above the ground at the {place}";
    }

    /// <summary>False for a coordinate that is not a number.</summary>
    private static bool IsOnEarth(Location? location) =>
        location
            is {
                LatitudeDeg: >= -MaxLatitudeDeg and <= MaxLatitudeDeg,
                LongitudeDeg: >= -MaxLongitudeDeg and <= MaxLongitudeDeg
            };

    private static bool IsAt(Waypoint waypoint, Location? place) =>
        place is not null && Geodesy.DistanceKm(waypoint.Location, place) <= MaxEndOffsetKm;
}
