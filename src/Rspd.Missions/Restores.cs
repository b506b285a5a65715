using Rspd.Messages;
using Rspd.Missions.Orders;
using Rspd.Missions.Stored;
using Rspd.V1;

namespace Rspd.Missions;

/// <summary>
/// What to do when a drone is ahead of the database, because that was restored from an older copy or the drone's journal
/// has lost events. The drone's place is then unknown until its next event shows it.
/// </summary>
public static class Restores
{
    private const string Advice =
        "Changes made since the copy are gone: holds, updates, stand-downs and loss reports too. Check the mission, and then resume it.";

    private const string OrderAdvice = "Before that, cancel any open order that has been delivered meanwhile.";

    /// <summary>Marks a mission that is known to come from an older copy, before any drone connects.</summary>
    /// <param name="draft">The mission as the copy has it.</param>
    /// <param name="replaced">The same mission in the database that the copy replaces, if that could be read.</param>
    /// <param name="laterOrders">The orders as that database has them, of all that were open at any time since the copy.</param>
    public static void MarkRestored(Draft draft, MissionRecord? replaced, IEnumerable<OrderRecord> laterOrders)
    {
        foreach (var drone in draft.Mission.Drones)
        {
            drone.IsConnected = false;
        }

        foreach (var later in replaced?.Drones.Where(drone => !drone.IsInService && !draft.Mission.IsFinal) ?? [])
        {
            KeepOutOfService(draft, later);
        }

        foreach (var order in laterOrders)
        {
            CarryOver(draft, order.Clone(), replaced?.CarrierOf(order));
        }

        Hold(draft, "The database was restored from a copy.");
        Progress.Settle(draft);
    }

    /// <summary>Gives up waiting for events that the drone no longer has. It drops an event only once a server has stored it.</summary>
    public static void WriteOffBacklog(Draft draft, DroneRecord drone)
    {
        if (drone.IsCaughtUp)
        {
            return;
        }

        // Whatever trip the copy shows, the lost events came after its departure.
        drone.Place.Trip = null;
        WriteOff(drone, drone.BacklogSequence);
        HoldUnlessKnown(draft, drone);
    }

    /// <summary>Takes in a drone that was welcomed to the mission before, and that the database has forgotten.</summary>
    internal static void Readmit(Draft draft, DroneRecord drone)
    {
        drone.Recovery.UnrecordedUntilEpoch = long.MaxValue;
        drone.Recovery.IsRestoreKnown = draft.Mission.WasRestored;
        HoldUnlessKnown(draft, drone);
    }

    /// <summary>Notes that the drone's events are missing up to a sequence. They may have been flown under any lease.</summary>
    internal static void WriteOff(DroneRecord drone, long sequence)
    {
        drone.Recovery.LostEventCount += sequence - drone.SettledSequence;
        drone.Recovery.WrittenOffSequence = sequence;
        drone.Recovery.HasLostEvents = true;
        drone.Recovery.UnrecordedUntilEpoch = long.MaxValue;
        drone.ReviewLease();
    }

    /// <summary>Holds the mission on a drone's evidence of a restore, unless it has been held for that one.</summary>
    internal static void HoldUnlessKnown(Draft draft, DroneRecord drone)
    {
        if (!drone.Recovery.IsRestoreKnown)
        {
            Hold(draft, $"Drone {drone.Id} is ahead of the database, which seems to have been restored from a copy.");
        }
    }

    /// <summary>A drone that was taken out after the copy must not fly again because of the restore.</summary>
    private static void KeepOutOfService(Draft draft, DroneRecord later)
    {
        var drone = draft.Mission.FindDrone(later.Id) ?? Contacts.Join(draft, later.Id);
        if (!drone.IsInService)
        {
            return;
        }

        var reason = later.IsLost ? $"it was {later.Role.InWords()} before the restore" : later.StandDownReason;
        Seating.StandDown(draft, drone, new MissionChange { Note = reason });
    }

    /// <summary>An order that was delivered or cancelled after the copy must not fly again, and one that was placed must not be lost.</summary>
    private static void CarryOver(Draft draft, OrderRecord order, DroneRecord? carrier)
    {
        var mission = draft.Mission;
        if (mission.FindOrder(order.Id) is { } copied)
        {
            mission.Orders.Remove(copied);
        }
        else
        {
            mission.OrderCount++;
        }

        if (order.HasEnded)
        {
            draft.Ledger.Keep(order);
            return;
        }

        // The copy does not show that trip, so it is taken for a lease until the drone is heard.
        if (carrier is not null)
        {
            order.Claim(carrier, carrier.Place.Epoch);
        }

        foreach (var claim in order.Claims.Where(claim => mission.FindDrone(claim.DroneId) is null))
        {
            Contacts.Join(draft, claim.DroneId);
        }

        order.DroneId = "";
        mission.Orders.Add(order);
        mission.OrderChangeCount++;
    }

    private static void Hold(Draft draft, string cause)
    {
        var mission = draft.Mission;
        mission.WasRestored = true;
        foreach (var drone in mission.Drones)
        {
            drone.Recovery.IsRestoreKnown = true;
            drone.Recovery.UnrecordedUntilEpoch = long.MaxValue;
        }

        if (mission.IsFinal)
        {
            return;
        }

        mission.Held = true;
        mission.HoldReason = mission.Orders.Count == 0 ? $"{cause} {Advice}" : $"{cause} {Advice} {OrderAdvice}";
        draft.LogChange(Event.KindOneofCase.Held, new MissionChange { Note = cause });
    }
}
