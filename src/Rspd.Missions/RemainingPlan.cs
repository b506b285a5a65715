using Rspd.Messages;
using Rspd.Planning;
using Rspd.V1;
using Package = Rspd.Planning.Package;

namespace Rspd.Missions;

/// <summary>Who is to fly what, as a mission stands. It only reads.</summary>
internal sealed class RemainingPlan(Mission mission, Revision revision, DateTimeOffset now)
{
    /// <summary>The first epoch that is over neither by the drones' work nor by the clock. Null past the last.</summary>
    public long? OpenEpoch =>
        Math.Max(mission.ClosedEpoch, mission.Schedule.EpochAt(now) - 1) is var closed && closed < revision.LastEpoch
            ? closed + 1
            : null;

    /// <summary>The first epoch after this one in which anything is planned.</summary>
    public long? NextFlyingEpoch(long after)
    {
        if (after >= revision.LastEpoch || Airframes(after + 1) <= 0)
        {
            return null;
        }

        // A drone that flew ahead, and was lost there, changes the plan from the epoch after.
        var next = revision.Plan.NextFlyingEpoch(after + 1, Airframes(after + 1));
        var loss = mission
            .Drones.Where(drone => drone.IsLost() && drone.LossEpoch > after && !(drone.LossEpoch >= next))
            .Min(drone => (long?)drone.LossEpoch);
        return loss is { } lostIn ? NextFlyingEpoch(lostIn) : next;
    }

    /// <summary>What the plan leaves for a drone to fly in an epoch, without what certain other drones may still hold.</summary>
    public List<Package> Trips(Drone drone, long epoch, Func<Drone, bool> keepsItsLease)
    {
        var crew = mission.Drones.Where(other =>
            other.FirstEpoch > 0
            && other.FirstEpoch <= epoch
            && (other.Role == DroneRole.Active || (other.IsLost() && other.LossEpoch >= epoch))
        );
        var seat = crew.OrderBy(other => other.FirstEpoch).ToList().FindIndex(other => other.Id == drone.Id);
        if (seat < 0 || epoch < drone.Place.Epoch || Airframes(epoch) <= 0)
        {
            return [];
        }

        var place = drone.Place.Epoch == epoch ? drone.Place : new Place();
        var lists =
            mission.DroneCount == 1
                ? revision.Plan.From(SituationOf(place, epoch)).Assignments
                : revision.Plan.Assignments(epoch, Airframes(epoch));
        var taken = place.FlownPackageIds.ToHashSet();
        foreach (var other in mission.Drones.Where(other => other.Id != drone.Id))
        {
            // A lost drone's lease is void from the epoch after its loss.
            var holds = other.IsLost() ? epoch <= other.LossEpoch : keepsItsLease(other);
            taken.UnionWith(
                other
                    .Claims.Where(claim => claim.Epoch == epoch)
                    .SelectMany(claim => claim.FlownPackageIds.Concat(holds ? claim.LeasedPackageIds : []))
            );
        }

        // A list that changed in mid-epoch may not fit what is left of the budget. The drone skips by the same rule.
        var (budget, trips, seconds) = (revision.Plan.Instance.Budget, new List<Package>(), place.FlightSeconds);
        foreach (var package in (lists.ElementAtOrDefault(seat) ?? []).Where(package => !taken.Contains(package.Id)))
        {
            if (
                !(
                    place.FlownPackageIds.Count + trips.Count >= budget.DeliveryCount
                    || seconds + package.RoundTripSeconds > budget.FlightSeconds
                )
            )
            {
                trips.Add(package);
                seconds += package.RoundTripSeconds ?? 0;
            }
        }

        return trips;
    }

    /// <summary>The value of every trip that has not yet departed, discounted to epoch 1.</summary>
    public double ValueAhead()
    {
        var spent = mission.ActiveDrones().Any() ? 0 : mission.Vacancy()?.LastEpoch ?? 0;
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
        return revision.Discounted(
            revision.Plan.From(SituationOf(together, epoch) with { AirframesLeft = mission.AirframesLeft() }).ExpectedReward,
            epoch
        );
    }

    /// <summary>The airframes at an epoch's start. A loss changes nobody's list within its own epoch.</summary>
    private int Airframes(long epoch) =>
        mission.AirframeCount - mission.Drones.Count(drone => drone.IsLost() && drone.LossEpoch < epoch);

    private Situation SituationOf(Place place, long epoch) =>
        new(epoch, Airframes(epoch)) { FlownPackageIds = place.FlownPackageIds, FlightSecondsUsed = place.FlightSeconds };
}
