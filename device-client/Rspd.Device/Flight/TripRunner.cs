using Rspd.Device.Network;
using Rspd.Device.Storage;
using Rspd.Messages;
using Rspd.V1;

namespace Rspd.Device.Flight;

/// <summary>
/// Takes the vehicle through the leased trips, and records their events. It decides from the journal alone, so that a restart
/// changes nothing. A trip is first boarding (recorded, and being given to the vehicle), and then in progress.
/// </summary>
internal sealed class TripRunner(Journal journal, ServerClock serverClock, IVehicle vehicle, Action<string> log)
{
    // A trip may take half as long again as planned before it is overdue, so it needs that long before a curfew.
    private const double LateFactor = 1.5;

    // No time of its own: only a message from the server or the vehicle can change anything.
    private static readonly TimeSpan Indefinitely = TimeSpan.MaxValue;

    private readonly HashSet<string> _logged = [];
    private string? _waitReason;
    private bool _hasOpenedLogbook;

    /// <summary>Records at most one event, and returns how long it can wait unless a lease comes.</summary>
    /// <exception cref="IOException">The journal cannot be written, so nothing was done.</exception>
    public TimeSpan Step(bool mayDepart, bool isInContact = false)
    {
        var state = journal.State;
        KeepLogbook();
        if (state.IsLost || state.Place is not { } place)
        {
            return Indefinitely;
        }

        if (place.Trip is { } trip)
        {
            return Follow(trip, place.Epoch);
        }

        var lease = mayDepart ? state.Lease : null;
        var next = lease is { Directive: Directive.Fly } ? LeasedTrip.FindNext(lease, place, serverClock.Now, KeepsCurfew) : null;
        if (state.Boarding is { } boarding)
        {
            var isWanted = next is not null && next.Epoch.Epoch == place.Epoch && boarding.Equals(next.Trip);
            return Launch(boarding, place.Epoch, isWanted);
        }

        if (lease is null)
        {
            return Indefinitely;
        }

        if (next is null)
        {
            if (lease.Directive is not (Directive.Fly or Directive.Stop))
            {
                LogWait(lease.Reason);
            }

            return Indefinitely;
        }

        var isBeyondOpenEpoch = lease.OpenEpoch > 0 && next.Epoch.Epoch > Math.Max(lease.OpenEpoch, place.Epoch);
        if (isInContact && isBeyondOpenEpoch)
        {
            return Indefinitely;
        }

        return Begin(next, place);
    }

    private void KeepLogbook()
    {
        var kept = journal.State.Logbook ?? new Logbook();
        if (!_hasOpenedLogbook)
        {
            _hasOpenedLogbook = true;
            vehicle.Logbook = kept.Clone();
        }
        else if (!vehicle.Logbook.Equals(kept))
        {
            journal.Record(vehicle.Logbook);
        }
    }

    /// <summary>Logs each trip that is skipped, once.</summary>
    private bool KeepsCurfew(Package package, Curfew curfew)
    {
        var time = curfew.Time?.ToDateTimeOffset() ?? DateTimeOffset.MinValue;
        if (LateFactor * vehicle.DurationOf(package) <= time - serverClock.Now)
        {
            return true;
        }

        LogOnce($"Skipping {package.Id}: it may not be back by {time:u}, when {curfew.Cause} begins on its route.");
        return false;
    }

    /// <summary>Waits for the trip's epoch, starts that epoch, or boards the trip: whichever is still to do.</summary>
    private TimeSpan Begin(LeasedTrip next, Place place)
    {
        var epoch = next.Epoch.Epoch;
        if (next.Epoch.StartTime?.ToDateTimeOffset() is { } start)
        {
            var untilStart = start - serverClock.Now;
            if (untilStart > TimeSpan.Zero)
            {
                LogWait($"epoch {epoch} starts at {start:u}");
                return untilStart;
            }
        }

        if (epoch > place.Epoch)
        {
            Record(new Event { EpochStarted = new() }, epoch, next.Trip.Revision);
            return TimeSpan.Zero;
        }

        return Board(next.Trip, place.Epoch);
    }

    /// <summary>The journal holds a trip before the vehicle does, so a drone that cannot write cannot take off.</summary>
    private TimeSpan Board(Trip trip, long epoch)
    {
        var failure = vehicle.CheckPreflight(trip);
        if (failure is null)
        {
            KeepLogbook();
            journal.RecordBoarding(trip);
            return TimeSpan.Zero;
        }

        if (failure.IsRefusal)
        {
            var refused = new TripEvent { PackageId = trip.Package.Id, Detail = failure.Reason };
            Record(new Event { Refused = refused }, epoch, trip.Revision);
            return TimeSpan.Zero;
        }

        LogWait(failure.Reason);
        return Indefinitely;
    }

    private TimeSpan Launch(Trip trip, long epoch, bool isWanted)
    {
        switch (vehicle.Launch(trip, isWanted, journal.State.NeedsCrew))
        {
            case LaunchState.Departed:
                Record(new Event { Departed = new() { PackageId = trip.Package.Id } }, epoch, trip.Revision);
                return TimeSpan.Zero;
            case LaunchState.Withdrawn:
                journal.RecordBoarding(null);
                return TimeSpan.Zero;
            default:
                LogWait(vehicle.Telemetry.Status);
                return Indefinitely;
        }
    }

    private TimeSpan Follow(Trip trip, long epoch)
    {
        if (vehicle.Follow(epoch, trip) is not { } entry)
        {
            return Indefinitely;
        }

        if (entry.LandedAway is { } landing && !journal.State.Contact.TakesLandedAway)
        {
            // To an older server the trip just stays open, and the vehicle's status says why.
            LogOnce($"Landed away with {landing.PackageId}: {landing.Detail}.");
            return Indefinitely;
        }

        KeepLogbook();
        Record(entry, epoch, trip.Revision);
        return TimeSpan.Zero;
    }

    private void LogOnce(string line)
    {
        if (_logged.Add(line))
        {
            log(line.Printable());
        }
    }

    private void Record(Event entry, long epoch, long revision)
    {
        entry.Epoch = epoch;
        entry.Revision = revision;
        _waitReason = null;
        journal.Record(entry);
        log(entry.Describe());
    }

    private void LogWait(string reason)
    {
        if (reason != _waitReason && reason.Length > 0)
        {
            _waitReason = reason;
            log($"Waiting at the depot: {reason.Printable()}.");
        }
    }
}
