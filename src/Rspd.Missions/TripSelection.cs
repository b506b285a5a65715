using Rspd.Missions.Caps;
using Rspd.Missions.Orders;
using Rspd.Missions.Stored;

namespace Rspd.Missions;

/// <summary>
/// The trips of an offer that a drone may have: those that nobody has flown or may hold, as far as the cap covers them.
/// </summary>
internal sealed class TripSelection
{
    private readonly Draft _draft;
    private readonly DroneRecord _drone;
    private readonly UnclaimedCap _cap;
    private bool _isWaitingForTrips;

    public TripSelection(Draft draft, DroneRecord drone, Offer offer)
    {
        _draft = draft;
        _drone = drone;
        _cap = new UnclaimedCap(draft.Mission, drone);
        Workload = new Workload { NextFlyingEpoch = offer.NextFlyingEpoch ?? 0 };
        foreach (var offered in offer.Epochs.Where(offered => offered.Epoch >= drone.Place.Epoch))
        {
            Select(offered);

            // One drone with no schedule goes straight on, so it would skip the trips that it is waiting for.
            var wouldSkipTrips = _isWaitingForTrips && draft.Mission is { Terms.DroneCount: 1, Schedule: null };
            if (wouldSkipTrips || Workload.ShortOfCapEpoch > 0)
            {
                break;
            }
        }
    }

    /// <summary>The epochs in which it may have any.</summary>
    public List<OfferedEpoch> Epochs { get; } = [];

    public Workload Workload { get; }

    /// <summary>The entries that it can never have.</summary>
    public List<LedgerKey> Spent { get; } = [];

    /// <summary>Whether spent entries left no trip of a list that goes on, so that another offer is needed at once.</summary>
    public bool ShouldLookFurther { get; private set; }

    /// <summary>
    /// Whether, since the offer was made, one of its orders was withdrawn or the drone spent its part of the budget.
    /// </summary>
    public bool HasOutdatedOrder { get; private set; }

    private void Select(OfferedEpoch offered)
    {
        var isOpen = offered.Epoch == _draft.Mission.OpenEpoch;
        var budget = new BudgetLeft(_draft.Mission.Terms.Budget, _drone.Place, offered.Epoch);
        var spentBefore = Spent.Count;
        List<TripTerms> trips = [];
        foreach (var trip in offered.Trips)
        {
            var key = offered.KeyOf(trip);
            var isFree = trip.IsOrder ? IsOrderFree(key, isOpen) : IsPackageFree(key, isOpen);
            if (!isFree)
            {
                continue;
            }

            if (!budget.TrySpend(trip.Package.RoundTripSeconds))
            {
                HasOutdatedOrder |= trip.IsOrder;
                continue;
            }

            // No lesser trip goes ahead of one that waits for its part of the cap.
            if (!_cap.TrySpend(key, trip))
            {
                Workload.ShortOfCapEpoch = offered.Epoch;
                break;
            }

            trips.Add(trip);
        }

        if (trips.Count == 0)
        {
            ShouldLookFurther |= offered.FurtherCount > 0 && Spent.Count > spentBefore;
            return;
        }

        Epochs.Add(offered with { Trips = trips });
        Workload.HasOpenTrips |= isOpen;
        Workload.HasLaterTrips |= !isOpen;
    }

    private bool IsPackageFree(LedgerKey key, bool isOpen)
    {
        var entry = _draft.Ledger.Read(key);
        if (entry.DepartedDroneIds.Count > 0 || entry.IsDoneWith(_drone))
        {
            Spent.Add(key);
            return false;
        }

        return IsUnheld(OtherHolder(entry, key.Epoch), isOpen);
    }

    /// <summary>Another drone's failed attempt in the epoch does not count against an order, and a lease of any epoch does.</summary>
    private bool IsOrderFree(LedgerKey key, bool isOpen)
    {
        var mission = _draft.Mission;
        if (mission.FindOrder(key.PackageId) is not { IsOnOffer: true } order)
        {
            // The next offer brings back what it pushed out.
            HasOutdatedOrder = true;
            _isWaitingForTrips = true;
            return false;
        }

        if (order.DroneId != _drone.Id)
        {
            return false;
        }

        if (_draft.Ledger.Read(key).IsDoneWith(_drone))
        {
            order.NoteTried(_drone.Id, key.Epoch);
            Assignments.Reopen(mission, order);
            return false;
        }

        var otherLease = mission.LeasesOf(order).FirstOrDefault(lease => lease.Drone != _drone || lease.Epoch != key.Epoch);
        return IsUnheld(mission.CarrierOf(order) ?? otherLease?.Drone, isOpen);
    }

    private bool IsUnheld(DroneRecord? holder, bool isOpen)
    {
        if (holder is not null)
        {
            NoteHolder(holder, isOpen);
        }

        return holder is null;
    }

    /// <summary>A lost drone's lease is void from the epoch after its last.</summary>
    private DroneRecord? OtherHolder(LedgerEntry entry, long epoch) =>
        entry
            .Holdings.Where(holding => holding.DroneId != _drone.Id)
            .Select(holding => _draft.Mission.FindDrone(holding.DroneId))
            .OfType<DroneRecord>()
            .FirstOrDefault(other => entry.IsHeldBy(other) && (!other.IsLost || epoch <= other.LastEpoch));

    private void NoteHolder(DroneRecord holder, bool isOpen)
    {
        if (!Workload.HolderIds.Contains(holder.Id))
        {
            Workload.HolderIds.Add(holder.Id);
        }

        // No epoch waits for a lost drone.
        if (holder.IsLost)
        {
            return;
        }

        _isWaitingForTrips = true;
        if (isOpen && !Workload.OpenHolderIds.Contains(holder.Id))
        {
            Workload.OpenHolderIds.Add(holder.Id);
        }
    }
}
