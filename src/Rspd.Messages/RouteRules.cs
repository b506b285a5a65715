using Rspd.V1;

namespace Rspd.Messages;

/// <summary>What a route must be for an aircraft to be given it. The server and the drone each check.</summary>
public static class RouteRules
{
    public const int MaxWaypoints = 100;
    public const double MinAltitudeM = -500;
    public const double MaxAltitudeM = 20_000;

    private const int MinWaypoints = 2;
    private const double MaxGroundM = 9000;

    // Room for coordinates that were rounded to four decimals: about 6 m.
    private const double MaxEndOffsetDeg = 5.1e-5;

    /// <summary>Why the package's route cannot be flown. Null if it can, or if there is none.</summary>
    public static string? FindProblem(Location? depot, Package package) =>
        package.Route?.FindFault(depot, package.Location) is { } fault ? $"the route {fault}" : null;

    /// <summary>The same, in words that follow "the route".</summary>
    public static string? FindFault(this Route route, Location? depot, Location? site) =>
        FindWaypointFault(route) ?? FindEndFault(route, depot, site) ?? FindAltitudeFault(route);

    /// <summary>The least that a valid route with altitudes lies above the ground, as far as it says.</summary>
    public static double ClearanceM(this Route route)
    {
        var atEndsM = Math.Min(
            route.Waypoints[0].AltitudeM - route.DepotGroundM,
            route.Waypoints[^1].AltitudeM - route.SiteGroundM
        );
        return route.HasMinClearanceM ? Math.Min(route.MinClearanceM, atEndsM) : atEndsM;
    }

    private static string? FindWaypointFault(Route route)
    {
        if (route.Waypoints.Count is < MinWaypoints or > MaxWaypoints)
        {
            return $"needs from {MinWaypoints} to {MaxWaypoints} waypoints, and has {route.Waypoints.Count}";
        }

        foreach (var (index, waypoint) in route.Waypoints.Index())
        {
            if (!waypoint.Location.IsOnEarth())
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

        if (route is { HasMinClearanceM: true, MinClearanceM: not > 0 })
        {
            return "has a min_clearance_m that is not above 0";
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

    private static bool IsAt(Waypoint waypoint, Location? place) =>
        place is not null
        && Math.Abs(waypoint.Location.LatitudeDeg - place.LatitudeDeg) <= MaxEndOffsetDeg
        && Math.Abs(Math.IEEERemainder(waypoint.Location.LongitudeDeg - place.LongitudeDeg, 360)) <= MaxEndOffsetDeg;
}
