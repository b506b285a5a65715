using Rspd.Geography;
using Rspd.V1;

namespace Rspd.Device.Flight;

internal static class RangeLimit
{
    /// <summary>Why the site is out of range, or null if it is not.</summary>
    public static string? FindProblem(Location depot, Location site, double maxRangeKm)
    {
        var km = Geodesy.DistanceKm(depot, site);
        return km > maxRangeKm ? $"the site is {km:0.#} km from the depot, and --max-range-km is {maxRangeKm}" : null;
    }
}
