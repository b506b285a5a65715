using System.Text.Json;
using Rspd.V1;

namespace Rspd.Testing;

internal static class DrawnZone
{
    /// <summary>The GeoJSON of one zone with no holes.</summary>
    public static string GeoJson(string name, Polygon polygon)
    {
        var corners = polygon.Rings[0].Corners;
        var ring = corners.Append(corners[0]).Select(corner => new[] { corner.LongitudeDeg, corner.LatitudeDeg });
        var feature = new
        {
            type = "Feature",
            properties = new { name },
            geometry = new { type = "Polygon", coordinates = new[] { ring } },
        };
        return JsonSerializer.Serialize(feature);
    }
}
