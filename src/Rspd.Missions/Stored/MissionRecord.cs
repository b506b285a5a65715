using Rspd.V1;

namespace Rspd.Missions.Stored;

/// <summary>What follows from a mission's fields.</summary>
public sealed partial class MissionRecord
{
    private const int UidLettersInEtag = 8;

    /// <summary>Whether it has been created, and not deleted.</summary>
    public bool Exists => Terms is not null && !IsDeleted;

    public string Etag => $"{Uid[..UidLettersInEtag]}-{Terms.Revision}";

    public bool IsFinal => State is MissionState.Completed or MissionState.Cancelled;

    public long LastEpoch => Terms.HasEpochCount ? Terms.EpochCount : long.MaxValue;

    /// <summary>The first epoch that is not over. Null past the last.</summary>
    public long? OpenEpoch => ClosedEpoch < LastEpoch ? ClosedEpoch + 1 : null;

    /// <summary>Whether any more trips can depart, unless a dispatcher revives it.</summary>
    public bool CanFly => !IsFinal && OpenEpoch is not null && AirframesLeft > 0;

    /// <summary>The first epoch that is not over, or the last that was flown in if no more can be.</summary>
    public long CurrentEpoch
    {
        get
        {
            if (!CanFly || OpenEpoch is not { } open)
            {
                return Math.Max(1, Epoch);
            }

            // A drone that flew on unheard was lost in a later epoch, and its spare starts after that.
            var lossEpochs = Drones.Where(drone => drone.IsLost && drone.HasHadSeat).Select(drone => drone.LastEpoch);

            // No epoch closes during a hold, although the drones may have left it behind.
            var activeEpochs = ActiveDrones.Select(drone => drone.Place.Epoch).ToList();
            var reached = activeEpochs.Count > 0 ? activeEpochs.Min() : lossEpochs.DefaultIfEmpty(0).Max();
            return Math.Clamp(reached, open, LastEpoch);
        }
    }

    public int LossCount => Drones.Count(drone => drone.IsLost);

    public int AirframesLost => Drones.Count(drone => drone.HasCostAirframe);

    public int AirframesLeft => Terms.AirframeCount - AirframesLost;

    public IEnumerable<DroneRecord> ActiveDrones => Drones.Where(drone => drone.Role == DroneRole.Active);

    /// <summary>How many drones could fly at once.</summary>
    public int SeatCount => Math.Min(Terms.DroneCount, AirframesLeft);

    /// <summary>Rises with everything that may change which drone should fly which order.</summary>
    internal long OrderMoment => OrderChangeCount + Drones.Sum(drone => drone.ReviewNumber);

    internal bool IsAllocationDue => Orders.Any(order => order.IsOnOffer) && OrderMoment > AllocatedMoment;

    /// <summary>Nothing flies after this epoch.</summary>
    internal long LastUsefulEpoch => Orders.Select(order => order.LastEpoch).Append(Terms.LastUsefulEpoch).Max();

    public DroneRecord? FindDrone(string droneId) => Drones.FirstOrDefault(drone => drone.Id == droneId);

    /// <summary>An order that is open, or has ended in this very change. The ledger has the others.</summary>
    public OrderRecord? FindOrder(string orderId) => Orders.FirstOrDefault(order => order.Id == orderId);

    /// <summary>What losing a drone in the epoch takes from the reward.</summary>
    internal double LossCostIn(long epoch) => Revision.Discounted(Terms.LossCost, Terms.Discount, epoch);

    /// <summary>Has every drone's lease looked at again, after a change to who flies what.</summary>
    internal void ReviewAllLeases()
    {
        foreach (var drone in Drones)
        {
            drone.ReviewLease();
        }
    }

    /// <summary>Has the leases looked at again that lack trips because this drone held them.</summary>
    internal void ReviewLeasesWaitingFor(DroneRecord holder)
    {
        foreach (var drone in Drones.Where(drone => drone.Workload?.HolderIds.Contains(holder.Id) == true))
        {
            drone.ReviewLease();
        }
    }
}
