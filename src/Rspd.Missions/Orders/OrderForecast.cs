using Rspd.Missions.Caps;
using Rspd.Missions.Stored;
using Rspd.Planning;
using Rspd.V1;
using Reason = Rspd.Planning.Reason;

namespace Rspd.Missions.Orders;

/// <summary>The trip that an order is expected to have, and the last departure that a curfew leaves it, if one does.</summary>
internal sealed record ExpectedTrip(long Epoch, ListedOrder Listed, LastDeparture? LastDeparture);

/// <summary>What keeps an order out of the current epoch's lists, with the figures, as a sentence.</summary>
internal sealed record Hindrance(Obstacle Obstacle, string Words);

/// <summary>What is expected of a mission's open orders, while no drone is lost and no more are placed. Immutable.</summary>
public sealed class OrderForecast
{
    // Each takes a solve of the epoch.
    private const int LaterEpochsSolved = 5;

    private readonly OrderLists _now;
    private readonly Dictionary<string, ExpectedTrip> _trips = [];
    private readonly Dictionary<string, Hindrance> _hindrances = [];
    private readonly Dictionary<string, OpenOrder> _outbid = [];

    internal OrderForecast(RemainingPlan remaining)
    {
        _now = remaining.OrderLists;
        var orders = remaining.Mission.Orders;
        NoteTrips(_now, remaining);
        foreach (var order in orders.Where(order => order.IsOnOffer && !_trips.ContainsKey(order.Id)))
        {
            _hindrances.Add(order.Id, FindHindrance(remaining, order));
        }

        var laterEpochs = new LaterEpochs(remaining);
        var lists = _now;
        for (
            var solved = 0;
            solved < LaterEpochsSolved && laterEpochs.FirstForAny(lists.Waiting, lists.Epoch) is { } epoch;
            solved++
        )
        {
            lists = lists.Later(epoch);
            NoteTrips(lists, remaining);
        }

        FirstLaterEpoch = _trips.Values.Where(trip => trip.Epoch > _now.Epoch).Min(trip => (long?)trip.Epoch);
    }

    internal long? FirstLaterEpoch { get; }

    /// <summary>The ids of the orders in the current epoch's lists.</summary>
    internal IEnumerable<string> ListedIds => _trips.Where(trip => trip.Value.Epoch == _now.Epoch).Select(trip => trip.Key);

    /// <summary>Whether a greater reward might put the order in the current epoch's lists.</summary>
    public bool IsOutbid(string orderId) => _outbid.ContainsKey(orderId);

    /// <summary>That reward, if there is one. It takes a few solves of the epoch.</summary>
    public double? FindFlipReward(string orderId, CancellationToken cancellation)
    {
        try
        {
            return _outbid.TryGetValue(orderId, out var order) ? _now.FindFlipReward(order, cancellation) : null;
        }
        catch (WorkLimitException)
        {
            return null;
        }
    }

    internal ExpectedTrip? TripOf(OrderRecord order) => _trips.GetValueOrDefault(order.Id);

    internal Hindrance? HindranceOf(OrderRecord order) => _hindrances.GetValueOrDefault(order.Id);

    /// <summary>A limit on risk that no reward overcomes.</summary>
    private static Hindrance? FindLimit(RemainingPlan remaining, Planning.Package trip)
    {
        var limits = remaining.Revision.Plan.Instance.RiskLimits;
        if (!limits.AllowsTrip(trip.Risk))
        {
            var limit = Messages.Words.Limit(limits.MaxTripLoss ?? 1);
            return new Hindrance(
                Obstacle.TooRisky,
                $"{RiskFigure(trip)}, and the mission allows no trip more than {limit}, at any reward."
            );
        }

        return remaining.Cap?.WithoutOrders.Covers(trip) == false
            ? new Hindrance(Obstacle.OverCap, $"{CapFigures(remaining.Mission, trip)}, which does not cover it at any reward.")
            : null;
    }

    private static string RiskFigure(Planning.Package trip) =>
        $"Its trip has a {Messages.Words.Chance(trip.Risk.TripLoss)} chance of a loss";

    private static string CapFigures(MissionRecord mission, Planning.Package trip) =>
        $"{RiskFigure(trip)}, and {Messages.Words.Chance(MissionCap.ChanceOf(mission.HazardLeft()))} is left of the mission's cap";

    private static string WhyNoSeat(MissionRecord mission, long epoch)
    {
        var fact = $"No drone is left to fly it in epoch {epoch}.";
        if (!Seating.Crew(mission, epoch).Exists(drone => drone.IsLost))
        {
            return fact;
        }

        return $"{fact} A spare takes a lost drone's seat only in the next epoch. For one to fly now, a dispatcher can connect "
            + $"a further drone and add a seat for it: rspd mission update {mission.Id} --drones {mission.Terms.DroneCount + 1}";
    }

    /// <summary>The chance that the order's trip in the current epoch loses its drone. Null if there is no such trip.</summary>
    internal double? TripLossOf(OrderRecord order) => _now.OfferOf(order)?.Package.Risk.TripLoss;

    private void NoteTrips(OrderLists lists, RemainingPlan remaining)
    {
        foreach (var order in remaining.Mission.Orders)
        {
            if (lists.TripOf(order) is { } listed)
            {
                var last = Curfews.LastDepartureOf(remaining, new LedgerKey(lists.Epoch, order.Id));
                _trips.Add(order.Id, new ExpectedTrip(lists.Epoch, listed, last));
            }
        }
    }

    private Hindrance FindHindrance(RemainingPlan remaining, OrderRecord order)
    {
        var epoch = _now.Epoch;
        if (remaining.OrderPackages.Find(order, epoch) is null)
        {
            return new Hindrance(Obstacle.OutOfReach, remaining.OrderPackages.ProblemOf(order, epoch));
        }

        if (_now.OfferOf(order) is not { } offered)
        {
            return _now.Seats.Any(seat => seat.Drone is { } drone && order.WasTriedBy(drone.Id, epoch))
                ? new Hindrance(Obstacle.AlreadyTried, "No drone takes up an order twice in one epoch, and no other is free to.")
                : new Hindrance(Obstacle.NoDrone, WhyNoSeat(remaining.Mission, epoch));
        }

        if (FindLimit(remaining, offered.Package) is { } limit)
        {
            return limit;
        }

        _outbid.Add(order.Id, offered);
        if (_now.IsOverCap(offered))
        {
            return new Hindrance(
                Obstacle.OverCap,
                $"{CapFigures(remaining.Mission, offered.Package)}, which is better spent on other trips."
            );
        }

        if (_now.Rest?.ReasonOf(offered) == Reason.NotWorthTheRisk)
        {
            var ratio = Messages.Words.Amount(offered.Package.Ratio);
            var threshold = Messages.Words.Amount(_now.Rest.ThresholdOf(offered));
            return new Hindrance(
                Obstacle.NotWorthTheRisk,
                $"It is not worth the risk in epoch {epoch}: its ratio of reward to risk is {ratio}, and the threshold is {threshold}."
            );
        }

        bool HasRoom(int place) =>
            new BudgetLeft(remaining.Mission.Terms.Budget, _now.Seats[place].Drone?.Place ?? new Whereabouts(), epoch).TrySpend(
                offered.Package.RoundTripSeconds ?? 0
            );

        return new Hindrance(
            Obstacle.OverBudget,
            offered.Drones.Any(HasRoom)
                ? $"The budget of epoch {epoch} is better spent on other trips."
                : $"What is left of the budget of epoch {epoch} does not cover its trip, at any reward."
        );
    }
}
