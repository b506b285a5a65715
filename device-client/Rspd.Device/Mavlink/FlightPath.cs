using Rspd.Device.Flight;
using Rspd.V1;

namespace Rspd.Device.Mavlink;

/// <summary>A place with a height, and the <see cref="MavFrame"/> that says what the height is measured from.</summary>
internal sealed record PathPoint(Location Location, double HeightM, byte Frame);

/// <summary>Where one trip flies, and how high: along its package's route, or straight if that has none.</summary>
/// <param name="Outbound">At least two points: the first over the depot, and the last over the site.</param>
/// <param name="Release">Where a gripper opens.</param>
/// <param name="ArrivalHeightM">How far the last outbound point is taken to be above the site's ground.</param>
internal sealed record FlightPath(IReadOnlyList<PathPoint> Outbound, PathPoint Release, double ArrivalHeightM)
{
    // An autopilot flies a straight line on its own flat map, which leaves the geodesic as a leg gets longer.
    private const double MaxLegKm = 5;

    /// <summary>Any route must have passed <see cref="Messages.RouteRules"/>.</summary>
    public static FlightPath Of(Location depot, Package package, Profile profile)
    {
        var site = package.Location;
        List<Waypoint> waypoints = [new() { Location = depot }, new() { Location = site }];
        if (package.Route is { } route)
        {
            waypoints = route.CutLegs(MaxLegKm);
            if (route.HasAltitudes())
            {
                return AtAltitudes(waypoints, site, route.SiteGroundM, profile);
            }
        }

        var frame = profile.IsAboveTerrain ? MavFrame.AboveTerrain : MavFrame.AboveHome;
        var outbound = waypoints.ConvertAll(waypoint => new PathPoint(waypoint.Location, profile.CruiseHeightM, frame));
        return new FlightPath(outbound, new PathPoint(site, profile.ReleaseHeightM, frame), profile.CruiseHeightM);
    }

    private static FlightPath AtAltitudes(List<Waypoint> waypoints, Location site, double siteGroundM, Profile profile)
    {
        var outbound = waypoints.ConvertAll(waypoint => new PathPoint(waypoint.Location, waypoint.AltitudeM, MavFrame.AboveSea));
        var release = profile.IsAboveTerrain
            ? new PathPoint(site, profile.ReleaseHeightM, MavFrame.AboveTerrain)
            : new PathPoint(site, siteGroundM + profile.ReleaseHeightM, MavFrame.AboveSea);
        return new FlightPath(outbound, release, outbound[^1].HeightM - siteGroundM);
    }
}
