using Rspd.V1;

namespace Rspd.Device.Storage;

/// <summary>The drone's knowledge is the journal's records applied in order, whether as they happen or after a restart.</summary>
public sealed partial class JournalState
{
    public const string AdviceOnWorkOfOthers =
        "Run that mission until they are sent, or use another --state. If that mission is deleted, remove the folder's journal. "
        + "Either of those forgets the aircraft's use of its battery, and the routes that breached its fence.";

    /// <summary>Whether a trip is in progress, or the vehicle may take off with one.</summary>
    internal bool HasTrip => Place?.Trip is not null || Boarding is not null;

    /// <summary>Whether the drone has nothing more to do: it is down for good, and the server has all its events.</summary>
    internal bool IsFinished => Pending.Count == 0 && (IsLost || IsStopped);

    /// <summary>The lease, unless the vehicle may yet take off with a trip that is not in it.</summary>
    internal Lease? ConfirmableLease => Boarding is null || IsLeasedInThisEpoch(Boarding.Package) ? Lease : null;

    private bool IsStopped => Lease is { Directive: Directive.Stop } && !HasTrip;

    public static JournalState Replay(IEnumerable<JournalRecord> records)
    {
        var state = new JournalState { Contact = new() };
        foreach (var record in records)
        {
            if (record.Snapshot is { } snapshot)
            {
                state = snapshot;
            }

            state.Apply(record);
        }

        return state;
    }

    /// <summary>What keeps the journal from passing to a mission and a drone, in words. Null if nothing does.</summary>
    public string? FindWorkOfOthers(string missionId, string droneId) =>
        HasOtherOwner(missionId, droneId) && (Pending.Count > 0 || Place?.Trip is not null)
            ? $"unsent events or an unfinished trip of drone \"{DroneId}\" in mission \"{MissionId}\""
            : null;

    internal bool HasOtherOwner(string missionId, string droneId) =>
        MissionId.Length > 0 && (MissionId != missionId || DroneId != droneId);

    internal void Apply(JournalRecord record)
    {
        JournalId = record.JournalId;
        UpdateContact(record.Contact ?? Contact);
        if (record.Event is { } entry)
        {
            ApplyEvent(entry);
        }
        else if (record.Boarding is { } trip)
        {
            Boarding = trip.Package is null ? null : trip;
        }
        else if (record.Lease is { } lease)
        {
            ApplyLease(lease);
        }
        else if (record.Logbook is { } logbook)
        {
            Logbook = logbook;
        }
    }

    /// <summary>Takes in what the server has said, and drops the events that it has acknowledged.</summary>
    internal void UpdateContact(ServerContact contact)
    {
        Contact = contact;
        while (Pending.Count > 0 && Pending[0].Sequence <= contact.Acknowledged)
        {
            Pending.RemoveAt(0);
        }

        // The server knows events that this journal does not: it has lost its end, or is an old copy.
        if (contact.Acknowledged > LastSequence)
        {
            LastSequence = contact.Acknowledged;
            ForgetPlaceAndLease();
        }
    }

    /// <summary>Keeps the drone at the depot until a new lease says where it stands.</summary>
    internal void ForgetPlaceAndLease()
    {
        Place = null;
        Lease = null;
        Boarding = null;
    }

    private bool IsLeasedInThisEpoch(Package package)
    {
        if (Lease is null || Place is null)
        {
            return false;
        }

        return Lease.Epochs.Any(leased =>
            leased.Epoch == Place.Epoch && leased.PackageIndexes.Any(index => Lease.Packages[index].Id == package.Id)
        );
    }

    private void ApplyLease(Lease lease)
    {
        Lease = lease;

        // The server's place can be trusted only when it takes all of this journal into account.
        var isUpToDate = lease.Sequence >= LastSequence;
        var isAhead = Place is null || (lease.Place is not null && lease.Place.Epoch > Place.Epoch);
        if (isUpToDate && isAhead)
        {
            Place = lease.Place?.Clone() ?? new Place();
        }
    }

    private void ApplyEvent(Event entry)
    {
        Pending.Add(entry);
        IsLost |= entry.Failed is not null;

        // The events that follow a snapshot in the file are already counted in it.
        if (entry.Sequence <= LastSequence)
        {
            return;
        }

        LastSequence = entry.Sequence;
        switch (entry.KindCase)
        {
            case Event.KindOneofCase.EpochStarted:
                Place = new Place { Epoch = entry.Epoch };
                break;
            case Event.KindOneofCase.Departed when Place is not null && Boarding is not null:
                Place.FlownPackageIds.Add(Boarding.Package.Id);
                Place.FlightSeconds += Boarding.Package.RoundTripSeconds;
                Place.Trip = Boarding.Clone();
                Boarding = null;
                break;
            case Event.KindOneofCase.Refused:
                Place?.FlownPackageIds.Add(entry.Refused.PackageId);
                break;
            case Event.KindOneofCase.Delivered when Place?.Trip is { } trip:
                trip.Delivered = true;
                break;
            case Event.KindOneofCase.LandedAway:
                Place?.Trip?.LandedAway = entry.LandedAway.Detail;
                break;
            default:
                Place?.Trip = null;
                var isPlainReturn = entry.Returned is { Detail: "" };
                NeedsCrew = !isPlainReturn;
                break;
        }
    }
}
