using Rspd.Geography.Ground;
using Rspd.V1;

namespace Rspd.Geography.Routing;

/// <summary>All that a valid geography says of where a drone may fly from the depot, in any epoch.</summary>
internal sealed class Airspace
{
    /// <summary>No route goes farther from the depot, which keeps the plane's error under 0.7%.</summary>
    private const double MaxReachM = 500_000;

    // Lengths on the plane and on the ellipsoid are worked out in different ways.
    private const double RoundingShare = 1e-5;

    private readonly Dictionary<double, List<Outline>> _groundByRadius = [];

    public Airspace(Location depot, V1.Geography geography)
    {
        Plane = new Plane(depot);
        RangeM = geography.HasRangeKm ? 1000 * geography.RangeKm * (1 - RoundingShare) : double.PositiveInfinity;
        ReachM = Math.Min(MaxReachM, RangeM * Plane.StretchWithin(RangeM) + 1);
        Heights = HeightRules.Of(geography);
        Section = Heights is null ? null : new Section(Heights);
        ClosedZones = [.. geography.NoFlyZones.Where(zone => Heights?.StaysUnder(zone) != true)];
        var marginM = geography.NoFlyMarginOrDefault();
        ZoneArea[] zones =
        [
            .. geography.Zones.Where(zone => zone.LossPerKm > 0).Select(zone => new ZoneArea(zone)),
            .. ClosedZones.Select(zone => new ZoneArea(zone, marginM)),
        ];
        Zones = Array.FindAll(zones, zone => zone.MayBeWithin(depot, ReachM));
    }

    public Plane Plane { get; }

    /// <summary>The longest that a route may be on the plane.</summary>
    public double RangeM { get; }

    /// <summary>The farthest from the depot that a route may go.</summary>
    public double ReachM { get; }

    /// <summary>Null without terrain.</summary>
    public HeightRules? Heights { get; }

    /// <inheritdoc cref="Heights"/>
    public Section? Section { get; }

    /// <summary>Those that cannot be flown under.</summary>
    public List<NoFlyZone> ClosedZones { get; }

    /// <summary>The zones of both kinds that a route could meet.</summary>
    public ZoneArea[] Zones { get; }

    /// <summary>Round the ground within the radius that is too high to cross, or is not known.</summary>
    public List<Outline> GroundOutlines(double radiusM)
    {
        if (!_groundByRadius.TryGetValue(radiusM, out var outlines))
        {
            var rings = Heights is null ? [] : BlockedGround.Rings(Heights, ZoneMap.Window(Plane.Depot, radiusM / 1000));
            outlines = rings.ConvertAll(ring => new Outline([.. ring.Select(Plane.Project)], zone: null));
            _groundByRadius[radiusM] = outlines;
        }

        return outlines;
    }
}
