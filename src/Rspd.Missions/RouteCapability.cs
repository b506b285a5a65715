using Rspd.Geography;
using Rspd.Messages;
using Rspd.Missions.Stored;
using Rspd.V1;

namespace Rspd.Missions;

/// <summary>
/// Keeps a mission with routes from the drones that have not declared that they fly them. Such a client would drop a route
/// unread, and fly straight through whatever it avoids.
/// </summary>
internal static class RouteCapability
{
    /// <summary>What the drone's lease says.</summary>
    public const string WaitReason =
        "the mission has routes, and this client has not declared that it flies them; upgrade rspd-device";

    private const int MaxDronesNamed = 5;

    /// <summary>Whether any trip has a route, or an order's would.</summary>
    public static bool IsNeededFor(Instance instance, Scenario? scenario) =>
        instance.Packages.Any(package => package.Route is not null) || scenario?.Geography?.HasRouting() == true;

    public static bool IsLacking(MissionRecord mission, DroneRecord drone) => mission.Terms.HasRoutes && !drone.FliesRoutes;

    /// <summary>Names the drones in service that wait for this, and says what to do. Empty if there are none.</summary>
    public static IEnumerable<string> Warnings(MissionRecord mission)
    {
        var ids = mission
            .Drones.Where(drone => drone.IsInService && IsLacking(mission, drone))
            .Select(drone => drone.Id)
            .ToList();
        if (ids.Count == 0 || mission.IsFinal)
        {
            yield break;
        }

        var listed = Words.Listed(ids.Take(MaxDronesNamed), ids.Count);
        yield return ids.Count == 1
            ? $"Drone {listed} gets no trips: the mission has routes, and its client has not declared that it flies them. "
                + "Upgrade rspd-device on it."
            : $"Drones {listed} get no trips: the mission has routes, and their clients have not declared that they fly them. "
                + "Upgrade rspd-device on them.";
    }
}
