using Rspd.Device.Network;
using Rspd.Device.Storage;
using Rspd.Messages;
using Rspd.V1;

namespace Rspd.Device.Flight;

/// <summary>Decides what the drone does next, from the journal alone, so that a restart changes nothing.</summary>
internal sealed class Pilot(Journal journal, ServerClock serverClock, IVehicle vehicle, Action<string> tell)
{
    private string? _waitingFor;

    /// <summary>Records at most one event, and returns how long it can wait unless a lease comes.</summary>
    /// <exception cref="IOException">The journal cannot be written, so nothing was done.</exception>
    public TimeSpan Step(bool mayDepart, bool isInContact = false)
    {
        var state = journal.State;
        if (state.IsLost || state.Place is not { } place)
        {
            return TimeSpan.MaxValue;
        }

        if (place.Trip is { } trip)
        {
            return vehicle.Follow(place.Epoch, trip) is { } step ? Record(step, place.Epoch, trip.Revision) : TimeSpan.MaxValue;
        }

        var lease = mayDepart ? state.Lease : null;
        var next = lease?.Directive == Directive.Fly ? NextTrip(lease, place, serverClock.Now) : null;
        var untilStart = next?.Epoch.StartTime?.ToDateTimeOffset() - serverClock.Now ?? TimeSpan.Zero;
        if (state.Boarding is { } boarding)
        {
            return Launch(boarding, place.Epoch, isWanted: next?.Epoch.Epoch == place.Epoch && boarding.Equals(next?.Trip));
        }

        if (next is not var (epoch, nextTrip))
        {
            return lease is null || lease.Directive is Directive.Fly or Directive.Stop
                ? TimeSpan.MaxValue
                : Wait(lease.Reason, TimeSpan.MaxValue);
        }

        if (isInContact && lease?.OpenEpoch > 0 && epoch.Epoch > Math.Max(lease.OpenEpoch, place.Epoch))
        {
            return TimeSpan.MaxValue;
        }

        if (untilStart > TimeSpan.Zero)
        {
            return Wait($"epoch {epoch.Epoch} starts at {epoch.StartTime?.ToDateTimeOffset():u}", untilStart);
        }

        return epoch.Epoch > place.Epoch
            ? Record(new() { EpochStarted = new() }, epoch.Epoch, nextTrip.Revision)
            : Board(nextTrip, place.Epoch);
    }

    /// <summary>The first leased trip that has not been flown, fits the budget, and whose epoch is not over.</summary>
    private static (LeasedEpoch Epoch, Trip Trip)? NextTrip(Lease lease, Place place, DateTimeOffset now)
    {
        foreach (
            var epoch in lease.Epochs.Where(epoch => epoch.Epoch >= place.Epoch && !(now >= epoch.EndTime?.ToDateTimeOffset()))
        )
        {
            var used = epoch.Epoch == place.Epoch ? place : new Place();
            var flown = used.FlownPackageIds.ToHashSet();
            var next = epoch
                .PackageIndexes.Select(index => lease.Packages[index])
                .FirstOrDefault(package =>
                    !flown.Contains(package.Id)
                    && !(lease.Budget is { HasDeliveryCount: true } && flown.Count >= lease.Budget.DeliveryCount)
                    && !(
                        lease.Budget is { HasFlightSeconds: true }
                        && used.FlightSeconds + package.RoundTripSeconds > lease.Budget.FlightSeconds
                    )
                );
            if (next is not null)
            {
                return (
                    epoch,
                    new Trip
                    {
                        Package = next,
                        Revision = lease.Revision,
                        Depot = lease.Depot,
                    }
                );
            }
        }

        return null;
    }

    /// <summary>The journal hears of a trip before the vehicle does, so a drone that cannot write cannot take off.</summary>
    private TimeSpan Board(Trip trip, long epoch)
    {
        switch (vehicle.Inspect(trip))
        {
            case { IsRefusal: true } refusal:
                return Record(
                    new()
                    {
                        Refused = new() { PackageId = trip.Package.Id, Detail = refusal.Reason },
                    },
                    epoch,
                    trip.Revision
                );
            case { } obstacle:
                return Wait(obstacle.Reason, TimeSpan.MaxValue);
            default:
                journal.RecordBoarding(trip);
                return TimeSpan.Zero;
        }
    }

    private TimeSpan Launch(Trip trip, long epoch, bool isWanted)
    {
        switch (vehicle.Launch(trip, isWanted, journal.State.NeedsCrew))
        {
            case Launching.Departed:
                return Record(new() { Departed = new() { PackageId = trip.Package.Id } }, epoch, trip.Revision);
            case Launching.Withdrawn:
                journal.RecordBoarding(null);
                return TimeSpan.Zero;
            default:
                return Wait(vehicle.Telemetry.Status, TimeSpan.MaxValue);
        }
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
        if (reason != _waitingFor && reason.Length > 0)
        {
            tell($"Waiting at the depot: {(_waitingFor = reason).Printable()}.");
        }

        return patience;
    }
}
