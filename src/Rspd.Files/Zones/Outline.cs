using NetTopologySuite.Algorithm;
using Rspd.V1;

namespace Rspd.Files.Zones;

/// <summary>A ring of corners and arcs, drawn so that it contains the true shape.</summary>
internal sealed class Outline
{
    /// <summary>The corners to use if the ring turns out to run clockwise.</summary>
    private readonly Ring _ifClockwise = new();

    private readonly Ring _ifAnticlockwise = new();

    public void Add(Location corner)
    {
        _ifClockwise.Corners.Add(corner);
        _ifAnticlockwise.Corners.Add(corner);
    }

    /// <summary>
    /// Adds an arc that lies between two others. One that turns as the ring does bulges out, and is drawn outside. One that
    /// turns against it is a bite out of the area, and is drawn inside.
    /// </summary>
    public void Add(Arc inner, Arc outer, bool isClockwise)
    {
        _ifClockwise.Corners.AddRange(isClockwise ? outer.Outside() : inner.Inside());
        _ifAnticlockwise.Corners.AddRange(isClockwise ? inner.Inside() : outer.Outside());
    }

    /// <summary>Null if nothing was added.</summary>
    public Polygon? ToPolygon()
    {
        if (_ifClockwise.Corners.Count == 0)
        {
            return null;
        }

        var isClockwise = ClockwiseArea(_ifClockwise) + ClockwiseArea(_ifAnticlockwise) > 0;
        return new Polygon { Rings = { isClockwise ? _ifClockwise : _ifAnticlockwise } };
    }

    private static double ClockwiseArea(Ring ring) => Area.OfRingSigned(Rings.Unwrapped(ring, ring.Corners[0].LongitudeDeg));
}
