using NetTopologySuite.Geometries;
using Rspd.V1;
using Location = Rspd.V1.Location;

namespace Rspd.Geography.Routing;

/// <summary>A zone that lies on a trip's way.</summary>
/// <param name="Words">Such as: the closed zone "Range".</param>
/// <param name="IsClosed">Otherwise it is a hazard zone.</param>
/// <param name="Rate">Of a hazard zone.</param>
/// <param name="FirstEpoch">When it begins.</param>
public sealed record ZoneMet(string Words, bool IsClosed, double Rate, long FirstEpoch);

/// <summary>Finds the zones that a trip meets, where its way was chosen under other zones or for another epoch. Thread-safe.</summary>
public sealed class RouteZones
{
    private readonly Lazy<Airspace>? _airspace;
    private readonly long _lastBeginning;

    /// <param name="instance">A complete instance.</param>
    /// <param name="geography">What it was worked out from, if that is known.</param>
    public RouteZones(Instance instance, V1.Geography? geography)
    {
        var closedZones = geography?.HasRouting() == true ? geography.NoFlyZones : instance.AssessedNoFlyZones;
        var beginnings = instance
            .AssessedZones.Select(zone => zone.FirstEpoch)
            .Concat(closedZones.Select(zone => zone.FirstEpoch));
        _lastBeginning = beginnings.DefaultIfEmpty().Max();
        _airspace = instance.Depot is { } depot ? new(() => new Airspace(depot, RulesOf(instance, geography))) : null;
    }

    /// <summary>Those that apply in any of the epochs, closed ones first. A trip with no route flies straight from the depot.</summary>
    public List<ZoneMet> During(Package trip, Location? depot, long firstEpoch, long lastEpoch) =>
        [
            .. Met(trip, depot, zone => zone.Epochs.Overlap(new Stretch(firstEpoch, lastEpoch)) is not null)
                .OrderByDescending(zone => zone.IsClosed),
        ];

    /// <summary>The first to begin on the trip's route after one epoch, and no later than another. Null if there is none.</summary>
    public ZoneMet? FirstToBegin(Package trip, long afterEpoch, long lastEpoch) =>
        _lastBeginning <= afterEpoch
            ? null
            : Met(trip, depot: null, zone => zone.Epochs.First > afterEpoch && zone.Epochs.First <= lastEpoch)
                .MinBy(zone => zone.FirstEpoch);

    /// <summary>What the hazard zones of an epoch add to each leg of a trip.</summary>
    public double HazardOn(Package trip, Location? depot, long epoch)
    {
        if (_airspace?.Value is not { } airspace || LineOf(trip, depot, airspace) is not { } line)
        {
            return 0;
        }

        return airspace
            .Zones.Where(zone => !zone.IsClosed && zone.Epochs.Overlap(new Stretch(epoch, epoch)) is not null)
            .Where(zone => zone.Meets(line, airspace))
            .Sum(zone => zone.HazardAlong(line, airspace));
    }

    /// <summary>What an instance lists as assessed may have been written by anyone, and nothing else has checked it.</summary>
    private static V1.Geography RulesOf(Instance instance, V1.Geography? geography)
    {
        var rules = geography?.Clone() ?? new V1.Geography();
        rules.ClearRangeKm();
        rules.Zones.Clear();
        rules.Zones.AddRange(instance.AssessedZones.Where(zone => Shapes.CanBeDrawn(zone.Polygons)));
        if (!rules.HasRouting())
        {
            rules.NoFlyZones.AddRange(instance.AssessedNoFlyZones.Where(zone => Shapes.CanBeDrawn(zone.Polygons)));
            if (instance.AssessedLimits is { HasNoFlyMarginM: true, NoFlyMarginM: >= 0 and <= RoutingRules.MaxMarginM } limits)
            {
                rules.NoFlyMarginM = limits.NoFlyMarginM;
            }
        }

        return rules;
    }

    private static ZoneMet Describe(ZoneArea zone)
    {
        var hazard = zone.Name.Length > 0 ? $"the hazard zone \"{zone.Name}\"" : "a hazard zone";
        return new ZoneMet(zone.IsClosed ? $"the closed zone {zone.Name}" : hazard, zone.IsClosed, zone.Rate, zone.Epochs.First);
    }

    /// <summary>Null if either end has no place.</summary>
    private static LineString? LineOf(Package trip, Location? depot, Airspace airspace)
    {
        var places = trip.Route?.Waypoints.Select(waypoint => waypoint.Location) ?? [depot, trip.Location];
        if (places.Contains(null))
        {
            return null;
        }

        var points = places.OfType<Location>().Select(airspace.Plane.Project);
        return new LineString([.. points.Select(point => new Coordinate(point.X, point.Y))]);
    }

    private IEnumerable<ZoneMet> Met(Package trip, Location? depot, Func<ZoneArea, bool> applies)
    {
        var hasWay = trip.Route is not null || depot is not null;
        if (!hasWay || _airspace?.Value is not { } airspace || LineOf(trip, depot, airspace) is not { } line)
        {
            return [];
        }

        return airspace.Zones.Where(zone => applies(zone) && zone.Meets(line, airspace)).Select(Describe);
    }
}
