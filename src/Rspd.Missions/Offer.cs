using Rspd.Missions.Orders;
using Rspd.Missions.Stored;

namespace Rspd.Missions;

/// <summary>What the plan has next for one drone. It is made outside any commit, and the ledger decides how much is leased.</summary>
/// <param name="ReviewNumber">The drone's review that it answers. It is of no use for a later one.</param>
/// <param name="Epochs">The open epoch, and the next that have trips.</param>
/// <param name="NextFlyingEpoch">The first epoch after the open one in which any drone has trips.</param>
public sealed record Offer(long ReviewNumber, IReadOnlyList<OfferedEpoch> Epochs, long? NextFlyingEpoch)
{
    /// <summary>Stands for an offer that an update has overtaken.</summary>
    public static Offer Outdated { get; } = new(-1, [], null);

    /// <summary>The drone's order review that it answers. For a later one it is granted, and then made again.</summary>
    public long OrderReviewNumber { get; init; }

    /// <summary>Null if no order is on offer.</summary>
    public Allocation? Allocation { get; init; }

    /// <summary>For the trips that must be back by a time.</summary>
    internal Dictionary<LedgerKey, V1.Curfew> Curfews { get; init; } = [];

    /// <summary>The ledger's entries that a review of this offer reads.</summary>
    public IEnumerable<LedgerKey> Keys => Epochs.SelectMany(epoch => epoch.Trips.Select(epoch.KeyOf));

    internal static Offer Nothing(DroneRecord drone) =>
        new(drone.ReviewNumber, [], null) { OrderReviewNumber = drone.OrderReviewNumber };
}

/// <summary>The start of what is left of a drone's list in one epoch.</summary>
/// <param name="Epoch">The epoch.</param>
/// <param name="Trips">In flying order.</param>
/// <param name="FurtherCount">How many more trips the list has, up to <see cref="Leases.MaxTrips"/>.</param>
public sealed record OfferedEpoch(long Epoch, IReadOnlyList<TripTerms> Trips, int FurtherCount)
{
    internal LedgerKey KeyOf(TripTerms trip) => new(Epoch, trip.Package.Id);
}
