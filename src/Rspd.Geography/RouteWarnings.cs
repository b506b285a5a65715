using Rspd.Geography.Ground;
using Rspd.Messages;
using Rspd.V1;

namespace Rspd.Geography;

/// <summary>What an operator should know of an instance's routes. Users' text in it has yet to be made printable.</summary>
public static class RouteWarnings
{
    public const string NoGround =
        "Nothing is known of the ground. Drones fly at their own set height above the depot, and may meet a hill. "
        + "Give the mission terrain, or check each leg against a chart.";

    /// <summary>The height above ground beyond which most countries ask for an authorisation.</summary>
    public const double UsualMaxHeightM = 120;

    // SRTM's coarser grid has 93 m between its rows.
    private const double MaxTrustedSpacingM = 120;
    private const int MaxNamed = 5;

    /// <summary>Whether it has sites with coordinates, and no altitudes to fly to them at.</summary>
    public static bool KnowsNoGround(Instance instance) =>
        instance.Packages.Any(package => package.Location is not null && package.Route is not { HasSiteGroundM: true });

    /// <summary>Whether any of its routes has altitudes.</summary>
    internal static bool HasAltitudes(this Instance instance) =>
        instance.Packages.Any(package => package.Route is { HasSiteGroundM: true });

    /// <param name="instance">A complete instance.</param>
    /// <param name="geography">What it was worked out from, if that is known.</param>
    public static List<string> Of(Instance instance, V1.Geography? geography)
    {
        string?[] warnings =
        [
            Padded(geography?.Terrain),
            TooCoarse(geography?.Terrain),
            TooHigh(instance),
            RoundUnknownGround(instance),
            FlownUnder(geography),
            LookSwapped(instance, geography),
        ];
        return [.. warnings.OfType<string>()];
    }

    /// <summary>A sentence for each site that is left out, or for the first so many and one for the rest.</summary>
    public static IEnumerable<string> Unreachable(Instance instance, int maxCount)
    {
        var sites = instance.UnreachableSites;
        var first = sites.Take(maxCount).Select(site => $"Left out {site.PackageId.InList()}, which {site.InWords()}.");
        var rest = $"Left out {sites.Count - maxCount:N0} more. The instance lists them all, as unreachableSites.";
        return sites.Count > maxCount ? first.Append(rest) : first;
    }

    private static string? Padded(Terrain? terrain) =>
        terrain is not null && Padding.Find(terrain) is { } place
            ? $"The terrain drops by a cliff to exactly 0 m, as at {place.LatitudeDeg:0.0000}, {place.LongitudeDeg:0.0000}. Unless that is "
                + "the sea, its zeros stand for no data, and routes over them MEET THE GROUND. "
                + "Mark them with: gdal_translate -a_nodata 0 in.tif out.tif"
            : null;

    private static string? TooCoarse(Terrain? terrain) =>
        terrain is not null && HeightGrid.SpacingM(terrain) is > MaxTrustedSpacingM and var spacingM
            ? $"The terrain has {spacingM:N0} m between its heights, which is too coarse to trust: a ridge may lie between them, "
                + "and a site's ground may be far off. Use a finer survey, or a shorter range."
            : null;

    private static string? TooHigh(Instance instance)
    {
        var high = instance
            .Packages.Where(package => package.Route is { MaxHeightAboveGroundM: > UsualMaxHeightM })
            .OrderByDescending(package => package.Route.MaxHeightAboveGroundM)
            .DistinctBy(package => package.Id)
            .ToList();
        var named = high.Take(MaxNamed).Select(package => $"{package.Id.InList()} ({package.Route.MaxHeightAboveGroundM:N0} m)");
        return high.Count == 0
            ? null
            : $"Routes to {Words.Counted(high.Count, "site")} pass {UsualMaxHeightM} m above the ground, which may need an "
                + $"authorisation: {Words.Listed(named, high.Count)}.";
    }

    private static string? RoundUnknownGround(Instance instance)
    {
        var detours = instance
            .Packages.Where(package => package.Route is { } route && HeightRules.IsUnknownGround(route.StraightLegObstacle))
            .DistinctBy(package => package.Id)
            .ToList();
        return detours.Count == 0
            ? null
            : $"Routes to {Words.Counted(detours.Count, "site")} go round ground whose height is not known. The straight leg to "
                + $"{detours[0].Id.InList()} meets {detours[0].Route.StraightLegObstacle}.";
    }

    /// <summary>Closed zones that are out of any route's reach, and would lie among the sites with their coordinates swapped.</summary>
    private static string? LookSwapped(Instance instance, V1.Geography? geography)
    {
        if (geography is not { NoFlyZones.Count: > 0 })
        {
            return null;
        }

        double KmTo(Location place) => Geodesy.DistanceKm(instance.Depot, place);

        var farthestKm = instance.Packages.Select(package => KmTo(package.Location)).DefaultIfEmpty().Max();
        bool IsSwapped(Location corner) =>
            KmTo(corner) > RouteSettings.MaxDistanceKm && Geodesy.KmIfSwapped(instance.Depot, corner) <= 2 * farthestKm;

        var swapped = geography
            .NoFlyZones.Where(zone => zone.Polygons is [{ Rings: [var ring, ..] }, ..] && IsSwapped(ring.Corners[0]))
            .ToList();
        return swapped.Count == 0
            ? null
            : $"Latitude and longitude look swapped in {Words.Counted(swapped.Count, "closed zone")}, which no route then keeps out of: "
                + $"{Words.Listed(swapped.Take(MaxNamed).Select(ZoneWords.InWords), swapped.Count)}. GeoJSON and KML put the longitude first.";
    }

    private static string? FlownUnder(V1.Geography? geography)
    {
        var heights = geography is { NoFlyZones.Count: > 0 } ? HeightRules.Of(geography) : null;
        List<string> names =
        [
            .. geography?.NoFlyZones.Where(zone => heights?.StaysUnder(zone) == true).Select(ZoneWords.InWords) ?? [],
        ];
        return names.Count == 0
            ? null
            : $"Routes may pass under {Words.Counted(names.Count, "closed zone")}, as they stay well below the floor: "
                + $"{Words.Listed(names.Take(MaxNamed), names.Count)}.";
    }
}
