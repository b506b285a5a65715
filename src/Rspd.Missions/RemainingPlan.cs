using Rspd.Missions.Caps;
using Rspd.Missions.Orders;
using Rspd.Missions.Stored;
using Rspd.Planning;
using Rspd.V1;
using Package = Rspd.Planning.Package;
using Plan = Rspd.Planning.Plan;

namespace Rspd.Missions;

/// <summary>
/// What a revision's plan leaves to fly, as a mission stands. It only reads, and may take as long as a knapsack, so it is
/// used before a commit and never within one.
/// </summary>
/// <param name="mission">The mission.</param>
/// <param name="revision">The revision in force.</param>
/// <param name="isForecast">Whether to take for granted that drones will come for the orders, if none can take them now.</param>
public sealed class RemainingPlan(MissionRecord mission, Revision revision, bool isForecast = false)
{
    private const int EpochsAhead = 3;

    // After lost events, a lease spans every epoch that the drone can have reached: each takes at least two events.
    private const int MinEventsPerEpoch = 2;
    private const int MaxTripsAfterLostEvents = 2000;

    private readonly long _currentEpoch = mission.CurrentEpoch;
    private readonly HashSet<string> _orderIds = [.. mission.Orders.Select(order => order.Id)];

    internal MissionRecord Mission => mission;

    internal Revision Revision => revision;

    internal OrderPackages OrderPackages => field ??= new OrderPackages(mission.Orders, revision);

    /// <summary>The current epoch's lists, with the orders in them.</summary>
    internal OrderLists OrderLists => field ??= OrderLists.Now(this, isForecast);

    /// <summary>Null unless a cap keeps the mission's trips down.</summary>
    internal CapShares? Cap => field ??= mission.IsCapped() && mission.CanFly ? new CapShares(this) : null;

    /// <summary>The airframes that later epochs are planned for, while no more are lost.</summary>
    internal int AirframesLater => Math.Min(mission.AirframesLeft, Airframes(_currentEpoch + 1));

    private bool HasLossEndedCapInThisEpoch =>
        mission.HasLossEndedCap()
        && mission.CanFly
        && mission.Drones.Any(drone => drone.IsLost && drone.LastEpoch == _currentEpoch);

    private Plan UncappedPlan => field ??= revision.Plan.WithoutCap();

    private long LastEpoch => revision.Plan.Instance.Horizon.EpochCount ?? long.MaxValue;

    /// <summary>The drone's next trips, up to the bound on a lease.</summary>
    /// <param name="drone">An active drone.</param>
    /// <param name="spent">Entries that an earlier review found it cannot have, and that need not be offered again.</param>
    public Offer OfferFor(DroneRecord drone, IReadOnlySet<LedgerKey> spent)
    {
        if (mission.OpenEpoch is not { } open)
        {
            return Offer.Nothing(drone);
        }

        var allocation = mission.Orders.Any(order => order.IsOnOffer) ? Allocation.Of(this) : null;
        var isSearching = !drone.IsPlaceKnown && mission.Schedule is null;
        var epochs = isSearching ? SearchEpochs(drone, open, spent) : NextEpochs(drone, open, allocation?.NextEpoch, spent);
        return new Offer(drone.ReviewNumber, epochs, NextFlyingEpoch(open))
        {
            OrderReviewNumber = drone.OrderReviewNumber,
            Allocation = allocation,
            Curfews = Curfews.Of(epochs, mission.Schedule, revision.Zones),
        };
    }

    /// <summary>The plan that an epoch follows.</summary>
    internal Plan PlanIn(long epoch)
    {
        if (Cap is { } cap)
        {
            return epoch <= _currentEpoch ? cap.PlanNow : cap.PlanLater;
        }

        // A loss that ends the cap changes nobody's list within its own epoch.
        return epoch == _currentEpoch && HasLossEndedCapInThisEpoch ? new CapShares(this).PlanNow : UncappedPlan;
    }

    internal bool IsOrder(string packageId) => _orderIds.Contains(packageId);

    /// <summary>The terms of an open order's trip or of a recurring one. Null if there is no such trip in the epoch.</summary>
    internal TripTerms? TermsOf(LedgerKey key) =>
        IsOrder(key.PackageId) ? OrderPackages.TermsOf(key) : revision.Catalog.Find(key);

    /// <summary>
    /// An offer ends where it cuts a list, and before an epoch that an order will join. A drone out of contact then waits there,
    /// and does not skip the rest or spend the order's budget.
    /// </summary>
    private List<OfferedEpoch> NextEpochs(DroneRecord drone, long open, long? orderEpoch, IReadOnlySet<LedgerKey> spent)
    {
        List<OfferedEpoch> offered = [];
        var room = Leases.MaxTrips;
        foreach (
            var epoch in FlyingEpochs(open).Take(1 + EpochsAhead).TakeWhile(epoch => orderEpoch is null || epoch < orderEpoch)
        )
        {
            offered.Add(OfferEpoch(drone, epoch, room, spent));
            room -= offered[^1].Trips.Count;
            if (room == 0)
            {
                break;
            }
        }

        return offered;
    }

    /// <summary>A drone skips the epochs that it has left behind, so its first trip of this offer shows where it is.</summary>
    private List<OfferedEpoch> SearchEpochs(DroneRecord drone, long open, IReadOnlySet<LedgerKey> spent)
    {
        var reach = 1 + EpochsAhead + (drone.Recovery.LostEventCount / MinEventsPerEpoch);
        var epochs = FlyingEpochs(open).Take((int)Math.Min(reach, MaxTripsAfterLostEvents)).ToList();
        var room = Math.Min(Leases.MaxTrips, MaxTripsAfterLostEvents / epochs.Count);
        return epochs.ConvertAll(epoch => OfferEpoch(drone, epoch, room, spent));
    }

    private OfferedEpoch OfferEpoch(DroneRecord drone, long epoch, int room, IReadOnlySet<LedgerKey> spent)
    {
        var flown = drone.Place.Epoch == epoch ? drone.Place.FlownPackageIds.ToHashSet() : [];
        var budget = new BudgetLeft(revision.Terms.Budget, drone.Place, epoch);
        List<TripTerms> trips = [];
        var furtherCount = 0;
        foreach (var package in ListOf(drone, epoch))
        {
            var key = new LedgerKey(epoch, package.Id);
            if (flown.Contains(package.Id) || spent.Contains(key) || !budget.TrySpend(package.RoundTripSeconds ?? 0))
            {
                continue;
            }

            if (trips.Count < room && TermsOf(key) is { } terms)
            {
                trips.Add(terms);
                continue;
            }

            furtherCount++;
            if (furtherCount == Leases.MaxTrips)
            {
                break;
            }
        }

        return new OfferedEpoch(epoch, trips, furtherCount);
    }

    /// <summary>Whether the drone can fly anything in the epoch, if it has a seat.</summary>
    internal bool MayFlyIn(DroneRecord drone, long epoch)
    {
        // Without a schedule, trips that it may have flown unheard would hold the epoch open for ever.
        var isGivenUp = mission.Schedule is null && epoch <= drone.Recovery.DoubtfulEpoch;
        return epoch >= drone.Place.Epoch && !isGivenUp;
    }

    /// <summary>The lists that wait for a drone to connect.</summary>
    internal IEnumerable<IReadOnlyList<Package>> UnseatedLists(long epoch) =>
        UnseatedListsWithOrders(epoch).Select(list => WithinCap(list, epoch));

    /// <summary>Those, before any trip gives way to an order under the cap.</summary>
    internal IEnumerable<IReadOnlyList<Package>> UnseatedListsWithOrders(long epoch)
    {
        var withOrders = HasOrdersIn(epoch) ? OrderLists.Unseated.Where(list => list.Count > 0).ToList() : [];
        return withOrders.Count > 0 ? withOrders : PlannedUnseatedLists(epoch);
    }

    /// <summary>Those, as they are without orders.</summary>
    internal IEnumerable<IReadOnlyList<Package>> PlannedUnseatedLists(long epoch) =>
        PlanIn(epoch).Assignments(epoch, Airframes(epoch)).Skip(Seating.Crew(mission, epoch).Count);

    internal IReadOnlyList<Package> ListOf(DroneRecord drone, long epoch) => WithinCap(ListWithOrdersOf(drone, epoch), epoch);

    /// <summary>A drone's list, before any trip gives way to an order under the cap.</summary>
    internal IReadOnlyList<Package> ListWithOrdersOf(DroneRecord drone, long epoch)
    {
        var mayHaveOrders = HasOrdersIn(epoch) && MayFlyIn(drone, epoch);
        return (mayHaveOrders ? OrderLists.ListOf(drone) : null) ?? PlannedListOf(drone, epoch);
    }

    /// <summary>A drone's list, as it is without orders.</summary>
    internal IReadOnlyList<Package> PlannedListOf(DroneRecord drone, long epoch)
    {
        var rank = Seating.Crew(mission, epoch).FindIndex(other => other.Id == drone.Id);
        if (rank < 0 || !MayFlyIn(drone, epoch))
        {
            return [];
        }

        var airframes = Airframes(epoch);
        var isChoosingAfresh = revision.Terms is { DroneCount: 1, Budget: not null } && drone.Place.Epoch == epoch;
        var lists = isChoosingAfresh ? BestRest(drone.Place, airframes) : PlanIn(epoch).Assignments(epoch, airframes);
        return lists.ElementAtOrDefault(rank) ?? [];
    }

    private IReadOnlyList<Package> WithinCap(IReadOnlyList<Package> list, long epoch) =>
        epoch == _currentEpoch && Cap is { GivingWay.Count: > 0 } cap
            ? [.. list.Where(package => !cap.GivingWay.Contains(package.Id))]
            : list;

    /// <summary>Whether orders may join the epoch's lists, or have used some of its budget.</summary>
    private bool HasOrdersIn(long epoch) =>
        epoch == _currentEpoch && (_orderIds.Count > 0 || (mission.LastOrderEpoch == epoch && mission.Terms.Budget is not null));

    /// <summary>The best use of what is left of one drone's budget, or the epoch's own list if that is too hard to find.</summary>
    private IReadOnlyList<IReadOnlyList<Package>> BestRest(Whereabouts place, int airframes)
    {
        var situation = new Situation(place.Epoch, airframes)
        {
            FlownPackageIds = place.FlownPackageIds,
            FlightSecondsUsed = place.FlightSeconds,
        };
        try
        {
            return PlanIn(place.Epoch).From(situation).Assignments;
        }
        catch (WorkLimitException)
        {
            return PlanIn(place.Epoch).Assignments(place.Epoch, airframes);
        }
    }

    private IEnumerable<long> FlyingEpochs(long open)
    {
        for (long? next = open; next is { } epoch; next = NextFlyingEpoch(epoch))
        {
            yield return epoch;
        }
    }

    /// <summary>The first epoch after this one in which anything is planned.</summary>
    internal long? NextFlyingEpoch(long after)
    {
        if (after >= LastEpoch)
        {
            return null;
        }

        var next = PlanIn(after + 1).NextFlyingEpoch(after + 1, Airframes(after + 1));
        if (Cap is not null && after < _currentEpoch && (next is null || next > _currentEpoch))
        {
            return NextFlyingEpoch(_currentEpoch);
        }

        // A drone that flew ahead, and was lost there, changes the plan from the epoch after.
        var lossesBetween = mission
            .Drones.Where(drone => drone.IsLost)
            .Select(drone => drone.LastEpoch)
            .Where(epoch => epoch > after && (next is null || epoch < next))
            .ToList();
        return lossesBetween.Count > 0 ? NextFlyingEpoch(lossesBetween.Min()) : next;
    }

    /// <summary>
    /// The airframes to plan an epoch for: not those lost before it, nor those stood down unless other drones have taken their
    /// seats.
    /// </summary>
    internal int Airframes(long epoch)
    {
        var left = revision.Terms.AirframeCount - mission.Drones.Count(drone => drone.HasCostAirframe && drone.LastEpoch < epoch);
        var inService = left - mission.Drones.Count(drone => drone.Role == DroneRole.StoodDown);
        var seated = Math.Min(left, Seating.Crew(mission, epoch).Count);
        return Math.Max(1, Math.Max(inService, seated));
    }
}
