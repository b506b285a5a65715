using Rspd.Messages;
using Rspd.V1;

namespace Rspd.Files.Tables;

/// <summary>
/// Gives an id to each site that has none. It comes from the name and the place, so that sorting the rows or adding others does
/// not move it.
/// </summary>
internal static class SiteIds
{
    private const int MaxNameLength = 200;

    public static void Assign(IReadOnlyList<Package> sites)
    {
        var taken = sites.Select(site => site.Id).ToHashSet();
        foreach (var namesakes in sites.Where(site => site.Id.Length == 0).GroupBy(site => site.Name.Clipped(MaxNameLength)))
        {
            var places = namesakes
                .GroupBy(site => site.Location is { } at ? $" @{at.LatitudeDeg:0.#####},{at.LongitudeDeg:0.#####}" : "")
                .ToList();
            foreach (var place in places)
            {
                var stem =
                    namesakes.Key.Length == 0 ? $"site{place.Key}"
                    : places.Count > 1 || taken.Contains(namesakes.Key) ? namesakes.Key + place.Key
                    : namesakes.Key;

                // Rows for one site in different windows are one package, as in a forecast.
                var (isForecast, copies) = (place.All(site => site.HasFirstEpoch || site.HasLastEpoch) && stem != "site", 0);
                string NextFree() =>
                    Enumerable.Range(0, int.MaxValue).Select(_ => ++copies == 1 ? stem : $"{stem} #{copies}").First(taken.Add);
                var shared = isForecast ? NextFree() : null;
                foreach (var site in place)
                {
                    (site.Id, site.Name) = (shared ?? NextFree(), "");
                }
            }
        }

        foreach (var site in sites)
        {
            site.Name = site.Name == site.Id ? "" : site.Name.Clipped(MaxNameLength);
        }
    }
}
