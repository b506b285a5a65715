using Rspd.Messages;
using Rspd.V1;

namespace Rspd.Missions;

/// <summary>
/// What a drone's event does to a mission. Every new event is logged, whatever it says. The drone's place follows any
/// event that fits it, while the totals change only for work that was the drone's own.
/// </summary>
public static class DroneEvents
{
    private const int MaxTextLength = 1000;

    /// <summary>Applies an event of the drone's current journal, unless it has been applied before.</summary>
    /// <param name="draft">The mission.</param>
    /// <param name="drone">The sender, within the draft.</param>
    /// <param name="sent">The event as it arrived.</param>
    /// <param name="revisions">The revisions by number: at least the event's, if it exists, and the open trip's.</param>
    public static void Apply(Draft draft, Drone drone, Event sent, IReadOnlyDictionary<long, Revision> revisions)
    {
        var stored = drone.Stored();
        if (sent.Sequence <= stored)
        {
            return;
        }

        drone.JournalSequences[drone.JournalId] = sent.Sequence;
        var entry = Sanitized(sent, drone);
        var revision = revisions.GetValueOrDefault(entry.Revision) ?? revisions[revisions.Keys.Max()];
        Note(entry, sent.Sequence - 1 > stored, Flag.AfterGap);
        Note(entry, entry.Revision != 0 && entry.Revision != revision.Number, Flag.Malformed);
        var isEpochReal = entry.Epoch >= 1 && entry.Epoch <= revision.LastEpoch;
        var isCounted = entry.KindCase switch
        {
            Event.KindOneofCase.Failed => Fail(
                draft.Mission,
                drone,
                entry,
                Note(entry, !isEpochReal, Flag.Malformed) ? drone.Place.Epoch : entry.Epoch,
                revision
            ),
            _ when Note(entry, !isEpochReal || entry.KindCase == Event.KindOneofCase.None, Flag.Malformed) => false,
            _ when Note(entry, drone.Role == DroneRole.Lost, Flag.NotAssigned) => false,
            Event.KindOneofCase.EpochStarted => StartEpoch(drone, entry) && IsOwn(draft.Mission, drone, entry),
            Event.KindOneofCase.Departed or Event.KindOneofCase.Refused => TakeUp(draft, drone, entry, revision)
                && IsOwn(draft.Mission, drone, entry)
                && Claim(drone, entry),
            Event.KindOneofCase.Delivered => Deliver(draft.Mission, drone, entry, revisions),
            _ => Land(draft.Mission, drone, entry),
        };
        entry.Verdict = isCounted ? Verdict.Counted : Verdict.Ignored;
        draft.Log(entry);
    }

    /// <summary>A drone's telemetry, without anything that is out of range.</summary>
    public static Telemetry Sanitized(Telemetry sent) =>
        new Telemetry
        {
            Location = sent.Location is { LatitudeDeg: >= -90 and <= 90, LongitudeDeg: >= -180 and <= 180 } at
                ? new() { LatitudeDeg = at.LatitudeDeg, LongitudeDeg = at.LongitudeDeg }
                : null,
            Status = sent.Status.Clipped(200),
        }
            .With(Telemetry.HeightMFieldNumber, sent.HasHeightM ? sent.HeightM : null)
            .With(
                Telemetry.BatteryPercentFieldNumber,
                sent is { HasBatteryPercent: true, BatteryPercent: >= 0 and <= 100 } ? sent.BatteryPercent : null
            );

    /// <summary>
    /// Only what a drone may say, at a bounded size, so that it can neither pose as a dispatcher nor swell the log.
    /// </summary>
    private static Event Sanitized(Event sent, Drone drone)
    {
        var entry = new Event
        {
            DroneId = drone.Id,
            JournalId = drone.JournalId,
            Sequence = sent.Sequence,
            Epoch = sent.Epoch,
            Revision = sent.Revision,
        };
        if (sent.Trip() is { } trip)
        {
            Event
                .Descriptor.FindFieldByNumber((int)sent.KindCase)
                .Accessor.SetValue(
                    entry,
                    new TripEvent
                    {
                        PackageId = trip.PackageId.Clipped(MaxTextLength),
                        Detail = trip.Detail.Clipped(MaxTextLength),
                    }
                );
        }
        else if (sent.EpochStarted is not null)
        {
            entry.EpochStarted = new();
        }

        return entry;
    }

    private static bool StartEpoch(Drone drone, Event entry)
    {
        Note(entry, drone.Place.Trip is not null, Flag.OutOfOrder);
        if (Note(entry, entry.Epoch <= drone.Place.Epoch, Flag.OutOfOrder))
        {
            return false;
        }

        (drone.Place, drone.DueTime) = (new Place { Epoch = entry.Epoch }, null);
        return true;
    }

    /// <summary>A departure or a refusal: either way the package is done with for the epoch.</summary>
    private static bool TakeUp(Draft draft, Drone drone, Event entry, Revision revision)
    {
        if (revision.Find((entry.Departed ?? entry.Refused).PackageId, entry.Epoch) is not { } package)
        {
            return !Note(entry, true, Flag.UnknownPackage);
        }

        if (
            (Note(entry, entry.Epoch != drone.Place.Epoch, Flag.OutOfOrder) && !StartEpoch(drone, entry))
            || Note(entry, drone.Place.FlownPackageIds.Contains(package.Id), Flag.AlreadyFlown)
        )
        {
            return false;
        }

        Note(entry, drone.Place.Trip is not null, Flag.OutOfOrder);
        Note(entry, revision.Number < draft.Mission.Revision, Flag.OldPlan);
        drone.Place.FlownPackageIds.Add(package.Id);
        if (entry.Departed is not null)
        {
            drone.Place.FlightSeconds += package.RoundTripSeconds;
            drone.Place.Trip = new Trip
            {
                Package = package,
                Revision = revision.Number,
                Depot = revision.Instance.Depot,
            };
            drone.DueTime = Timetable.DueTime(package, draft.Now);
        }

        return true;
    }

    private static bool Deliver(Mission mission, Drone drone, Event entry, IReadOnlyDictionary<long, Revision> revisions)
    {
        if (TripOf(drone, entry) is not { } trip || Note(entry, trip.Delivered, Flag.OutOfOrder))
        {
            return false;
        }

        trip.Delivered = true;
        if (!IsOwn(mission, drone, entry))
        {
            return false;
        }

        mission.Reward += revisions[trip.Revision].Discounted(trip.Package.Reward, entry.Epoch);
        mission.DeliveryCount++;
        drone.DeliveryCount++;
        return true;
    }

    private static bool Land(Mission mission, Drone drone, Event entry)
    {
        if (TripOf(drone, entry) is not { } trip)
        {
            return false;
        }

        Note(entry, trip.Delivered != (entry.Returned is not null), Flag.OutOfOrder);
        (drone.Place.Trip, drone.DueTime) = (null, null);
        var isOwn = IsOwn(mission, drone, entry);
        mission.AbortCount += isOwn && !trip.Delivered ? 1 : 0;
        return isOwn;
    }

    /// <summary>A drone that says it is lost is lost, however little the rest of the event fits.</summary>
    private static bool Fail(Mission mission, Drone drone, Event entry, long epoch, Revision revision)
    {
        if (Note(entry, drone.Role == DroneRole.Lost || drone.FirstEpoch == 0, Flag.NotAssigned))
        {
            return false;
        }

        _ = TripOf(drone, entry);
        drone.Place.Trip = null;
        Roster.Lose(mission, drone, DroneRole.Lost, epoch, revision);
        return true;
    }

    /// <summary>The trip in progress, if the event is about it.</summary>
    private static Trip? TripOf(Drone drone, Event entry) =>
        Note(entry, entry.Epoch != drone.Place.Epoch || drone.Place.Trip?.Package.Id != entry.Trip()?.PackageId, Flag.OutOfOrder)
            ? null
            : drone.Place.Trip;

    /// <summary>
    /// Whether the epoch was the drone's to fly, and no other has flown the package in it. If so, the mission has reached it.
    /// </summary>
    private static bool IsOwn(Mission mission, Drone drone, Event entry)
    {
        var lastEpoch =
            drone.HasLastEpoch ? drone.LastEpoch
            : drone.IsLost() && mission.DroneCount > 1 ? drone.LossEpoch
            : long.MaxValue;
        var isTaken =
            entry.Trip() is { } trip
            && mission
                .Drones.Where(other => other != drone)
                .SelectMany(other => other.Claims)
                .Any(claim => claim.Epoch == entry.Epoch && claim.FlownPackageIds.Contains(trip.PackageId));
        if (
            Note(entry, drone.FirstEpoch == 0 || entry.Epoch < drone.FirstEpoch || entry.Epoch > lastEpoch, Flag.NotAssigned)
            || Note(entry, isTaken, Flag.AlreadyFlown)
        )
        {
            return false;
        }

        mission.Epoch = Math.Max(mission.Epoch, entry.Epoch);
        return true;
    }

    private static bool Claim(Drone drone, Event entry)
    {
        drone.ClaimOf(entry.Epoch).FlownPackageIds.Add(entry.Trip()?.PackageId);
        return true;
    }

    /// <summary>Flags the event if the condition holds, and returns the condition.</summary>
    private static bool Note(Event entry, bool condition, Flag flag)
    {
        if (condition && !entry.Flags.Contains(flag))
        {
            entry.Flags.Add(flag);
        }

        return condition;
    }
}
