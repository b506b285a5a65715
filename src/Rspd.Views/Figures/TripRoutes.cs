using Rspd.V1;

namespace Rspd.Views.Figures;

/// <summary>The routes of an instance, for the packages of its plan.</summary>
internal sealed class TripRoutes(Instance instance)
{
    private readonly Dictionary<(string Id, long FirstEpoch), Route> _routes = instance
        .Packages.Where(package => package.Route is not null)
        .ToDictionary(package => (package.Id, Math.Max(1, package.FirstEpoch)), package => package.Route);

    /// <summary>Null for a straight leg.</summary>
    public Route? Of(Planning.Package package) => _routes.GetValueOrDefault((package.Id, package.FirstEpoch));

    /// <summary>Where a trip turns on its way, between the depot and the site.</summary>
    public IEnumerable<Location> Turns(Planning.Package package) =>
        Of(package)?.Waypoints.Skip(1).SkipLast(1).Select(waypoint => waypoint.Location) ?? [];
}
