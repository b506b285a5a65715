using Rspd.Api;
using Rspd.Messages;
using Rspd.V1;

namespace Rspd.Missions.Stored;

/// <summary>
/// Turns a mission of database format 1, which stored the contract's own message, into a record and a ledger. The log says
/// who flew what. Leases were kept only for epochs that were not closed, so each drone's is taken as unrecorded.
/// </summary>
public sealed class Format1
{
    /// <summary>Converts the mission's state. Pass its log to <see cref="Replay"/> afterwards.</summary>
    /// <param name="mission">As it was stored.</param>
    /// <param name="instances">The instances in force and of every trip in progress, by revision.</param>
    public Format1(Mission mission, IReadOnlyDictionary<long, Instance> instances)
    {
        var instance = instances[mission.Revision];
        Record = new MissionRecord
        {
            Id = mission.Id,
            Uid = mission.Uid,
            Version = mission.Version,
            CreateTime = mission.CreateTime,
            Schedule = mission.Schedule,
            Terms = Revision.TermsOf(mission.Revision, instance, instance.ToModel()),
            State = mission.State,
            Held = mission.Held,
            Epoch = mission.Epoch,
            ClosedEpoch = mission.ClosedEpoch,
            Reward = mission.Reward,
            ExpectedReward = mission.HasExpectedReward ? mission.ExpectedReward : double.PositiveInfinity,
            DeliveryCount = mission.DeliveryCount,
            AbortCount = mission.AbortCount,
            EventCount = mission.EventCount,
            FlaggedEventCount = mission.FlaggedEventCount,
            CreateRequestId = mission.RequestIds.FirstOrDefault() ?? "",
            RequestIds = { mission.RequestIds.Skip(1) },
            Drones = { mission.Drones.Select(drone => RecordOf(mission, drone, instances)) },
        };
        if (mission.Revision == 1)
        {
            Record.PlannedReward = Record.ExpectedReward;
        }

        AssignSeats(mission);
        foreach (var drone in mission.Drones)
        {
            AddClaims(drone);
        }
    }

    public MissionRecord Record { get; }

    public Dictionary<LedgerKey, LedgerEntry> Ledger { get; } = [];

    /// <summary>The revisions whose instances the constructor needs.</summary>
    public static IEnumerable<long> RevisionsNeeded(Mission mission) =>
        mission.Drones.Select(drone => drone.Place.Trip?.Revision ?? mission.Revision).Append(mission.Revision).Distinct();

    /// <summary>Enters one event of the log in the ledger.</summary>
    public void Replay(Event entry)
    {
        if (LedgerKey.Of(entry) is not { } key || entry.Flags.Contains(Flag.UnknownPackage))
        {
            return;
        }

        switch (entry)
        {
            case { Departed: not null } when !entry.Flags.Contains(Flag.Malformed) || entry.Verdict == Verdict.Counted:
                EntryOf(key).DepartedDroneIds.Add(entry.DroneId);
                break;
            case { Refused: not null, Verdict: Verdict.Counted }:
                EntryOf(key).DeclinedDroneIds.Add(entry.DroneId);
                PlaceThatHas(entry, key)?.RefusedPackageIds.Add(key.PackageId);
                break;
            case { Verdict: Verdict.Counted } and ({ Aborted: not null } or { Failed: not null }):
                if (EntryOf(key).CountedDroneId != entry.DroneId)
                {
                    PlaceThatHas(entry, key)?.UndeliveredPackageIds.Add(key.PackageId);
                }

                break;
            case { Delivered: not null, Verdict: Verdict.Counted }:
                EntryOf(key).CountedDroneId = entry.DroneId;
                break;
        }
    }

    /// <summary>Enters the hazard of a departure, which a cap that is set later covers too.</summary>
    /// <param name="departure">An event of the log that is a departure, and counted.</param>
    /// <param name="catalog">The instance that it names.</param>
    public void NoteHazard(Event departure, Catalog catalog)
    {
        if (LedgerKey.Of(departure) is { } key && catalog.Find(key) is { } trip)
        {
            Record.HazardFlown += trip.Hazard;
            PlaceThatHas(departure, key)?.Hazard += trip.Hazard;
        }
    }

    private static DroneRecord RecordOf(Mission mission, Drone drone, IReadOnlyDictionary<long, Instance> instances)
    {
        var record = new DroneRecord
        {
            Id = drone.Id,
            Role = drone.Role,
            FirstEpoch = drone.FirstEpoch,
            LastEpoch = drone.HasLastEpoch ? drone.LastEpoch : drone.LossEpoch,
            LossEpoch = drone.LossEpoch,
            LossCharge = drone.LossCharge,
            LossRevision = mission.Revision,
            DeliveryCount = drone.DeliveryCount,
            Place = PlaceOf(drone, instances),
            IsConnected = drone.Contact == Contact.InContact,
            LastContactTime = drone.LastContactTime,
            Telemetry = drone.Telemetry,
            HeartbeatSeconds = drone.HeartbeatSeconds,
            StreamCount = drone.StreamCount,
            JournalId = drone.JournalId,
            StoredSequence = drone.JournalSequences.GetValueOrDefault(drone.JournalId),
            EarlierJournals =
            {
                drone
                    .JournalSequences.Where(journal => journal.Key != drone.JournalId)
                    .Select(journal => new JournalMark { JournalId = journal.Key, Sequence = journal.Value }),
            },
            BacklogSequence = drone.BacklogSequence,
            LeaseNumber = drone.LeaseNumber,
            ConfirmedLeaseNumber = drone.ConfirmedLeaseNumber,
            Recovery = new Recovery(),
        };
        if (drone.FirstEpoch > 0)
        {
            // A mission that ended had heard from every active drone, unless it was cancelled.
            var isKnownDown = drone.Role == DroneRole.Active && mission.State == MissionState.Completed;
            record.TripsLeaseNumber = isKnownDown ? 0 : drone.LeaseNumber;
            record.FirstLeasedEpoch = 1;
            record.LastLeasedEpoch = drone
                .Claims.Select(claim => claim.Epoch)
                .Append(mission.ClosedEpoch)
                .Append(drone.Place.Epoch)
                .Max();
            record.Recovery.UnrecordedUntilEpoch = record.LastLeasedEpoch;
        }

        return record;
    }

    private static Whereabouts PlaceOf(Drone drone, IReadOnlyDictionary<long, Instance> instances)
    {
        var place = new Whereabouts
        {
            Epoch = drone.Place.Epoch,
            FlownPackageIds = { drone.Place.FlownPackageIds.TakeLast(FlightEvents.MaxFlownIdsKept) },
            FlownCount = drone.Place.FlownPackageIds.Count,
            FlightSeconds = drone.Place.FlightSeconds,
        };
        if (drone.Place.Trip is { } trip)
        {
            place.Trip = new OpenTrip
            {
                Terms = new Catalog(trip.Revision, instances[trip.Revision]).TermsOf(trip.Package, place.Epoch),
                IsDelivered = trip.Delivered,
                DueTime = drone.DueTime ?? drone.LastContactTime,
            };
        }

        return place;
    }

    /// <summary>Format 1 seated drones by the epoch in which they became active. One that had been replaced had no seat.</summary>
    private void AssignSeats(Mission mission)
    {
        var seated = mission
            .Drones.Where(drone => drone.FirstEpoch > 0 && !drone.HasLastEpoch)
            .OrderBy(drone => drone.FirstEpoch);
        foreach (var (seat, drone) in seated.Index())
        {
            Record.FindDrone(drone.Id)?.Seat = seat;
        }
    }

    private void AddClaims(Drone drone)
    {
        foreach (var claim in drone.Claims)
        {
            foreach (var packageId in claim.LeasedPackageIds)
            {
                var holding = new Holding { DroneId = drone.Id, LeaseNumber = drone.LeaseNumber };
                EntryOf(new LedgerKey(claim.Epoch, packageId)).Holdings.Add(holding);
            }
        }
    }

    /// <summary>The place of the event's drone, if that still lists the trip.</summary>
    private Whereabouts? PlaceThatHas(Event entry, LedgerKey key)
    {
        var place = Record.FindDrone(entry.DroneId)?.Place;
        return place?.Epoch == key.Epoch && place.FlownPackageIds.Contains(key.PackageId) ? place : null;
    }

    private LedgerEntry EntryOf(LedgerKey key)
    {
        Ledger.TryAdd(key, new LedgerEntry());
        return Ledger[key];
    }
}
