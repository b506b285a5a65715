using Rspd.V1;

namespace Rspd.Device.Storage;

/// <summary>The drone's knowledge is the journal's records applied in order, whether as they happen or after a restart.</summary>
public sealed partial class JournalState
{
    /// <summary>Whether the drone has nothing more to do: it is down for good, and the server has all its events.</summary>
    public bool IsFinished =>
        Pending.Count == 0 && (IsLost || (Lease?.Directive == Directive.Stop && Place?.Trip is null && Boarding is null));

    /// <summary>The lease, unless the vehicle may yet take off with a trip that is not in it.</summary>
    public Lease? OnlyLease =>
        Boarding is null
        || Lease?.Epochs.Any(leased =>
            leased.Epoch == Place?.Epoch && leased.PackageIndexes.Any(index => Lease.Packages[index].Id == Boarding.Package.Id)
        ) == true
            ? Lease
            : null;

    public static JournalState Replay(IEnumerable<JournalRecord> records)
    {
        var state = new JournalState { Contact = new() };
        foreach (var record in records)
        {
            state = record.Snapshot ?? state;
            state.Apply(record);
        }

        return state;
    }

    public void Apply(JournalRecord record)
    {
        JournalId = record.JournalId;
        Hear(record.Contact ?? Contact);
        if (record.Event is { } entry)
        {
            Add(entry);
        }
        else if (record.Boarding is { } trip)
        {
            Boarding = trip.Package is null ? null : trip;
        }
        else if (record.Lease is { } lease)
        {
            Lease = lease;

            // The server's place can be trusted only when it takes all of this journal into account.
            if (lease.Sequence >= LastSequence && (Place is null || lease.Place?.Epoch > Place.Epoch))
            {
                Place = lease.Place?.Clone() ?? new Place();
            }
        }
    }

    public void Hear(ServerContact contact)
    {
        Contact = contact;
        while (Pending.Count > 0 && Pending[0].Sequence <= contact.Acknowledged)
        {
            Pending.RemoveAt(0);
        }

        // The server knows events that this journal does not: it has lost its end, or is an old copy.
        if (contact.Acknowledged > LastSequence)
        {
            (LastSequence, Place, Lease, Boarding) = (contact.Acknowledged, null, null, null);
        }
    }

    private void Add(Event entry)
    {
        Pending.Add(entry);
        IsLost |= entry.Failed is not null;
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
                (Place.Trip, Boarding) = (Boarding.Clone(), null);
                break;
            case Event.KindOneofCase.Refused:
                Place?.FlownPackageIds.Add(entry.Refused.PackageId);
                break;
            case Event.KindOneofCase.Delivered when Place?.Trip is { } trip:
                trip.Delivered = true;
                break;
            default:
                Place?.Trip = null;
                NeedsCrew = entry.Returned is not { Detail: "" };
                break;
        }
    }
}
