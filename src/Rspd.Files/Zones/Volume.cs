using Rspd.V1;

namespace Rspd.Files.Zones;

/// <summary>One part of a zone. No ceiling is kept, since no route flies over a zone.</summary>
/// <param name="Area">Null for a point or an open line, which encloses nothing.</param>
/// <param name="Floor">Null if the file gives one that is not certain.</param>
internal sealed record Volume(Polygon? Area, Height? Floor)
{
    /// <summary>Whether the area is read into a closed line, or into a point by way of the zone's properties.</summary>
    public bool IsImplied { get; init; }

    public static Volume OfLine(Ring line, Height? floor) =>
        new(Rings.IsClosed(line) ? new Polygon { Rings = { line } } : null, floor) { IsImplied = true };

    public static Volume OfPoint(Location point, ZoneProperties properties, Height? floor)
    {
        var circle = properties.RadiusM() is { } radiusM ? Arc.Circle(point, radiusM, properties.Place) : null;
        return new Volume(circle, floor) { IsImplied = true };
    }
}
