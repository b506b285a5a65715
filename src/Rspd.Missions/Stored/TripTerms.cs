using System.Diagnostics.CodeAnalysis;
using Rspd.Api;
using Rspd.V1;

namespace Rspd.Missions.Stored;

public sealed partial class TripTerms
{
    /// <summary>What the trip takes of a cap.</summary>
    internal double Hazard => Caps.MissionCap.HazardOf(Risk);

    internal Planning.Risk Risk => Package.ToModel().Risk;

    /// <summary>A trip with no route flies the straight leg, which has no waypoints between its ends.</summary>
    private IEnumerable<Waypoint> WaypointsBetween => Package.Route?.Waypoints.Skip(1).SkipLast(1) ?? [];

    /// <summary>Whether the other goes between the same places by the same way, whatever its risk and its reward.</summary>
    internal bool IsSameFlight([NotNullWhen(true)] TripTerms? other) =>
        other is not null
        && Equals(Depot, other.Depot)
        && Equals(Package.Location, other.Package.Location)
        && WaypointsBetween.SequenceEqual(other.WaypointsBetween);
}
