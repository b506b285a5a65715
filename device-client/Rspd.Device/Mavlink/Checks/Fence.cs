using Rspd.Device.Mavlink.Items;
using Rspd.Messages;
using Rspd.V1;

namespace Rspd.Device.Mavlink.Checks;

/// <summary>The limits that the autopilot enforces, from home. Those that it does not have are infinite.</summary>
internal sealed record FenceLimits(
    double RadiusM = double.PositiveInfinity,
    double MaxHeightM = double.PositiveInfinity,
    double MinHeightM = double.NegativeInfinity,
    bool HasShapes = false,
    bool IsAnyInclusionEnough = false
);

/// <summary>Where the autopilot lets the aircraft fly.</summary>
internal sealed class Fence
{
    private const int MinCorners = 3;

    private readonly FenceLimits _limits;
    private readonly List<Shape> _shapes = [];

    /// <param name="limits">From its parameters.</param>
    /// <param name="items">Its polygons and circles, as it gave them.</param>
    public Fence(FenceLimits limits, List<MissionItemInt> items)
    {
        _limits = limits;
        var shapes = string.Concat(items.Select(item => $"{item.Command} {item.Param1} {item.X} {item.Y};"));
        Description = $"{limits.RadiusM} {limits.MaxHeightM} {limits.MinHeightM} {limits.IsAnyInclusionEnough} {shapes}";
        for (var first = 0; first < items.Count; )
        {
            var command = (MavCommand)items[first].Command;
            var isPolygon = command is MavCommand.FenceInclusionCorner or MavCommand.FenceExclusionCorner;
            var count = isPolygon ? Math.Clamp((int)items[first].Param1, 1, items.Count - first) : 1;
            var corners = items.GetRange(first, count).ConvertAll(item => Units.ToLocation(item.X, item.Y));
            if (count >= MinCorners || command is MavCommand.FenceInclusionCircle or MavCommand.FenceExclusionCircle)
            {
                var isInclusion = command is MavCommand.FenceInclusionCorner or MavCommand.FenceInclusionCircle;
                _shapes.Add(new Shape(isInclusion, corners, RadiusM: isPolygon ? null : items[first].Param1));
            }

            first += count;
        }
    }

    /// <summary>Equal for equal fences.</summary>
    public string Description { get; }

    /// <summary>For the crew.</summary>
    public string InWords()
    {
        string?[] parts =
        [
            double.IsFinite(_limits.RadiusM) ? $"within {_limits.RadiusM:N0} m" : null,
            double.IsFinite(_limits.MaxHeightM) ? $"up to {_limits.MaxHeightM:N0} m" : null,
            double.IsFinite(_limits.MinHeightM) ? $"down to {_limits.MinHeightM:N0} m" : null,
            _shapes.Count > 0 ? Words.Counted(_shapes.Count, "polygon or circle", "polygons or circles") : null,
        ];
        return string.Join(", ", parts.OfType<string>().DefaultIfEmpty("none is on"));
    }

    /// <summary>Where the path would breach it, with the figures. Null if it would not.</summary>
    /// <param name="path">It starts at home.</param>
    /// <param name="marginM">How far the aircraft may stray from the path.</param>
    /// <param name="lowestM">The least height above home that it flies at, other than to land.</param>
    /// <param name="highestM">The greatest.</param>
    public string? FindBreach(FlightPath path, double marginM, double lowestM, double highestM)
    {
        if (highestM >= _limits.MaxHeightM)
        {
            return $"the trip climbs to {highestM:N0} m above the depot, and the autopilot's fence ends at {_limits.MaxHeightM:N0} m";
        }

        if (lowestM <= _limits.MinHeightM)
        {
            return $"the trip sinks to {lowestM:N0} m above the depot, and the autopilot's fence ends at {_limits.MinHeightM:N0} m";
        }

        var farthestM = path.Points.Max(point => Units.Metres(path.Points[0].Location, point.Location));
        if (farthestM + marginM > _limits.RadiusM)
        {
            return $"the trip goes {farthestM:N0} m from the depot and needs {marginM} m more, and the autopilot's fence ends at {_limits.RadiusM:N0} m";
        }

        // No border can then pass between two points unseen.
        var breach =
            _shapes.Count == 0 ? null : path.Every(2 * marginM).FirstOrDefault(point => !Allows(point.Location, marginM));
        return breach is null
            ? null
            : $"the trip comes within {marginM} m of the autopilot's fence {breach.AlongM:N0} m out, at {Units.InWords(breach.Location)}";
    }

    private bool Allows(Location place, double marginM)
    {
        bool IsKept(Shape shape) => (shape.IsInclusion ? 1 : -1) * shape.MetresInside(place) >= marginM;

        var inclusions = _shapes.FindAll(shape => shape.IsInclusion);
        var isIncluded =
            _limits.IsAnyInclusionEnough && inclusions.Count > 0 ? inclusions.Exists(IsKept) : inclusions.TrueForAll(IsKept);
        return isIncluded && _shapes.TrueForAll(shape => shape.IsInclusion || IsKept(shape));
    }

    /// <summary>A polygon, or a circle round its one corner.</summary>
    private sealed record Shape(bool IsInclusion, List<Location> Corners, double? RadiusM)
    {
        public double MetresInside(Location place) =>
            RadiusM is { } radiusM ? radiusM - Units.Metres(place, Corners[0]) : LocalPlane.MetresInside(place, Corners);
    }
}
