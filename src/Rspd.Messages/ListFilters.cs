using Rspd.V1;

namespace Rspd.Messages;

/// <summary>What the filters of a list mean. The tool applies them too, as a server of release 1.0 ignores them.</summary>
public static class ListFilters
{
    public static bool Admits(this ListMissionsRequest filter, Mission mission) =>
        (filter.States.Count == 0 || filter.States.Contains(mission.State))
        && (filter.DroneId.Length == 0 || mission.Drones.Any(drone => drone.Id == filter.DroneId));

    public static bool Admits(this ListEventsRequest filter, Event entry) =>
        (filter.DroneId.Length == 0 || entry.DroneId == filter.DroneId)
        && (filter.Epoch == 0 || entry.Epoch == filter.Epoch)
        && (filter.Kinds.Count == 0 || filter.Kinds.Contains(entry.KindName()));
}
