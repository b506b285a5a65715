using Rspd.Messages;
using Rspd.Missions.Stored;
using Rspd.V1;

namespace Rspd.Missions;

/// <summary>
/// What a drone's event does to a mission. Every new event is logged, whatever it says. Whether it counts is read from the
/// ledger and from the drone's earlier events, and never from the drone's role or the size of the fleet.
/// </summary>
public sealed class DroneEvents
{
    internal const int MaxFlownIdsKept = 1000;

    // A drone keeps the server's time, and two replicas' clocks may differ.
    private static readonly TimeSpan ClockTolerance = TimeSpan.FromSeconds(2);

    private readonly Draft _draft;
    private readonly DroneRecord _drone;
    private readonly Event _entry;
    private readonly Catalog? _catalog;

    private DroneEvents(Draft draft, DroneRecord drone, Event entry, Catalog? catalog)
    {
        _draft = draft;
        _drone = drone;
        _entry = entry;
        _catalog = catalog;
    }

    private MissionRecord Mission => _draft.Mission;

    private Whereabouts Place => _drone.Place;

    private bool MayBeUnrecorded => _entry.Epoch <= _drone.Recovery.UnrecordedUntilEpoch;

    /// <summary>Whether any of these events, in order, may be about a lease that the ledger does not show.</summary>
    public static bool NeedCatalogs(DroneRecord drone, IEnumerable<Event> events)
    {
        var settled = drone.SettledSequence;
        foreach (var entry in events)
        {
            if (entry.Sequence - 1 > settled)
            {
                return true;
            }

            settled = Math.Max(settled, entry.Sequence);
        }

        return drone.Recovery.UnrecordedUntilEpoch > 0;
    }

    /// <summary>Applies an event of the drone's current journal, unless it has been applied before.</summary>
    /// <param name="draft">The mission, with the ledger's entry for <see cref="LedgerKey.Of"/> the event.</param>
    /// <param name="drone">The sender, within the draft.</param>
    /// <param name="sent">The event as it arrived.</param>
    /// <param name="catalog">The instance that the event names, if <see cref="NeedCatalogs"/>.</param>
    public static void Apply(Draft draft, DroneRecord drone, Event sent, Catalog? catalog = null)
    {
        if (sent.Sequence <= drone.StoredSequence)
        {
            return;
        }

        var entry = DroneInput.Sanitized(sent, drone.Id, drone.JournalId);
        if (sent.Sequence - 1 > drone.StoredSequence)
        {
            entry.Flags.Add(Flag.AfterGap);
        }

        if (sent.Sequence - 1 > drone.SettledSequence)
        {
            Restores.WriteOff(drone, sent.Sequence - 1);
        }

        var wasCaughtUp = drone.IsCaughtUp;
        drone.JournalSequences[drone.JournalId] = sent.Sequence;

        // Logged first, so that any change that it brings about follows it.
        draft.Log(entry);
        drone.LastStepTime = entry.RecordTime;
        entry.Verdict = new DroneEvents(draft, drone, entry, catalog).Judge();
        if (entry.Flags.Count > 0)
        {
            draft.Mission.FlaggedEventCount++;
        }

        Leases.FollowDrone(drone);
        if (drone.IsCaughtUp != wasCaughtUp)
        {
            drone.ReviewLease();
        }
    }

    private Verdict Judge()
    {
        var isEpochReal = _entry.Epoch >= 1 && _entry.Epoch <= Math.Max(Mission.LastEpoch, _drone.LastLeasedEpoch);
        if (!isEpochReal || _entry.Revision < 0 || _entry.Revision > Mission.Terms.Revision)
        {
            AddFlag(Flag.Malformed);
        }

        if (_entry.Failed is not null)
        {
            return Fail(isEpochReal && WasEpochLeased());
        }

        if (!isEpochReal || _entry.KindCase == Event.KindOneofCase.None)
        {
            return Ignore(Flag.Malformed);
        }

        if (_drone.Role == DroneRole.Lost)
        {
            return Ignore(Flag.NotAssigned);
        }

        if (!WasEpochLeased())
        {
            _drone.StrayEpoch = _entry.Epoch;
            return Ignore(Flag.NotAssigned);
        }

        _drone.StrayEpoch = 0;
        if (!_drone.IsPlaceKnown)
        {
            FindPlace();
        }

        return _entry.KindCase switch
        {
            Event.KindOneofCase.EpochStarted => TryEnterEpoch() ? Verdict.Counted : Verdict.Ignored,
            Event.KindOneofCase.Departed or Event.KindOneofCase.Refused => DepartOrRefuse(),
            Event.KindOneofCase.Delivered => Deliver(),
            _ => Land(),
        };
    }

    /// <summary>Whether the epoch was within one of the drone's leases and, under a schedule, has started.</summary>
    private bool WasEpochLeased()
    {
        if (Mission.Schedule is not null && _entry.Epoch > Mission.Schedule.EpochAt(_draft.Now + ClockTolerance))
        {
            return false;
        }

        if (_entry.Epoch >= _drone.FirstLeasedEpoch && _entry.Epoch <= _drone.LastLeasedEpoch)
        {
            return true;
        }

        if (!MayBeUnrecorded)
        {
            return false;
        }

        // It flew a lease that was made after the copy from which the database comes.
        Restores.HoldUnlessKnown(_draft, _drone);
        Holdings.NoteLeasedEpoch(_drone, _entry.Epoch);
        return true;
    }

    /// <summary>Takes the first event after lost ones for the drone's place. Only an epoch's start says all of it.</summary>
    private void FindPlace()
    {
        _drone.Recovery.LostEventCount = 0;
        _drone.ReviewLease();
        if (_entry.EpochStarted is not null || MatchingTrip() is null)
        {
            Place.Trip = null;
        }

        if (_entry.EpochStarted is null)
        {
            _drone.Recovery.DoubtfulEpoch = _entry.Epoch;
            if (_entry.Epoch > Place.Epoch)
            {
                TryEnterEpoch();
            }
        }
    }

    private bool TryEnterEpoch()
    {
        var isLaterEpoch = _entry.Epoch > Place.Epoch;
        if (!isLaterEpoch || Place.Trip is not null)
        {
            AddFlag(Flag.OutOfOrder);
        }

        if (isLaterEpoch)
        {
            _drone.Place = new Whereabouts { Epoch = _entry.Epoch };
            Mission.Epoch = Math.Max(Mission.Epoch, _entry.Epoch);
        }

        return isLaterEpoch;
    }

    /// <summary>Either way the drone is done with the package for the epoch.</summary>
    private Verdict DepartOrRefuse()
    {
        if (LedgerKey.Of(_entry) is not { } key)
        {
            return Ignore(Flag.UnknownPackage);
        }

        var known = _draft.Ledger.Read(key);
        if (known.IsDoneWith(_drone))
        {
            return Ignore(known.Holdings.Count == 0 ? Flag.UnknownPackage : Flag.AlreadyFlown);
        }

        if (FindHolding(key) is not { } holding)
        {
            NoteUnleasedTrip(key);
            return Ignore(known.Holdings.Count == 0 ? Flag.UnknownPackage : Flag.NotAssigned);
        }

        if (_entry.Epoch != Place.Epoch)
        {
            AddFlag(Flag.OutOfOrder);
            if (!TryEnterEpoch())
            {
                return Verdict.Ignored;
            }
        }

        if (Place.Trip is not null)
        {
            AddFlag(Flag.OutOfOrder);
        }

        if (holding.Terms.Revision < Mission.Terms.Revision)
        {
            AddFlag(Flag.OldPlan);
        }

        Place.FlownCount++;
        Place.FlownPackageIds.Add(key.PackageId);
        if (Place.FlownPackageIds.Count > MaxFlownIdsKept)
        {
            Place.FlownPackageIds.RemoveAt(0);
        }

        Mission.ReviewLeasesWaitingFor(_drone);
        return _entry.Departed is null ? Refuse(key, holding) : Depart(key, holding.Terms);
    }

    /// <summary>By its own account the drone has flown the package and used its budget, and it skips later trips by that.</summary>
    private void NoteUnleasedTrip(LedgerKey key)
    {
        _draft.Ledger.Edit(key).DeclinedDroneIds.Add(_drone.Id);
        if (key.Epoch == Place.Epoch)
        {
            Place.FlownCount++;
        }

        _drone.ReviewLease();
    }

    /// <summary>What the drone was leased: under the revision that the event names, or else the latest.</summary>
    private Holding? FindHolding(LedgerKey key)
    {
        var own = _draft
            .Ledger.Read(key)
            .Holdings.Where(holding => holding.DroneId == _drone.Id && holding.Terms is not null)
            .ToList();
        if (own.Find(holding => holding.Terms.Revision == _entry.Revision) is { } named)
        {
            return named;
        }

        if (MayBeUnrecorded && _catalog?.Find(key) is { } terms)
        {
            return new Holding { Terms = terms };
        }

        return own.LastOrDefault();
    }

    private Verdict Depart(LedgerKey key, TripTerms terms)
    {
        var entry = _draft.Ledger.Edit(key);
        var isRepeat = entry.DepartedDroneIds.Count > 0;
        entry.DepartedDroneIds.Add(_drone.Id);
        Place.FlightSeconds += terms.Package.RoundTripSeconds;
        Place.Trip = new OpenTrip
        {
            Terms = terms,
            IsRepeat = isRepeat,
            DueTime = Timetable.DueTime(terms.Package, _draft.Now),
        };

        // After a false report of a loss, another drone may hold the same package.
        foreach (var holding in entry.Holdings.Where(holding => holding.DroneId != _drone.Id))
        {
            Mission.FindDrone(holding.DroneId)?.ReviewLease();
        }

        return isRepeat ? Ignore(Flag.AlreadyFlown) : Verdict.Counted;
    }

    private Verdict Refuse(LedgerKey key, Holding holding)
    {
        _draft.Ledger.Edit(key).DeclinedDroneIds.Add(_drone.Id);
        Place.RefusedCount++;
        var hasRefusedAll =
            Place.RefusedCount == Place.FlownCount && holding.ListLength > 0 && Place.RefusedCount >= holding.ListLength;
        if (hasRefusedAll && _drone.Role == DroneRole.Active && !Mission.IsFinal)
        {
            var cause = _entry.Refused.Detail.Length > 0 ? $": {_entry.Refused.Detail}" : "";
            Seating.StandDown(
                _draft,
                _drone,
                new MissionChange { Note = $"it refused every trip of epoch {_entry.Epoch}{cause}" }
            );
        }
        else if (Mission.Terms.Budget is { HasFlightSeconds: true })
        {
            // The time that it saves may fit another trip.
            _drone.ReviewLease();
        }

        return Verdict.Counted;
    }

    /// <summary>The one place where a delivery is counted, and its reward earned: the first of its package in its epoch.</summary>
    private Verdict Deliver()
    {
        if (MatchingTrip() is not { IsDelivered: false } trip)
        {
            return Ignore(Flag.OutOfOrder);
        }

        var entry = _draft.Ledger.Edit(new LedgerKey(_entry.Epoch, trip.Terms.Package.Id));
        trip.IsDelivered = true;
        trip.IsRepeat = entry.CountedDroneId.Length > 0;
        if (trip.IsRepeat)
        {
            return Ignore(Flag.AlreadyFlown);
        }

        entry.CountedDroneId = _drone.Id;
        Mission.Reward += trip.Terms.Reward;
        Mission.DeliveryCount++;
        _drone.DeliveryCount++;
        return Verdict.Counted;
    }

    /// <summary>A return or an abort.</summary>
    private Verdict Land()
    {
        if (MatchingTrip() is not { } trip)
        {
            return Ignore(Flag.OutOfOrder);
        }

        var saysDelivered = _entry.Returned is not null;
        if (saysDelivered != trip.IsDelivered)
        {
            AddFlag(Flag.OutOfOrder);
        }

        Place.Trip = null;
        if (trip.IsRepeat)
        {
            return Ignore(Flag.AlreadyFlown);
        }

        if (!trip.IsDelivered)
        {
            Mission.AbortCount++;
        }

        return Verdict.Counted;
    }

    /// <summary>A drone that says it is lost is lost, however little the rest of the event fits, if it ever had a part.</summary>
    private Verdict Fail(bool wasEpochLeased)
    {
        if (_drone.Role == DroneRole.Lost || !(_drone.HasHadSeat || wasEpochLeased))
        {
            return Ignore(Flag.NotAssigned);
        }

        var trip = MatchingTrip();
        if (trip is null)
        {
            AddFlag(Flag.OutOfOrder);
        }

        var epoch = wasEpochLeased ? _entry.Epoch : Place.Epoch;
        Place.Trip = null;
        Seating.Lose(Mission, _drone, DroneRole.Lost, epoch, trip?.Terms.LossCost ?? Mission.LossCostIn(epoch));
        return Verdict.Counted;
    }

    /// <summary>The trip in progress, if the event is about it.</summary>
    private OpenTrip? MatchingTrip()
    {
        var isAboutIt = _entry.Epoch == Place.Epoch && Place.Trip?.Terms.Package.Id == _entry.Trip()?.PackageId;
        return isAboutIt ? Place.Trip : null;
    }

    private Verdict Ignore(Flag reason)
    {
        AddFlag(reason);
        return Verdict.Ignored;
    }

    private void AddFlag(Flag flag)
    {
        if (!_entry.Flags.Contains(flag))
        {
            _entry.Flags.Add(flag);
        }
    }
}
