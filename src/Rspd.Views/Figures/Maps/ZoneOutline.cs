using NetTopologySuite.Densify;
using Rspd.Geography;
using Rspd.Messages;
using Rspd.Views.Drawing;
using Geometry = NetTopologySuite.Geometries.Geometry;

namespace Rspd.Views.Figures.Maps;

/// <summary>A hazard zone or a closed zone on the map.</summary>
internal sealed record ZoneOutline(string Caption, string Path)
{
    // A long edge is a curve on this map, so it is drawn in steps: this many from the south of the window to its north.
    private const double StepsPerWindow = 50;

    public static List<ZoneOutline> On(MapFrame map, IEnumerable<V1.HazardZone> zones) =>
        On(map, zones.Select(zone => new Area(CaptionOf(zone), zone.Polygons)));

    public static List<ZoneOutline> On(MapFrame map, IEnumerable<V1.NoFlyZone> zones) =>
        On(map, zones.Select(zone => new Area(CaptionOf(zone), zone.Polygons)));

    /// <summary>The outlines of those areas that come near enough to show.</summary>
    private static List<ZoneOutline> On(MapFrame map, IEnumerable<Area> areas)
    {
        var window = ZoneMap.Window(map.Origin, Math.Min(ZoneMap.MaxReachKm, map.ReachKm));
        var stepDeg = window.Height / StepsPerWindow;
        var outlines = new List<ZoneOutline>();
        foreach (var area in areas.Where(area => Shapes.CanBeDrawn(area.Polygons)))
        {
            var shape = Shapes.Clip(area.Polygons, window);
            if (!shape.IsEmpty)
            {
                outlines.Add(new ZoneOutline(area.Caption, PathOf(shape, map, stepDeg)));
            }
        }

        return outlines;
    }

    private static string CaptionOf(V1.HazardZone zone)
    {
        var name = zone.Name.Length > 0 ? Words.Printable(zone.Name) : "A zone";
        var epochs = Words.Epochs(Math.Max(1, zone.FirstEpoch), zone.HasLastEpoch ? zone.LastEpoch : null);
        return $"{name}, epochs {epochs}";
    }

    private static string CaptionOf(V1.NoFlyZone zone)
    {
        var name = zone.InWords().Printable();
        var epochs = Words.Epochs(Math.Max(1, zone.FirstEpoch), zone.HasLastEpoch ? zone.LastEpoch : null);
        return zone.HasFirstEpoch || zone.HasLastEpoch ? $"{name}, epochs {epochs}" : name;
    }

    private static string PathOf(Geometry shape, MapFrame map, double stepDeg)
    {
        var rings = Shapes.Polygons(shape).SelectMany(polygon => polygon.Holes.Prepend(polygon.Shell));
        return string.Concat(rings.Select(ring => RingPath(ring, map, stepDeg)));
    }

    private static string RingPath(Geometry ring, MapFrame map, double stepDeg)
    {
        var corners = Densifier.Densify(ring, stepDeg).Coordinates;
        var points = corners.Select(corner => map.PointOf(latitudeDeg: corner.Y, longitudeDeg: corner.X));
        return SvgPath.Line(points) + "Z";
    }

    private sealed record Area(string Caption, IReadOnlyList<V1.Polygon> Polygons);
}
