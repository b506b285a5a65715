using Rspd.V1;

namespace Rspd.Missions.Stored;

/// <summary>What follows from a drone's fields.</summary>
public sealed partial class DroneRecord
{
    public bool IsLost => Role is DroneRole.Lost or DroneRole.ReportedLost;

    public bool IsInService => Role is DroneRole.Active or DroneRole.Spare;

    public bool HasCostAirframe => IsLost && !IsLossOutsideFleet;

    /// <summary>Whether it has ever been active.</summary>
    public bool HasHadSeat => FirstEpoch > 0;

    public bool IsReviewDue => Workload is null;

    /// <summary>Every event of its current journal up to this one is stored, or will never come.</summary>
    public long SettledSequence => Math.Max(StoredSequence, Recovery.WrittenOffSequence);

    /// <summary>Whether all that it had to tell when it connected is settled.</summary>
    public bool IsCaughtUp => SettledSequence >= BacklogSequence;

    public bool IsPlaceKnown => Recovery.LostEventCount == 0;

    /// <summary>Whether it is in the air, or has not confirmed a lease without trips since its last with some.</summary>
    public bool MayBeFlying => Place.Trip is not null || (TripsLeaseNumber > 0 && TripsLeaseNumber >= ConfirmedLeaseNumber);

    /// <summary>Whether it has been heard within the time in which a live drone would be, even if its stream has just dropped.</summary>
    public bool WasHeardLately(DateTimeOffset now) =>
        now - LastContactTime.ToDateTimeOffset() < Timetable.MaxSilence(HeartbeatSeconds) + Timetable.ContactInterval;

    /// <summary>A server that dies cannot mark its streams closed, so stored contact expires.</summary>
    public bool IsInContact(DateTimeOffset now) => IsConnected && WasHeardLately(now);

    /// <summary>Whether the server knows where it is now: at the depot, with nothing untold.</summary>
    public bool IsSeenAtDepot(DateTimeOffset now) => IsInContact(now) && IsCaughtUp && Place.Trip is null;

    /// <summary>Whether it may have been leased trips of that epoch that the ledger does not show.</summary>
    internal bool MayHoldUnrecorded(long epoch) => epoch <= Recovery.UnrecordedUntilEpoch;

    internal void SwitchJournal(string journalId)
    {
        if (StoredSequence > 0)
        {
            EarlierJournals.Add(new JournalMark { JournalId = JournalId, Sequence = StoredSequence });
        }

        JournalId = journalId;
        StoredSequence = 0;
        if (EarlierJournals.FirstOrDefault(mark => mark.JournalId == journalId) is { } known)
        {
            StoredSequence = known.Sequence;
            EarlierJournals.Remove(known);
        }
    }

    internal void ReviewLease()
    {
        Workload = null;
        ReviewNumber++;
    }

    /// <summary>Has its lease reviewed too, but lets an offer that is on its way be granted first. So no stream of orders starves it.</summary>
    internal void ReviewOrders()
    {
        Workload = null;
        OrderReviewNumber++;
    }
}
