using Rspd.Geography;
using Rspd.V1;

namespace Rspd.Device.Flight;

internal static class RangeLimit
{
    /// <summary>Why the site is out of range, if it is. Any route must have passed <see cref="Messages.RouteRules"/>.</summary>
    public static string? FindProblem(Trip trip, double maxRangeKm)
    {
        if (trip is not { Depot: { } depot, Package.Location: { } site })
        {
            return null;
        }

        var route = trip.Package.Route;
        var km = route is null ? Geodesy.DistanceKm(depot, site) : Geodesy.LengthKm(route);
        var distance = route is null ? $"the site is {km:0.#} km from the depot" : $"the route to the site is {km:0.#} km long";
        return km > maxRangeKm ? $"{distance}, and --max-range-km is {maxRangeKm}" : null;
    }
}
