using Rspd.Missions.Stored;
using Rspd.Planning;

namespace Rspd.Missions.Standings;

/// <summary>What is left of one list in an epoch.</summary>
/// <param name="Drone">Whose it is. Null if it waits for a drone to connect.</param>
/// <param name="ToCome">The trips that have yet to depart, in flying order.</param>
internal sealed record ListLeft(DroneRecord? Drone, IReadOnlyList<Package> ToCome)
{
    /// <summary>A loss changes nobody's list within its own epoch, so nobody flies the rest of a lost drone's.</summary>
    public bool IsDropped => Drone is { IsLost: true };

    /// <summary>What is left of the current epoch's lists, in their order.</summary>
    /// <param name="remaining">The mission and its plan.</param>
    /// <param name="listOf">A drone's whole list in an epoch.</param>
    /// <param name="unseated">The lists that have no drone.</param>
    public static List<ListLeft> AllOf(
        RemainingPlan remaining,
        Func<DroneRecord, long, IReadOnlyList<Package>> listOf,
        IEnumerable<IReadOnlyList<Package>> unseated
    )
    {
        var mission = remaining.Mission;
        var epoch = mission.CurrentEpoch;
        var places = mission.Drones.Select(drone => drone.Place).Where(place => place.Epoch == epoch);
        var departed = places.SelectMany(place => place.FlownPackageIds.Except(place.RefusedPackageIds)).ToHashSet();
        List<Package> ToComeOf(DroneRecord drone)
        {
            var refused = drone.Place.Epoch == epoch ? drone.Place.RefusedPackageIds : [];
            var budget = new BudgetLeft(mission.Terms.Budget, drone.Place, epoch);

            // A place keeps only its latest trips. Those that it has forgotten were the first of the list.
            var list = listOf(drone, epoch);
            var forgotten = list.Select(package => package.Id)
                .Where(id => !remaining.IsOrder(id))
                .Take(drone.Place.ForgottenIn(epoch));
            var done = forgotten.Concat(refused).Concat(departed).ToHashSet();
            List<Package> toCome = [];
            foreach (var package in list)
            {
                if (
                    (remaining.IsOrder(package.Id) || !done.Contains(package.Id))
                    && budget.TrySpend(package.RoundTripSeconds ?? 0)
                )
                {
                    toCome.Add(package);
                }
            }

            return toCome;
        }

        var crew = Seating.Crew(mission, epoch);
        var lists = crew.ConvertAll(drone => new ListLeft(drone, ToComeOf(drone)));
        if (crew.Count < mission.Terms.DroneCount)
        {
            lists.AddRange(unseated.Select(list => new ListLeft(null, [.. list.Where(trip => !departed.Contains(trip.Id))])));
        }

        return lists;
    }
}
