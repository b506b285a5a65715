using Rspd.Api;
using Rspd.Missions.Standings;
using Rspd.Missions.Stored;
using Rspd.Planning;

namespace Rspd.Missions.Orders;

/// <summary>One of the plan's lists, with its drone or with none yet.</summary>
internal sealed record Seat(int Rank, DroneRecord? Drone);

/// <summary>An order's place in a list.</summary>
/// <param name="Seat">Whose list it is.</param>
/// <param name="Ahead">The trips to come before it.</param>
/// <param name="Package">The order.</param>
internal sealed record ListedOrder(Seat Seat, IReadOnlyList<Package> Ahead, Package Package);

/// <summary>
/// One epoch's lists with orders in them. It puts a mission to <see cref="RestOfEpoch"/>: which drone may fly what.
/// </summary>
internal sealed class OrderLists
{
    private readonly RemainingPlan _remaining;
    private readonly Dictionary<string, OpenOrder> _offered = [];
    private readonly Dictionary<string, ListedOrder> _listed = [];

    private OrderLists(RemainingPlan remaining, long epoch, IReadOnlyList<OrderRecord> orders, bool assumesDrones)
    {
        _remaining = remaining;
        Epoch = epoch;
        AssumesDrones = assumesDrones;
        Seats = FindSeats();
        foreach (var order in orders.Where(order => order.LastEpoch >= epoch))
        {
            Offer(order);
        }

        // Until something changes, each order stays where the allocation in force has put it.
        var isFresh = assumesDrones || Mission.IsAllocationDue;
        List<OpenOrder> joining = [.. isFresh ? _offered.Values : _offered.Values.Select(Pinned).OfType<OpenOrder>()];
        Rest = Seats.Count == 0 ? null : Solve(WithinCap(joining));
        foreach (var (seat, list) in Seats.Zip(Rest?.Assignments ?? []))
        {
            NoteOrdersIn(seat, list);
        }

        Waiting = [.. orders.Where(order => !_listed.ContainsKey(order.Id) && StuckIn(order) is null)];
    }

    public long Epoch { get; }

    /// <summary>Whether every seat is taken to have a drone that is ready for orders.</summary>
    public bool AssumesDrones { get; }

    public IReadOnlyList<Seat> Seats { get; }

    /// <summary>Null if no drone flies, or the budget is too hard to plan within. The plan's own lists then stand.</summary>
    public RestOfEpoch? Rest { get; }

    /// <summary>The orders that are in no list, and that another epoch could have.</summary>
    public IReadOnlyList<OrderRecord> Waiting { get; }

    public IEnumerable<IReadOnlyList<Package>> Unseated =>
        Seats.Zip(Rest?.Assignments ?? []).Where(pair => pair.First.Drone is null).Select(pair => pair.Second);

    private MissionRecord Mission => _remaining.Mission;

    private Plan Plan => _remaining.PlanIn(Epoch);

    /// <summary>
    /// Those that are not lost by now, which is fewer than the epoch's lists were planned for if one was lost in it.
    /// </summary>
    private int Airframes => Math.Max(1, Math.Min(Mission.AirframesLeft, _remaining.Airframes(Epoch)));

    public static OrderLists Now(RemainingPlan remaining, bool isForecast)
    {
        var mission = remaining.Mission;
        var orders = mission.Orders.Where(order => order.IsOnOffer && mission.CarrierOf(order) is null).ToList();
        var assumesDrones = isForecast && orders.Count > 0 && !mission.Drones.Any(drone => drone.TakesOrders);
        return new OrderLists(remaining, mission.CurrentEpoch, orders, assumesDrones);
    }

    /// <summary>A later epoch, which this one's waiting orders join.</summary>
    public OrderLists Later(long epoch) => new(_remaining, epoch, Waiting, assumesDrones: true);

    public IReadOnlyList<Package>? ListOf(DroneRecord drone) =>
        Seats
            .Zip(Rest?.Assignments ?? [])
            .Where(pair => pair.First.Drone?.Id == drone.Id)
            .Select(pair => pair.Second)
            .FirstOrDefault();

    public ListedOrder? TripOf(OrderRecord order) => _listed.GetValueOrDefault(order.Id);

    /// <summary>The order with the seats that may fly it. Null if it has no package, or none may.</summary>
    public OpenOrder? OfferOf(OrderRecord order) => _offered.GetValueOrDefault(order.Id);

    /// <summary>Whether a waiting order could fly, were it not that the cap is better spent or does not cover it.</summary>
    public bool IsOverCap(OpenOrder order) =>
        ContendsForCap(order) && order.Package.Reward <= (LeastRewardUnderCap(order) ?? double.PositiveInfinity);

    /// <summary>The least reward at which a waiting order would fly. Null if none would do.</summary>
    public double? FindFlipReward(OpenOrder order, CancellationToken cancellation) =>
        LeastRewardUnderCap(order) is { } least && Rest?.FindFlipReward(order, cancellation) is { } flip
            ? Math.Max(least, flip)
            : null;

    private static OpenOrder? Pinned(OpenOrder order) => order.Drone is { } drone ? order with { Drones = [drone] } : null;

    private List<Seat> FindSeats()
    {
        var crew = Seating.Crew(Mission, Epoch);
        var seats = crew.Select((drone, rank) => new Seat(rank, drone)).Where(seat => seat.Drone is { IsLost: false }).ToList();
        var emptyCount = Math.Min(Mission.Terms.DroneCount - crew.Count, Airframes - seats.Count);
        if (AssumesDrones && emptyCount > 0)
        {
            seats.AddRange(Enumerable.Range(crew.Count, emptyCount).Select(rank => new Seat(rank, null)));
        }

        return seats;
    }

    private void Offer(OrderRecord order)
    {
        var places = Enumerable.Range(0, Seats.Count).Where(place => MayFly(Seats[place].Drone, order)).ToList();
        if (places.Count == 0 || _remaining.OrderPackages.Find(order, Epoch) is not { } package)
        {
            return;
        }

        // A drone that will be home only after the order is due is the last resort.
        var deadline = order.Asked.DueTime ?? Mission.Schedule?.After(order.LastEpoch);
        bool IsTooLate(int place) => Seats[place].Drone?.Place.Trip?.ReturnTime >= deadline?.ToDateTimeOffset();
        var inTime = places.FindAll(place => !IsTooLate(place));
        var allowed = inTime.Count > 0 ? inTime : places;
        var current = allowed
            .Where(place => Seats[place].Drone?.Id == order.DroneId)
            .Select(place => (int?)place)
            .FirstOrDefault();
        _offered.Add(order.Id, new OpenOrder(package.ToModel(), allowed) { Drone = current });
    }

    private List<OpenOrder> WithinCap(List<OpenOrder> orders)
    {
        if (_remaining.Cap is not { } cap || orders.Count == 0)
        {
            return orders;
        }

        var admittedIds = cap.WithoutOrders.Admit(orders.Where(ContendsForCap).Select(order => order.Package));
        return orders.FindAll(order => admittedIds.Contains(order.Package.Id));
    }

    /// <summary>An order that waits for another reason takes none of the cap from the rest.</summary>
    private bool ContendsForCap(OpenOrder order)
    {
        var package = order.Package;
        bool HasTime(int place) =>
            new BudgetLeft(Mission.Terms.Budget, Seats[place].Drone?.Place ?? new Whereabouts(), Epoch).TrySpend(
                package.RoundTripSeconds ?? 0
            );

        return _remaining.Cap is not null
            && order.Drones.Any(HasTime)
            && Plan.Instance.RiskLimits.AllowsTrip(package.Risk)
            && package.Ratio >= Plan.Threshold(Epoch, _remaining.Airframes(Epoch));
    }

    /// <summary>Beside the orders that are listed. Null if they leave it no room.</summary>
    private double? LeastRewardUnderCap(OpenOrder order) =>
        _remaining.Cap is { } cap
            ? cap.WithoutOrders.LeastRewardOf(order.Package, _listed.Values.Sum(listed => listed.Package.Risk.TripHazard))
            : 0;

    private bool MayFly(DroneRecord? drone, OrderRecord order)
    {
        if (drone is not null && (!_remaining.MayFlyIn(drone, Epoch) || order.WasTriedBy(drone.Id, Epoch)))
        {
            return false;
        }

        if (StuckIn(order) is { } lease)
        {
            return lease.Drone.Id == drone?.Id && lease.Epoch == Epoch;
        }

        return AssumesDrones || drone?.TakesOrders == true;
    }

    /// <summary>The lease of a drone that cannot be counted on to give it up.</summary>
    private OrderLease? StuckIn(OrderRecord order) => Mission.LeasesOf(order).FirstOrDefault(lease => !lease.Drone.TakesOrders);

    private RestOfEpoch? Solve(List<OpenOrder> orders)
    {
        // One drone under a budget chooses afresh among all the packages, as it does without orders, unless a cap has chosen.
        var planned = Plan.Assignments(Epoch, _remaining.Airframes(Epoch));
        var choosesAfresh = Mission.Terms is { DroneCount: 1, Budget: not null } && !Plan.IsCapBinding;
        var best = choosesAfresh
            ? TrySolve(
                [
                    [.. Plan.Instance.Packages.Where(package => package.IsOfferedIn(Epoch))],
                ],
                orders
            )
            : null;
        return best ?? TrySolve(planned, orders);
    }

    private RestOfEpoch? TrySolve(IReadOnlyList<IReadOnlyList<Package>> recurringByRank, List<OpenOrder> orders)
    {
        var places = Mission.Drones.Select(drone => drone.Place).Where(place => place.Epoch == Epoch);
        var departed = places.SelectMany(place => place.FlownPackageIds.Except(place.RefusedPackageIds)).ToHashSet();
        bool IsLeft(Package package) => !departed.Contains(package.Id) && !_remaining.IsOrder(package.Id);

        var drones = Seats.Select(seat =>
            StateOf(seat.Drone, (recurringByRank.ElementAtOrDefault(seat.Rank) ?? []).Where(IsLeft))
        );
        try
        {
            return RestOfEpoch.Solve(Plan, Epoch, Math.Max(Airframes, Seats.Count), [.. drones], orders);
        }
        catch (WorkLimitException)
        {
            return null;
        }
    }

    private DroneState StateOf(DroneRecord? drone, IEnumerable<Package> recurring)
    {
        if (drone is null)
        {
            return new DroneState([.. recurring]);
        }

        var place = drone.Place.Epoch == Epoch ? drone.Place : new Whereabouts();
        var trip = Epoch == Mission.CurrentEpoch ? drone.Place.Trip : null;
        var left = _remaining.MayFlyIn(drone, Epoch) ? recurring.ExceptBy(place.RefusedPackageIds, package => package.Id) : [];
        return new DroneState([.. left])
        {
            TripsUsed = place.FlownCount,
            FlightSecondsUsed = place.FlightSeconds,
            LossInTheAir = trip is null ? null : Outlooks.RiskLeft(trip, trip.Terms.Risk).TripLoss,
        };
    }

    private void NoteOrdersIn(Seat seat, IReadOnlyList<Package> list)
    {
        Package[] trips = [.. list];
        foreach (var (index, package) in trips.Index().Where(trip => _offered.ContainsKey(trip.Item.Id)))
        {
            _listed.Add(package.Id, new ListedOrder(seat, new ArraySegment<Package>(trips, 0, index), package));
        }
    }
}
