using Rspd.Device.Flight;
using Rspd.V1;

namespace Rspd.Device.Mavlink.Monitoring;

/// <summary>The ground under a trip, in metres above the depot's. It is level unless the trip's route has altitudes.</summary>
/// <param name="SiteM">At the site.</param>
/// <param name="OnTheWayM">
/// Between depot and site, where a route does not say. It is taken so low that an aircraft on the route is always aloft.
/// </param>
internal sealed record TripGround(double SiteM, double OnTheWayM)
{
    // More than any height at which the monitor takes an aircraft to be down.
    private const double AssumedClearanceM = 10;

    public static TripGround Of(Route? route)
    {
        if (route is null || !route.HasAltitudes())
        {
            return new TripGround(0, 0);
        }

        var lowestWaypointM = route.Waypoints.Min(waypoint => waypoint.AltitudeM);
        var lowestEndM = Math.Min(route.DepotGroundM, route.SiteGroundM);
        var onTheWayM = Math.Min(lowestEndM, lowestWaypointM - AssumedClearanceM);
        return new TripGround(route.SiteGroundM - route.DepotGroundM, onTheWayM - route.DepotGroundM);
    }
}
