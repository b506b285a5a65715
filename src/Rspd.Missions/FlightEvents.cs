using Google.Protobuf.WellKnownTypes;
using Rspd.Messages;
using Rspd.Missions.Caps;
using Rspd.Missions.Orders;
using Rspd.Missions.Stored;
using Rspd.V1;

namespace Rspd.Missions;

/// <summary>
/// What each kind of event does to its drone's place and to the ledger, once <see cref="DroneEvents"/> has admitted it.
/// </summary>
internal sealed class FlightEvents(Draft draft, DroneRecord drone, Event sent, Catalog? catalog)
{
    public const int MaxFlownIdsKept = 1000;

    private MissionRecord Mission => draft.Mission;

    private Whereabouts Place => drone.Place;

    public bool TryEnterEpoch()
    {
        var isLaterEpoch = sent.Epoch > Place.Epoch;
        if (!isLaterEpoch || Place.Trip is not null)
        {
            sent.AddFlag(Flag.OutOfOrder);
        }

        if (isLaterEpoch)
        {
            drone.Place = new Whereabouts { Epoch = sent.Epoch };
            Mission.Epoch = Math.Max(Mission.Epoch, sent.Epoch);
            CapClaims.Follow(Mission, drone);
        }

        return isLaterEpoch;
    }

    /// <summary>Either way the drone is done with the package for the epoch.</summary>
    public Verdict DepartOrRefuse()
    {
        if (LedgerKey.Of(sent) is not { } key)
        {
            return sent.Ignore(Flag.UnknownPackage);
        }

        var known = draft.Ledger.Read(key);
        if (known.IsDoneWith(drone))
        {
            return sent.Ignore(known.Holdings.Count == 0 ? Flag.UnknownPackage : Flag.AlreadyFlown);
        }

        if (FindHolding(key) is not { } holding)
        {
            NoteUnleasedTrip(key);
            return sent.Ignore(known.Holdings.Count == 0 ? Flag.UnknownPackage : Flag.NotAssigned);
        }

        if (sent.Epoch != Place.Epoch)
        {
            sent.AddFlag(Flag.OutOfOrder);
            if (!TryEnterEpoch())
            {
                return Verdict.Ignored;
            }
        }

        if (Place.Trip is not null)
        {
            sent.AddFlag(Flag.OutOfOrder);
        }

        var isOldPlan = holding.Terms.Revision < Mission.Terms.Revision;
        if (isOldPlan)
        {
            sent.AddFlag(Flag.OldPlan);
        }

        // Its newest lease crossed this event on the way, and did not reckon with the trip or with what that took of the budget.
        if ((isOldPlan || holding.LeaseNumber < drone.CutLeaseNumber) && !drone.IsReviewDue)
        {
            drone.ReviewLease();
        }

        TakeUp(key);
        return sent.Departed is null ? Refuse(key, holding) : Depart(key, holding.Terms);
    }

    /// <summary>Enters the leased trip of a delivery whose departure is among the drone's lost events.</summary>
    public void DepartUnheard()
    {
        if (
            LedgerKey.Of(sent) is { } key
            && key.Epoch == Place.Epoch
            && !draft.Ledger.Read(key).IsDoneWith(drone)
            && FindHolding(key) is { } holding
        )
        {
            TakeUp(key);
            Depart(key, holding.Terms);
        }
    }

    private void TakeUp(LedgerKey key)
    {
        Place.FlownCount++;
        Place.FlownPackageIds.Add(key.PackageId);
        if (Place.FlownPackageIds.Count > MaxFlownIdsKept)
        {
            Place.ForgetFirstFlown();
        }

        Mission.ReviewLeasesWaitingFor(drone);
    }

    /// <summary>By its own account the drone has flown the package and used its budget, and it skips later trips by that.</summary>
    private void NoteUnleasedTrip(LedgerKey key)
    {
        draft.Ledger.Edit(key).DeclinedDroneIds.Add(drone.Id);
        if (key.Epoch == Place.Epoch)
        {
            Place.FlownCount++;
        }

        drone.ReviewLease();
    }

    /// <summary>What the drone was leased: under the revision that the event names, or else the latest.</summary>
    private Holding? FindHolding(LedgerKey key)
    {
        var own = draft
            .Ledger.Read(key)
            .Holdings.Where(holding => holding.DroneId == drone.Id && holding.Terms is not null)
            .ToList();
        if (own.Find(holding => holding.Terms.Revision == sent.Revision) is { } named)
        {
            return named;
        }

        if (drone.MayHoldUnrecorded(sent.Epoch) && (catalog?.Find(key) ?? OrderFlights.UnrecordedTerms(draft, key)) is { } terms)
        {
            return new Holding { Terms = terms };
        }

        return own.LastOrDefault();
    }

    private Verdict Depart(LedgerKey key, TripTerms terms)
    {
        Place.HasRefusedList = false;
        var entry = draft.Ledger.Edit(key);
        var isRepeat = entry.DepartedDroneIds.Count > 0 && !terms.IsOrder;
        entry.DepartedDroneIds.Add(drone.Id);
        Place.FlightSeconds += terms.Package.RoundTripSeconds;
        CapClaims.Depart(Mission, drone, key, terms);
        Place.Trip = new OpenTrip
        {
            Terms = terms,
            IsRepeat = isRepeat,
            DueTime = Timetable.DueTime(terms.Package, draft.Now),
            DepartTime = Timestamp.FromDateTimeOffset(draft.Now),
        };
        if (terms.IsOrder)
        {
            OrderFlights.Depart(Mission, drone, key);
        }

        // After a false report of a loss, another drone may hold the same package.
        foreach (var holding in entry.Holdings.Where(holding => holding.DroneId != drone.Id))
        {
            Mission.FindDrone(holding.DroneId)?.ReviewLease();
        }

        return isRepeat ? sent.Ignore(Flag.AlreadyFlown) : Verdict.Counted;
    }

    private Verdict Refuse(LedgerKey key, Holding holding)
    {
        draft.Ledger.Edit(key).DeclinedDroneIds.Add(drone.Id);
        CapClaims.Refuse(Mission, drone, key);
        Place.RefusedCount++;
        Place.RefusedPackageIds.Add(key.PackageId);
        if (holding.Terms.IsOrder)
        {
            // One order beyond their range must not have a whole fleet stood down in turn.
            Place.RefusedOrderCount++;
            OrderFlights.Refuse(Mission, drone, key, sent.Refused.Detail);
            return Verdict.Counted;
        }

        var recurringCount = Place.RefusedCount - Place.RefusedOrderCount;
        Place.HasRefusedList =
            Place.RefusedCount == Place.FlownCount && holding.ListLength > 0 && recurringCount >= holding.ListLength;
        if (Place.HasRefusedList && drone.Role == DroneRole.Active && !Mission.IsFinal)
        {
            var cause = sent.Refused.Detail.Length > 0 ? $": {sent.Refused.Detail}" : "";
            Seating.StandDown(draft, drone, new MissionChange { Note = $"it refused every trip of epoch {sent.Epoch}{cause}" });
        }
        else if (Mission.Terms.Budget is { HasFlightSeconds: true })
        {
            // The time that it saves may fit another trip.
            drone.ReviewLease();
        }

        return Verdict.Counted;
    }

    /// <summary>
    /// The one place where a delivery is counted, and its reward earned: the first of its package in its epoch, or of its order.
    /// </summary>
    public Verdict Deliver()
    {
        if (Place.TripOf(sent) is not { IsDelivered: false } trip)
        {
            return sent.Ignore(Flag.OutOfOrder);
        }

        var entry = draft.Ledger.Edit(new LedgerKey(sent.Epoch, trip.Terms.Package.Id));
        trip.IsDelivered = true;
        if (sent.Delivered.OnlyCommanded)
        {
            Place.CommandedPackageIds.Add(trip.Terms.Package.Id);
        }

        trip.IsRepeat = trip.Terms.IsOrder ? !OrderFlights.TryDeliver(draft, drone) : entry.CountedDroneId.Length > 0;
        if (trip.IsRepeat)
        {
            return sent.Ignore(Flag.AlreadyFlown);
        }

        entry.CountedDroneId = drone.Id;
        Mission.Reward += trip.Terms.Reward;
        Mission.DeliveryCount++;
        drone.DeliveryCount++;
        drone.CommandedDeliveryCount += sent.Delivered.OnlyCommanded ? 1 : 0;
        return Verdict.Counted;
    }

    /// <summary>The trip stays open, and nothing is charged until the drone is home or is reported lost.</summary>
    public Verdict LandAway()
    {
        if (Place.TripOf(sent) is not { } trip)
        {
            return sent.Ignore(Flag.OutOfOrder);
        }

        trip.LandedAway = sent.LandedAway.Detail.Length > 0 ? sent.LandedAway.Detail : "it does not say where";
        return Verdict.Counted;
    }

    /// <summary>A return or an abort.</summary>
    public Verdict Land()
    {
        if (Place.TripOf(sent) is not { } trip)
        {
            return sent.Ignore(Flag.OutOfOrder);
        }

        var saysDelivered = sent.Returned is not null;
        if (saysDelivered != trip.IsDelivered)
        {
            sent.AddFlag(Flag.OutOfOrder);
        }

        OrderFlights.NoteSetback(Mission, drone, "brought it back", sent.Trip()?.Detail);
        Place.EndTrip();
        if (trip.IsRepeat)
        {
            return sent.Ignore(Flag.AlreadyFlown);
        }

        if (!trip.IsDelivered)
        {
            Mission.AbortCount++;
        }

        return Verdict.Counted;
    }

    /// <summary>A drone that says it is lost is lost, however little the rest of the event fits, if it ever had a part.</summary>
    public Verdict Fail(bool wasEpochLeased)
    {
        if (drone.Role == DroneRole.Lost || !(drone.HasHadSeat || wasEpochLeased))
        {
            return sent.Ignore(Flag.NotAssigned);
        }

        var trip = Place.TripOf(sent);
        if (trip is null)
        {
            sent.AddFlag(Flag.OutOfOrder);
        }

        var epoch = wasEpochLeased ? sent.Epoch : Place.Epoch;
        OrderFlights.NoteSetback(Mission, drone, "was lost with it", sent.Failed.Detail);
        Place.EndTrip();
        Seating.Lose(Mission, drone, DroneRole.Lost, epoch, trip?.Terms.LossCost ?? Mission.LossCostIn(epoch));
        return Verdict.Counted;
    }
}
