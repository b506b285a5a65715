namespace Rspd.Geography.Routing;

/// <summary>
/// One ring of a zone, or of ground that cannot be crossed, with the area on its left. Routes bend on its guide, a ring just
/// outside it, so that a route along the border is never in doubt about which side it is on.
/// </summary>
internal sealed class Outline
{
    private const double GuideOffsetM = 1;

    // Keeps the guide within four offsets of a sharp corner.
    private const double MinMitreDivisor = 0.125;

    private readonly Vector[] _guide;

    // The metres along the guide to each of its corners, and last to the first one again.
    private readonly double[] _along;

    /// <param name="corners">Three or more, of which the last is not the first again.</param>
    /// <param name="zone">Null for the ground.</param>
    public Outline(Vector[] corners, ZoneArea? zone)
    {
        Corners = corners;
        Zone = zone;
        _guide = [.. corners.Select((_, index) => GuideCorner(index))];
        _along = new double[corners.Length + 1];
        for (var index = 0; index < corners.Length; index++)
        {
            _along[index + 1] = _along[index] + _guide[index].DistanceTo(_guide[Next(index)]);
        }
    }

    public Vector[] Corners { get; }

    public ZoneArea? Zone { get; }

    /// <summary>Whether no route may cross it.</summary>
    public bool IsWall => Zone is null or { IsClosed: true };

    public double Length => _along[^1];

    public int Next(int corner) => (corner + 1) % Corners.Length;

    /// <summary>Whether the corner points out of the area.</summary>
    public bool IsConvex(int corner) => EdgeInto(corner).Cross(EdgeInto(Next(corner))) > 0;

    /// <summary>The metres along the guide to a point that is a share of the way from a corner to the next.</summary>
    public double Along(int corner, double share) => double.Lerp(_along[corner], _along[corner + 1], share);

    /// <summary>The point so many metres along the guide, which may be more than once round, or backwards.</summary>
    public Vector GuideAt(double along)
    {
        along -= Length * Math.Floor(along / Length);
        var found = Array.BinarySearch(_along, along);
        var corner = Math.Clamp(found >= 0 ? found : ~found - 1, 0, Corners.Length - 1);
        var edgeLength = _along[corner + 1] - _along[corner];
        return _guide[corner].Toward(_guide[Next(corner)], edgeLength > 0 ? (along - _along[corner]) / edgeLength : 0);
    }

    private Vector EdgeInto(int corner) => Corners[corner] - Corners[(corner + Corners.Length - 1) % Corners.Length];

    private Vector GuideCorner(int corner)
    {
        var before = EdgeInto(corner).Right;
        var after = EdgeInto(Next(corner)).Right;
        return Corners[corner] + ((before + after) * (GuideOffsetM / Math.Max(MinMitreDivisor, 1 + before.Dot(after))));
    }
}
