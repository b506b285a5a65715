using Rspd.Messages;
using Rspd.Missions.Caps;
using Rspd.Missions.Orders;
using Rspd.Missions.Stored;
using Rspd.V1;

namespace Rspd.Missions;

/// <summary>
/// What a drone may fly without asking again. A lease's trips enter the ledger in the commit before it is sent, and go to no
/// other drone until it confirms a later lease without them. So no silence or delay can fly a package twice.
/// </summary>
public static class Leases
{
    /// <summary>The most trips in a lease. It bounds what a review costs, whatever the instance's size.</summary>
    public const int MaxTrips = 200;

    // A list that is longer than a lease is topped up when this many trips of the lease have been flown.
    private const int TripsBetweenReviews = MaxTrips / 2;

    /// <summary>Whether a review needs an <see cref="Offer"/>. One that tells the drone to wait or to stop needs no plan.</summary>
    public static bool NeedsOffer(MissionRecord mission, DroneRecord drone) =>
        InstructionFor(mission, drone).Directive == Directive.Fly;

    /// <summary>Reviews a drone's lease. Returns null if the review needs an offer, and has none that is current.</summary>
    /// <param name="draft">The mission, with the ledger's entries for the offer.</param>
    /// <param name="drone">The drone, within the draft.</param>
    /// <param name="offer">What the plan has next for it.</param>
    /// <param name="sent">The latest lease sent on its stream.</param>
    public static Review? Review(Draft draft, DroneRecord drone, Offer? offer, Lease? sent)
    {
        var mission = draft.Mission;
        var instruction = InstructionFor(mission, drone);
        if (instruction.Directive != Directive.Fly)
        {
            offer = Offer.Nothing(drone);
        }

        if (offer?.ReviewNumber != drone.ReviewNumber)
        {
            return null;
        }

        var isOfferCurrent = Assignments.Adopt(mission, drone, offer);
        var selection = new TripSelection(draft, drone, offer);
        var lease = new Lease
        {
            Directive = instruction.Directive,
            Reason = instruction.Reason,
            Revision = mission.Terms.Revision,
            Budget = mission.Terms.Budget,
            Depot = mission.Terms.Depot,
            Place = PlaceToSend(drone),
            Sequence = drone.SettledSequence,
        };
        AddTrips(lease, mission, selection.Epochs, offer.Curfews);

        // A fleet without a schedule keeps step, but for a drone that has yet to show which epoch it is in.
        if (instruction.Directive == Directive.Fly && mission is { Terms.DroneCount: > 1, Schedule: null } && drone.IsPlaceKnown)
        {
            lease.OpenEpoch = mission.OpenEpoch ?? 0;
        }

        drone.Workload = selection.Workload;
        drone.IsGivingUpOrders = MustGiveUpOrders(mission, drone);
        SetNextReview(drone, selection.Epochs);
        CapClaims.FollowReview(mission, drone);
        if (selection.ShouldLookFurther)
        {
            drone.ReviewLease();
        }
        else if (!isOfferCurrent || selection.HasOutdatedOrder)
        {
            drone.ReviewOrders();
        }

        if (sent is not null && Implies(sent, lease, drone))
        {
            return new Review(sent, selection.Spent);
        }

        var dropsTrips =
            sent is null || TripsLeft(sent, drone).Where(trip => trip.Epoch > mission.ClosedEpoch).Except(Trips(lease)).Any();
        lease.Number = Holdings.Grant(draft, drone, selection.Epochs, dropsTrips);
        return new Review(lease, selection.Spent);
    }

    /// <summary>Frees whatever the drone's earlier leases held and this one does not.</summary>
    public static void Confirm(Draft draft, DroneRecord drone, long leaseNumber)
    {
        if (leaseNumber <= drone.ConfirmedLeaseNumber)
        {
            return;
        }

        drone.ConfirmedLeaseNumber = leaseNumber;

        // Until an event shows where it is, it may be in the air under a lease that the ledger does not have.
        if (drone.IsPlaceKnown)
        {
            drone.Recovery.UnrecordedUntilEpoch = 0;
            drone.Recovery.IsRestoreKnown = false;
        }

        Holdings.Free(draft.Mission, drone, leaseNumber);
        CapClaims.Follow(draft.Mission, drone);
    }

    /// <summary>After a drone's event: has its lease reviewed if it is back from the last trip before that is due.</summary>
    internal static void FollowDrone(DroneRecord drone)
    {
        if (drone is not { Workload: { ReviewEpoch: > 0 } workload, Place: { Trip: null } place })
        {
            return;
        }

        var hasFlownEnough = place.Epoch == workload.ReviewEpoch && place.FlownCount >= workload.ReviewFlownCount;
        if (hasFlownEnough && workload.IsOpenListWhole)
        {
            // It has finished the open epoch, whose closing brings the review.
            workload.HasOpenTrips = false;
        }
        else if (hasFlownEnough || place.Epoch > workload.ReviewEpoch)
        {
            drone.ReviewLease();
        }
    }

    /// <summary>After any change: the drones that only waited to be rid of their orders, and are, can be told to stop.</summary>
    internal static void FollowOrders(MissionRecord mission)
    {
        foreach (var drone in mission.Drones.Where(drone => drone.IsGivingUpOrders && !MustGiveUpOrders(mission, drone)))
        {
            drone.IsGivingUpOrders = false;
            drone.ReviewLease();
        }
    }

    /// <summary>
    /// A client that is told to stop may do so before it has confirmed that lease, and so would keep its orders for ever.
    /// </summary>
    private static bool MustGiveUpOrders(MissionRecord mission, DroneRecord drone)
    {
        // After a restore, only its confirmation shows that the trip which the copy has is long over.
        var hasUntoldOrder = drone is { IsLost: false, IsCaughtUp: false } && drone.OrderAboard() is not null;
        return (mission.IsFinal || mission.State == MissionState.Lost) && (hasUntoldOrder || mission.HasOrdersLeasedTo(drone));
    }

    private static Instruction InstructionFor(MissionRecord mission, DroneRecord drone) =>
        mission.State switch
        {
            _ when drone.Role == DroneRole.Lost => new(Directive.Stop, "the drone is lost"),
            _ when MustGiveUpOrders(mission, drone) => new(
                Directive.Wait,
                $"the mission is {mission.State.InWords()}, and the drone is to give up its orders"
            ),
            _ when mission.IsFinal => new(Directive.Stop, $"the mission is {mission.State.InWords()}"),
            _ when drone.Role == DroneRole.ReportedLost => new(
                Directive.Wait,
                "the drone was reported lost; a dispatcher can reinstate it"
            ),
            MissionState.Lost => new(Directive.Stop, "the mission has lost all its airframes"),
            _ when drone.Role == DroneRole.StoodDown => new(
                Directive.Wait,
                $"the drone is stood down ({drone.StandDownReason}); a dispatcher can reinstate it"
            ),
            _ when RouteCapability.IsLacking(mission, drone) => new(Directive.Wait, RouteCapability.WaitReason),
            MissionState.Held => new(Directive.Wait, "the mission is on hold"),
            _ when drone.Role == DroneRole.Spare => new(Directive.Wait, "the drone is a spare"),
            MissionState.Waiting => new(
                Directive.Wait,
                $"the mission starts when {mission.Terms.DroneCount} drones have connected"
            ),
            _ => new(Directive.Fly, ""),
        };

    /// <summary>A client that was replaced by an older one in mid-trip is told of that trip, but not of its route.</summary>
    private static Place PlaceToSend(DroneRecord drone)
    {
        var place = MissionView.PlaceOf(drone);
        if (!drone.FliesRoutes && place.Trip is { Package.Route: not null } trip)
        {
            trip.Package = trip.Package.Clone();
            trip.Package.Route = null;
        }

        return place;
    }

    private static void AddTrips(
        Lease lease,
        MissionRecord mission,
        List<OfferedEpoch> epochs,
        Dictionary<LedgerKey, Curfew> curfews
    )
    {
        var indexes = new Dictionary<Package, int>(ReferenceEqualityComparer.Instance);
        foreach (var epoch in epochs)
        {
            var leased = new LeasedEpoch
            {
                Epoch = epoch.Epoch,
                StartTime = mission.Schedule?.After(epoch.Epoch - 1),
                EndTime = mission.Schedule?.After(epoch.Epoch),
            };
            foreach (var package in epoch.Trips.Select(trip => trip.Package))
            {
                if (indexes.TryAdd(package, indexes.Count))
                {
                    lease.Packages.Add(package);
                }

                leased.PackageIndexes.Add(indexes[package]);
                if (curfews.TryGetValue(new LedgerKey(epoch.Epoch, package.Id), out var curfew))
                {
                    leased.Curfews.Add(new Curfew(curfew) { PackageIndex = indexes[package] });
                }
            }

            lease.Epochs.Add(leased);
        }
    }

    private static void SetNextReview(DroneRecord drone, List<OfferedEpoch> epochs)
    {
        if (epochs is [var first, ..])
        {
            drone.Workload.ReviewEpoch = first.Epoch;
            drone.Workload.ReviewFlownCount = drone.Place.FlownIn(first.Epoch) + Math.Min(first.Trips.Count, TripsBetweenReviews);
            drone.Workload.IsOpenListWhole =
                drone.Workload is { HasOpenTrips: true, HasLaterTrips: true }
                && first.Trips.Count <= TripsBetweenReviews
                && first.FurtherCount == 0;
        }
    }

    private static IEnumerable<LedgerKey> Trips(Lease lease) =>
        lease.Epochs.SelectMany(epoch =>
            epoch.PackageIndexes.Select(index => new LedgerKey(epoch.Epoch, lease.Packages[index].Id))
        );

    /// <summary>The trips of a lease that the drone has not taken up in its present epoch.</summary>
    private static IEnumerable<LedgerKey> TripsLeft(Lease lease, DroneRecord drone) =>
        Trips(lease).Except(drone.Place.FlownPackageIds.Select(id => new LedgerKey(drone.Place.Epoch, id)));

    /// <summary>Whether a drone that holds one lease would, from here on, do just what the other says.</summary>
    private static bool Implies(Lease held, Lease fresh, DroneRecord drone)
    {
        // A drone that has lost its place takes one only from a lease that knows all its events.
        var hasCaughtUp = held.Sequence < drone.BacklogSequence && drone.IsCaughtUp;

        // By confirming a lease without trips, a drone shows that it will stay down.
        var hasRunOut = held.Epochs.Count > 0 && fresh.Epochs.Count == 0;
        return !hasCaughtUp
            && !hasRunOut
            && held.Directive == fresh.Directive
            && held.Reason == fresh.Reason
            && held.Revision == fresh.Revision
            && held.OpenEpoch == fresh.OpenEpoch
            && TripsLeft(held, drone).Where(trip => trip.Epoch >= drone.Place.Epoch).SequenceEqual(Trips(fresh));
    }

    private readonly record struct Instruction(Directive Directive, string Reason);
}

/// <summary>What the review of a lease gives.</summary>
/// <param name="Lease">The lease that the drone is to hold, which may be the one that it was sent.</param>
/// <param name="Spent">The offer's entries that the drone can never have, as it or another drone has flown them.</param>
public sealed record Review(Lease Lease, IReadOnlyList<LedgerKey> Spent);
