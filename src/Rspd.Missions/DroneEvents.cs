using Rspd.Messages;
using Rspd.V1;

namespace Rspd.Missions;

/// <summary>
/// What a drone's event does to a mission. Every new event is logged, whatever it says. The drone's place follows any
/// event that fits it, while the totals change only for work that was the drone's own.
/// </summary>
public sealed class DroneEvents
{
    private readonly Draft _draft;
    private readonly Drone _drone;
    private readonly Event _entry;
    private readonly IReadOnlyDictionary<long, Revision> _revisions;

    // The one that the event names, or else the newest.
    private readonly Revision _revision;

    private DroneEvents(Draft draft, Drone drone, Event entry, IReadOnlyDictionary<long, Revision> revisions)
    {
        _draft = draft;
        _drone = drone;
        _entry = entry;
        _revisions = revisions;
        _revision = revisions.GetValueOrDefault(entry.Revision) ?? revisions[revisions.Keys.Max()];
    }

    private Mission Mission => _draft.Mission;

    /// <summary>Applies an event of the drone's current journal, unless it has been applied before.</summary>
    /// <param name="draft">The mission.</param>
    /// <param name="drone">The sender, within the draft.</param>
    /// <param name="sent">The event as it arrived.</param>
    /// <param name="revisions">The revisions by number: at least the event's, if it exists, and the open trip's.</param>
    public static void Apply(Draft draft, Drone drone, Event sent, IReadOnlyDictionary<long, Revision> revisions)
    {
        var stored = drone.StoredSequence();
        if (sent.Sequence <= stored)
        {
            return;
        }

        drone.JournalSequences[drone.JournalId] = sent.Sequence;
        var entry = DroneInput.Sanitized(sent, drone.Id, drone.JournalId);
        if (sent.Sequence - 1 > stored)
        {
            entry.Flags.Add(Flag.AfterGap);
        }

        entry.Verdict = new DroneEvents(draft, drone, entry, revisions).Judge();
        draft.Log(entry);
    }

    private Verdict Judge()
    {
        if (_entry.Revision != 0 && _entry.Revision != _revision.Number)
        {
            AddFlag(Flag.Malformed);
        }

        var isEpochReal = _entry.Epoch >= 1 && _entry.Epoch <= _revision.LastEpoch;
        if (_entry.Failed is not null)
        {
            return Fail(isEpochReal);
        }

        if (!isEpochReal || _entry.KindCase == Event.KindOneofCase.None)
        {
            return Ignore(Flag.Malformed);
        }

        if (_drone.Role == DroneRole.Lost)
        {
            return Ignore(Flag.NotAssigned);
        }

        return _entry.KindCase switch
        {
            Event.KindOneofCase.EpochStarted => TryEnterEpoch() ? CountIfOwn() : Verdict.Ignored,
            Event.KindOneofCase.Departed => DepartOrRefuse(_entry.Departed.PackageId),
            Event.KindOneofCase.Refused => DepartOrRefuse(_entry.Refused.PackageId),
            Event.KindOneofCase.Delivered => Deliver(),
            _ => Land(),
        };
    }

    private bool TryEnterEpoch()
    {
        var isLaterEpoch = _entry.Epoch > _drone.Place.Epoch;
        if (!isLaterEpoch || _drone.Place.Trip is not null)
        {
            AddFlag(Flag.OutOfOrder);
        }

        if (isLaterEpoch)
        {
            _drone.Place = new Place { Epoch = _entry.Epoch };
            _drone.DueTime = null;
        }

        return isLaterEpoch;
    }

    /// <summary>Either way the package is done with for the epoch.</summary>
    private Verdict DepartOrRefuse(string packageId)
    {
        if (_revision.Find(packageId, _entry.Epoch) is not { } package)
        {
            return Ignore(Flag.UnknownPackage);
        }

        if (_entry.Epoch != _drone.Place.Epoch)
        {
            AddFlag(Flag.OutOfOrder);
            if (!TryEnterEpoch())
            {
                return Verdict.Ignored;
            }
        }

        var place = _drone.Place;
        if (place.FlownPackageIds.Contains(packageId))
        {
            return Ignore(Flag.AlreadyFlown);
        }

        if (place.Trip is not null)
        {
            AddFlag(Flag.OutOfOrder);
        }

        if (_revision.Number < Mission.Revision)
        {
            AddFlag(Flag.OldPlan);
        }

        place.FlownPackageIds.Add(packageId);
        if (_entry.Departed is not null)
        {
            place.FlightSeconds += package.RoundTripSeconds;
            place.Trip = new Trip
            {
                Package = package,
                Revision = _revision.Number,
                Depot = _revision.Instance.Depot,
            };
            _drone.DueTime = Timetable.DueTime(package, _draft.Now);
        }

        var verdict = CountIfOwn();
        if (verdict == Verdict.Counted)
        {
            _drone.ClaimOf(_entry.Epoch).FlownPackageIds.Add(packageId);
        }

        return verdict;
    }

    /// <summary>The one place where a delivery is counted, and its reward earned.</summary>
    private Verdict Deliver()
    {
        if (MatchingTrip() is not { Delivered: false } trip)
        {
            return Ignore(Flag.OutOfOrder);
        }

        trip.Delivered = true;
        var verdict = CountIfOwn();
        if (verdict == Verdict.Counted)
        {
            Mission.Reward += _revisions[trip.Revision].Discounted(trip.Package.Reward, _entry.Epoch);
            Mission.DeliveryCount++;
            _drone.DeliveryCount++;
        }

        return verdict;
    }

    /// <summary>A return or an abort.</summary>
    private Verdict Land()
    {
        if (MatchingTrip() is not { } trip)
        {
            return Ignore(Flag.OutOfOrder);
        }

        var saysDelivered = _entry.Returned is not null;
        if (saysDelivered != trip.Delivered)
        {
            AddFlag(Flag.OutOfOrder);
        }

        _drone.Place.Trip = null;
        _drone.DueTime = null;
        var verdict = CountIfOwn();
        if (verdict == Verdict.Counted && !trip.Delivered)
        {
            Mission.AbortCount++;
        }

        return verdict;
    }

    /// <summary>A drone that says it is lost is lost, however little the rest of the event fits.</summary>
    private Verdict Fail(bool isEpochReal)
    {
        if (!isEpochReal)
        {
            AddFlag(Flag.Malformed);
        }

        if (_drone.Role == DroneRole.Lost || _drone.FirstEpoch == 0)
        {
            return Ignore(Flag.NotAssigned);
        }

        if (MatchingTrip() is null)
        {
            AddFlag(Flag.OutOfOrder);
        }

        _drone.Place.Trip = null;
        Roster.Lose(Mission, _drone, DroneRole.Lost, isEpochReal ? _entry.Epoch : _drone.Place.Epoch, _revision);
        return Verdict.Counted;
    }

    /// <summary>The trip in progress, if the event is about it.</summary>
    private Trip? MatchingTrip()
    {
        var place = _drone.Place;
        var isAboutIt = _entry.Epoch == place.Epoch && place.Trip?.Package.Id == _entry.Trip()?.PackageId;
        return isAboutIt ? place.Trip : null;
    }

    /// <summary>
    /// Counts the event if the epoch was the drone's to fly, and no other has flown the package in it. The mission has then
    /// reached that epoch.
    /// </summary>
    private Verdict CountIfOwn()
    {
        var isOwnEpoch = _drone.FirstEpoch > 0 && _entry.Epoch >= _drone.FirstEpoch && _entry.Epoch <= LastOwnEpoch();
        if (!isOwnEpoch)
        {
            return Ignore(Flag.NotAssigned);
        }

        if (_entry.Trip() is { } trip && WasFlownByAnother(trip.PackageId))
        {
            return Ignore(Flag.AlreadyFlown);
        }

        Mission.Epoch = Math.Max(Mission.Epoch, _entry.Epoch);
        return Verdict.Counted;
    }

    private long LastOwnEpoch()
    {
        if (_drone.HasLastEpoch)
        {
            return _drone.LastEpoch;
        }

        return _drone.IsLost() && Mission.DroneCount > 1 ? _drone.LossEpoch : long.MaxValue;
    }

    private bool WasFlownByAnother(string packageId) =>
        Mission
            .Drones.Where(other => other != _drone)
            .SelectMany(other => other.Claims)
            .Any(claim => claim.Epoch == _entry.Epoch && claim.FlownPackageIds.Contains(packageId));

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
