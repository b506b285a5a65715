using Google.Protobuf.WellKnownTypes;
using Rspd.Messages;
using Rspd.Missions.Stored;
using Rspd.V1;

namespace Rspd.Missions.Orders;

/// <summary>What a trip's events do to its order, once <see cref="FlightEvents"/> has found the trip in the ledger.</summary>
internal static class OrderFlights
{
    private const int MaxDetailLength = 200;

    public static void Depart(MissionRecord mission, DroneRecord drone, LedgerKey key)
    {
        if (TakeUp(mission, drone, key) is { } order)
        {
            order.Setback = "";
            order.Trip = TripOf(drone);
        }
    }

    public static void Refuse(MissionRecord mission, DroneRecord drone, LedgerKey key, string detail)
    {
        if (TakeUp(mission, drone, key) is { } order)
        {
            order.Setback = Setback(drone, "refused it", detail);
        }

        // The time that it saves may fit another trip.
        drone.ReviewLease();
    }

    /// <summary>Ends the order of the drone's trip. False if it has been delivered before.</summary>
    public static bool TryDeliver(Draft draft, DroneRecord drone)
    {
        var orderId = drone.Place.Trip.Terms.Package.Id;
        var open = draft.Mission.FindOrder(orderId);
        if ((open ?? draft.FindOrder(orderId)?.Clone()) is not { } order)
        {
            return false;
        }

        var isFirst = order.FinalState != OrderState.Delivered;
        if (isFirst)
        {
            EndAsDelivered(draft, order, drone);
        }
        else if (order.Trip.DroneId != drone.Id || order.Trip.Epoch != drone.Place.Epoch)
        {
            // The same trip may be heard of again after a restore.
            order.Ending += $" Drone {drone.Id} delivered it too.";
        }

        order.UnheardDroneIds.Remove(drone.Id);
        if (open is null)
        {
            draft.Ledger.Keep(order);
        }

        return isFirst;
    }

    /// <summary>Before a trip ends: if it still has an order aboard, that is offered again.</summary>
    public static void NoteSetback(MissionRecord mission, DroneRecord drone, string what, string? detail)
    {
        if (drone.OrderAboard() is { } orderId && mission.FindOrder(orderId) is { } order)
        {
            order.Setback = Setback(drone, what, detail);
            Assignments.Reopen(mission, order);
        }
    }

    /// <summary>Before a drone is written off. It may have done more than it could tell.</summary>
    public static void NoteLossReport(MissionRecord mission, DroneRecord drone, DateTimeOffset now)
    {
        foreach (var order in mission.Orders.Where(order => mission.HolderOf(order) == drone))
        {
            order.Setback = $"Drone {drone.Id} had it, and was reported lost.";
            if (!drone.IsInContact(now) && !order.UnheardDroneIds.Contains(drone.Id))
            {
                order.UnheardDroneIds.Add(drone.Id);
            }
        }
    }

    /// <summary>After a drone's event: one that is at the depot with nothing to fly may relieve another of an order.</summary>
    public static void FollowDrone(MissionRecord mission, DroneRecord drone)
    {
        var isIdle = drone is { Place.Trip: null, Workload: not { HasOpenTrips: true } };
        if (isIdle && mission.Orders.Any(order => order.IsOnOffer))
        {
            mission.OrderChangeCount++;
        }
    }

    /// <summary>What is known of an order's trip whose lease a restore has taken from the ledger. Null if there is no such order.</summary>
    public static TripTerms? UnrecordedTerms(Draft draft, LedgerKey key)
    {
        // The entry was not asked for if the mission had no orders until a moment ago.
        var mission = draft.Mission;
        var mayHaveEnded = draft.Ledger.Has(LedgerKey.OfOrder(key.PackageId));
        if ((mayHaveEnded ? draft.FindOrder(key.PackageId) : mission.FindOrder(key.PackageId)) is not { } order)
        {
            return null;
        }

        return new TripTerms
        {
            Revision = mission.Terms.Revision,
            Package = new Package { Id = order.Id, Reward = order.Asked.Reward },
            Depot = mission.Terms.Depot,
            Reward = Revision.Discounted(order.Asked.Reward, mission.Terms.Discount, key.Epoch),
            LossCost = mission.LossCostIn(key.Epoch),
            IsOrder = true,
        };
    }

    private static void EndAsDelivered(Draft draft, OrderRecord order, DroneRecord drone)
    {
        var surprise = order.HasEnded ? $", although it had been called {order.FinalState.InWords()}" : "";
        var isOnlyCommanded = drone.Place.CommandedPackageIds.Contains(order.Id);
        var doubt = isOnlyCommanded ? " The release was only commanded: nothing confirms it." : "";
        order.End(OrderState.Delivered, $"Drone {drone.Id} delivered it{surprise}.{doubt}");
        order.Trip = TripOf(drone);
        order.Trip.OnlyCommanded = isOnlyCommanded;
        order.Setback = "";
        order.EndTime = Timestamp.FromDateTimeOffset(draft.Now);
        order.DropClaim(drone.Id, drone.Place.Epoch);

        // After a false report of a loss, another drone may hold it.
        Assignments.Assign(draft.Mission, order, droneId: "");
    }

    private static OrderRecord? TakeUp(MissionRecord mission, DroneRecord drone, LedgerKey key)
    {
        mission.LastOrderEpoch = Math.Max(mission.LastOrderEpoch, key.Epoch);
        if (mission.FindOrder(key.PackageId) is not { } order)
        {
            return null;
        }

        order.AttemptCount++;
        order.NoteTried(drone.Id, key.Epoch);
        order.DropClaim(drone.Id, key.Epoch);

        // Its own drone needs no new lease for that.
        if (order.DroneId == drone.Id)
        {
            order.DroneId = "";
        }

        Assignments.Assign(mission, order, droneId: "");
        return order;
    }

    private static OrderTrip TripOf(DroneRecord drone) =>
        new()
        {
            DroneId = drone.Id,
            Epoch = drone.Place.Epoch,
            TripNumber = drone.Place.FlownCount,
        };

    private static string Setback(DroneRecord drone, string what, string? detail)
    {
        var cause = string.IsNullOrEmpty(detail) ? "" : $" ({detail.Clipped(MaxDetailLength)})";
        return $"Drone {drone.Id} {what} in epoch {drone.Place.Epoch}{cause}.";
    }
}
