using NetTopologySuite.Geometries;
using Rspd.Files.Ground;
using Rspd.Geography;
using Rspd.Messages;
using Rspd.V1;
using Location = Rspd.V1.Location;

namespace Rspd.Files;

/// <summary>Fits the terrain and the closed airspace of the user's files to the country that routes can reach.</summary>
internal static class RouteArea
{
    // Without a range, detours get this much room beyond the farthest site.
    private const double RoomFactor = 1.5;
    private const double MinRoomKm = 10;

    /// <summary>Changes the scenario's geography. One with no valid depot is left for the assessment to refuse.</summary>
    public static void Fit(Scenario scenario, string? terrainPath, Action<string> note, CancellationToken cancellation)
    {
        if (scenario.Geography is not { } geography)
        {
            return;
        }

        if (!Locations.IsOnEarth(scenario.Instance.Depot))
        {
            DropUnreadTerrain(geography, terrainPath);
            return;
        }

        var depot = scenario.Instance.Depot;
        var radiusKm = RadiusKm(scenario);
        BoxFarZones(geography.NoFlyZones, depot, ZoneMap.Window(depot, radiusKm), note);
        if (terrainPath is not null)
        {
            geography.Terrain = TerrainFile.Read(terrainPath, depot, radiusKm, note, cancellation);
        }
    }

    private static void DropUnreadTerrain(V1.Geography geography, string? terrainPath)
    {
        if (terrainPath is not null)
        {
            geography.Terrain = null;
            geography.ClearMinClearanceM();
            geography.ClearMaxClimbPercent();
            geography.ClearMaxAltitudeM();
        }
    }

    private static double RadiusKm(Scenario scenario)
    {
        var sites = scenario.Instance.Packages.Select(site => site.Location).Where(Locations.IsOnEarth);
        var farthestKm = sites.Select(site => Geodesy.DistanceKm(scenario.Instance.Depot, site)).DefaultIfEmpty().Max();
        var radiusKm = scenario.Geography is { RangeKm: > 0 } geography
            ? geography.RangeKm
            : Math.Max(RoomFactor * farthestKm, farthestKm + MinRoomKm);
        return Math.Min(radiusKm, RouteSettings.MaxDistanceKm);
    }

    /// <summary>A national file may have more corners than the limit. Its farthest zones then become the boxes round them.</summary>
    private static void BoxFarZones(IList<NoFlyZone> zones, Location depot, Envelope window, Action<string> note)
    {
        var excess = zones.Sum(zone => Shapes.CornerCount(zone.Polygons)) - RoutingRules.MaxNoFlyCorners;
        if (excess <= 0)
        {
            return;
        }

        var far = zones.Where(zone => Shapes.CanBeDrawn(zone.Polygons) && !Shapes.MayMeet(zone.Polygons, window));
        var boxedCount = 0;
        foreach (var zone in far.OrderByDescending(zone => Geodesy.DistanceKm(depot, zone.Polygons[0].Rings[0].Corners[0])))
        {
            var boxes = zone.Polygons.SelectMany(polygon => Shapes.ToContract(polygon.ToGeometry().Envelope)).ToList();
            var saved = Shapes.CornerCount(zone.Polygons) - Shapes.CornerCount(boxes);
            if (excess > 0 && saved > 0 && boxes.Count == zone.Polygons.Count)
            {
                zone.Polygons.Clear();
                zone.Polygons.AddRange(boxes);
                excess -= saved;
                boxedCount++;
            }
        }

        note($"To keep within the limit on corners, {Words.Counted(boxedCount, "far closed zone")} became the box round each.");
    }
}
