using Rspd.V1;

namespace Rspd.Device;

/// <summary>Decides what the drone does next, from the journal alone, so that a restart changes nothing.</summary>
internal sealed class Pilot(Journal journal, ServerClock serverClock, IVehicle vehicle, Action<string> tell)
{
    private string? _waitingFor;

    /// <summary>Records at most one event, and returns how long it can wait unless a lease comes.</summary>
    /// <exception cref="IOException">The journal cannot be written, so nothing was done.</exception>
    public TimeSpan Step(bool mayDepart)
    {
        var state = journal.State;
        if (state.IsLost || state.Place is not { } place)
        {
            return TimeSpan.MaxValue;
        }

        if (place.Trip is { } trip)
        {
            return vehicle.Follow(place.Epoch, trip) is { } step ? Record(step, place.Epoch, trip.Revision) : vehicle.Patience;
        }

        if (!mayDepart || state.Lease is not { } lease || lease.Directive == Directive.Stop)
        {
            return TimeSpan.MaxValue;
        }

        if (lease.Directive != Directive.Fly)
        {
            return Wait(lease.Reason, TimeSpan.MaxValue);
        }

        if (NextTrip(lease, place, serverClock.Now) is not var (epoch, package))
        {
            return TimeSpan.MaxValue;
        }

        if (epoch.StartTime?.ToDateTimeOffset() - serverClock.Now is { Ticks: > 0 } untilStart)
        {
            return Wait($"epoch {epoch.Epoch} starts at {epoch.StartTime?.ToDateTimeOffset():u}", untilStart);
        }

        return Record(epoch.Epoch > place.Epoch ? new() { EpochStarted = new() } : new() { Departed = new() { PackageId = package.Id } }, epoch.Epoch, lease.Revision);
    }

    /// <summary>The first leased trip that has not been flown, fits the budget, and whose epoch is not over.</summary>
    private static (LeasedEpoch Epoch, Package Package)? NextTrip(Lease lease, Place place, DateTimeOffset now)
    {
        foreach (var epoch in lease.Epochs.Where(epoch => epoch.Epoch >= place.Epoch && !(now >= epoch.EndTime?.ToDateTimeOffset())))
        {
            var used = epoch.Epoch == place.Epoch ? place : new Place();
            var flown = used.FlownPackageIds.ToHashSet();
            var next = epoch.PackageIndexes.Select(index => lease.Packages[index]).FirstOrDefault(package =>
                !flown.Contains(package.Id)
                && !(lease.Budget is { HasDeliveryCount: true } && flown.Count >= lease.Budget.DeliveryCount)
                && !(lease.Budget is { HasFlightSeconds: true } && used.FlightSeconds + package.RoundTripSeconds > lease.Budget.FlightSeconds));
            if (next is not null)
            {
                return (epoch, next);
            }
        }

        return null;
    }

    private TimeSpan Record(Event entry, long epoch, long revision)
    {
        (entry.Epoch, entry.Revision, _waitingFor) = (epoch, revision, null);
        journal.Record(entry);
        tell(entry.Describe());
        return TimeSpan.Zero;
    }

    private TimeSpan Wait(string reason, TimeSpan patience)
    {
        if (reason != _waitingFor)
        {
            tell($"Waiting at the depot: {(_waitingFor = reason).Printable()}.");
        }

        return patience;
    }
}
