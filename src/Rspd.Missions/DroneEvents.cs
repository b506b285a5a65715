using Rspd.Missions.Orders;
using Rspd.Missions.Stored;
using Rspd.V1;

namespace Rspd.Missions;

/// <summary>
/// What a drone's event does to a mission. Every new event is logged, whatever it says. Whether it counts is read from the
/// ledger and from the drone's earlier events, and never from the drone's role or the size of the fleet.
/// </summary>
public sealed class DroneEvents
{
    // A drone keeps the server's time, and two replicas' clocks may differ.
    private static readonly TimeSpan ClockTolerance = TimeSpan.FromSeconds(2);

    private readonly Draft _draft;
    private readonly DroneRecord _drone;
    private readonly Event _entry;
    private readonly FlightEvents _flight;

    private DroneEvents(Draft draft, DroneRecord drone, Event entry, Catalog? catalog)
    {
        _draft = draft;
        _drone = drone;
        _entry = entry;
        _flight = new FlightEvents(draft, drone, entry, catalog);
    }

    private MissionRecord Mission => _draft.Mission;

    private Whereabouts Place => _drone.Place;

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
    /// <param name="draft">The mission, with the ledger's entries that are <see cref="LedgerKey.ReadBy"/> the event.</param>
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
        drone.StoredSequence = sent.Sequence;

        // Logged first, so that any change that it brings about follows it.
        draft.Log(entry);
        drone.LastStepTime = entry.RecordTime;
        entry.Verdict = new DroneEvents(draft, drone, entry, catalog).Judge();
        if (entry.Flags.Count > 0)
        {
            draft.Mission.FlaggedEventCount++;
        }

        Leases.FollowDrone(drone);
        OrderFlights.FollowDrone(draft.Mission, drone);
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
            _entry.AddFlag(Flag.Malformed);
        }

        if (_entry.Failed is not null)
        {
            return _flight.Fail(isEpochReal && WasEpochLeased());
        }

        if (!isEpochReal || _entry.KindCase == Event.KindOneofCase.None)
        {
            return _entry.Ignore(Flag.Malformed);
        }

        if (_drone.Role == DroneRole.Lost)
        {
            return _entry.Ignore(Flag.NotAssigned);
        }

        if (!WasEpochLeased())
        {
            _drone.StrayEpoch = _entry.Epoch;
            return _entry.Ignore(Flag.NotAssigned);
        }

        _drone.StrayEpoch = 0;
        if (!_drone.IsPlaceKnown)
        {
            FindPlace();
        }

        return _entry.KindCase switch
        {
            Event.KindOneofCase.EpochStarted => _flight.TryEnterEpoch() ? Verdict.Counted : Verdict.Ignored,
            Event.KindOneofCase.Departed or Event.KindOneofCase.Refused => _flight.DepartOrRefuse(),
            Event.KindOneofCase.Delivered => _flight.Deliver(),
            Event.KindOneofCase.LandedAway => _flight.LandAway(),
            _ => _flight.Land(),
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

        if (!_drone.MayHoldUnrecorded(_entry.Epoch))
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
        if (_entry.EpochStarted is not null || Place.TripOf(_entry) is null)
        {
            Place.Trip = null;
        }

        if (_entry.EpochStarted is null)
        {
            _drone.Recovery.DoubtfulEpoch = _entry.Epoch;
            if (_entry.Epoch > Place.Epoch)
            {
                _flight.TryEnterEpoch();
            }
        }

        if (_entry.Delivered is not null && Place.Trip is null)
        {
            _flight.DepartUnheard();
        }
    }
}
