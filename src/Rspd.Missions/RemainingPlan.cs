using Rspd.Planning;
using Rspd.V1;
using Package = Rspd.Planning.Package;

namespace Rspd.Missions;

/// <summary>Who is still to fly what, as a mission stands. It only reads.</summary>
internal sealed class RemainingPlan(Mission mission, Revision revision, DateTimeOffset now)
{
    /// <summary>The first epoch that is over neither by the drones' work nor by the clock. Null past the last.</summary>
    public long? OpenEpoch
    {
        get
        {
            var closed = Math.Max(mission.ClosedEpoch, mission.Schedule.EpochAt(now) - 1);
            return closed < revision.LastEpoch ? closed + 1 : null;
        }
    }

    /// <summary>The first epoch after this one in which anything is planned.</summary>
    public long? NextFlyingEpoch(long after)
    {
        if (after >= revision.LastEpoch || Airframes(after + 1) <= 0)
        {
            return null;
        }

        // A drone that flew ahead, and was lost there, changes the plan from the epoch after.
        var next = revision.Plan.NextFlyingEpoch(after + 1, Airframes(after + 1));
        var lossesBetween = mission
            .Drones.Where(drone => drone.IsLost())
            .Select(drone => drone.LossEpoch)
            .Where(epoch => epoch > after && (next is null || epoch < next))
            .ToList();
        return lossesBetween.Count > 0 ? NextFlyingEpoch(lossesBetween.Min()) : next;
    }

    /// <summary>What the plan leaves for a drone to fly in an epoch, without what certain other drones may still hold.</summary>
    public List<Package> Trips(Drone drone, long epoch, Func<Drone, bool> keepsItsLease)
    {
        var seat = Seat(drone, epoch);
        if (seat < 0 || epoch < drone.Place.Epoch || Airframes(epoch) <= 0)
        {
            return [];
        }

        var place = drone.Place.Epoch == epoch ? drone.Place : new Place();
        var lists =
            mission.DroneCount == 1
                ? revision.Plan.From(SituationOf(place, epoch)).Assignments
                : revision.Plan.Assignments(epoch, Airframes(epoch));
        var taken = TakenByOthers(drone, epoch, keepsItsLease);
        taken.UnionWith(place.FlownPackageIds);
        var list = lists.ElementAtOrDefault(seat) ?? [];
        return WithinBudget(list.Where(package => !taken.Contains(package.Id)), place);
    }

    /// <summary>The value of every trip that has not yet departed, discounted to epoch 1.</summary>
    public double Value()
    {
        var spent = mission.ActiveDrones().Any() ? 0 : mission.FirstVacancy()?.LastEpoch ?? 0;
        if (OpenEpoch is not { } open || spent >= revision.LastEpoch || mission.AirframesLeft() <= 0)
        {
            return 0;
        }

        var epoch = Math.Max(open, spent + 1);
        var places = mission.ActiveDrones().Select(drone => drone.Place).Where(place => place.Epoch == epoch).ToList();
        var together = new Place
        {
            FlownPackageIds = { places.SelectMany(place => place.FlownPackageIds) },
            FlightSeconds = places.Sum(place => place.FlightSeconds),
        };
        var situation = SituationOf(together, epoch) with { AirframesLeft = mission.AirframesLeft() };
        return revision.Discounted(revision.Plan.From(situation).ExpectedReward, epoch);
    }

    /// <summary>Which of the epoch's lists is the drone's, from 0, or -1 if none is.</summary>
    private int Seat(Drone drone, long epoch) =>
        mission
            .Drones.Where(other => other.FirstEpoch > 0 && other.FirstEpoch <= epoch)
            .Where(other => other.Role == DroneRole.Active || (other.IsLost() && other.LossEpoch >= epoch))
            .OrderBy(other => other.FirstEpoch)
            .ToList()
            .FindIndex(other => other.Id == drone.Id);

    private HashSet<string> TakenByOthers(Drone drone, long epoch, Func<Drone, bool> keepsItsLease)
    {
        HashSet<string> taken = [];
        foreach (var other in mission.Drones.Where(other => other.Id != drone.Id))
        {
            // A lost drone's lease is void from the epoch after its loss.
            var holdsLease = other.IsLost() ? epoch <= other.LossEpoch : keepsItsLease(other);
            foreach (var claim in other.Claims.Where(claim => claim.Epoch == epoch))
            {
                taken.UnionWith(claim.FlownPackageIds);
                if (holdsLease)
                {
                    taken.UnionWith(claim.LeasedPackageIds);
                }
            }
        }

        return taken;
    }

    /// <summary>A list that changed in mid-epoch may not fit what is left of the budget. The drone skips by the same rule.</summary>
    private List<Package> WithinBudget(IEnumerable<Package> list, Place place)
    {
        var budget = revision.Plan.Instance.Budget;
        var tripsLeft = (budget.DeliveryCount ?? int.MaxValue) - place.FlownPackageIds.Count;
        var secondsLeft = (budget.FlightSeconds ?? long.MaxValue) - place.FlightSeconds;
        List<Package> trips = [];
        foreach (var package in list)
        {
            var seconds = package.RoundTripSeconds ?? 0;
            if (trips.Count < tripsLeft && seconds <= secondsLeft)
            {
                trips.Add(package);
                secondsLeft -= seconds;
            }
        }

        return trips;
    }

    /// <summary>The airframes at an epoch's start. A loss changes nobody's list within its own epoch.</summary>
    private int Airframes(long epoch) =>
        mission.AirframeCount - mission.Drones.Count(drone => drone.IsLost() && drone.LossEpoch < epoch);

    private Situation SituationOf(Place place, long epoch) =>
        new(epoch, Airframes(epoch)) { FlownPackageIds = place.FlownPackageIds, FlightSecondsUsed = place.FlightSeconds };
}
