using Google.Protobuf.WellKnownTypes;
using Rspd.Device.Flight;
using Rspd.Device.Network;
using Rspd.Device.Storage;
using Rspd.V1;

namespace Rspd.Device;

/// <summary>
/// One drone in one mission. The <see cref="ServerLink"/> brings leases and sends events, the <see cref="TripRunner"/> flies
/// the leases and records the events, and the <see cref="Journal"/> stands between the two. It has no thread and no timer of
/// its own. Whoever runs it calls <see cref="Step"/> again after the time returned, or as soon as a message arrives.
/// </summary>
internal sealed class Agent : IDisposable
{
    private static readonly TimeSpan DiskRetryInterval = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan AcknowledgementSaveInterval = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan ContactSaveInterval = TimeSpan.FromMinutes(1);

    private readonly AgentEnvironment _environment;
    private readonly Journal _journal;
    private readonly ServerClock _serverClock;
    private readonly ServerLink _link;
    private readonly TripRunner _tripRunner;
    private SavedContact? _savedContact;
    private string? _diskProblem;

    /// <exception cref="DeviceException">The journal cannot be used.</exception>
    public Agent(string missionId, string droneId, AgentEnvironment environment, int heartbeatSeconds = 1)
    {
        _environment = environment;
        _journal = new Journal(environment.Disk, missionId, droneId, environment.Random, environment.Log);
        _serverClock = new ServerClock(environment.Clock, State.Contact);
        _link = new ServerLink(_journal, _serverClock, environment, heartbeatSeconds);
        _tripRunner = new TripRunner(_journal, _serverClock, environment.Vehicle, environment.Log);
    }

    public JournalState State => _journal.State;

    /// <inheritdoc cref="Journal.SyncedEvents"/>
    public IEnumerable<Event> SyncedEvents => _journal.SyncedEvents;

    /// <summary>Does what is due. Returns how long it can wait, or null once the drone has nothing more to do.</summary>
    /// <exception cref="DeviceException">The server has refused this drone, which is now at the depot.</exception>
    public TimeSpan? Step()
    {
        var wait = TimeSpan.MaxValue;
        if (_savedContact is null)
        {
            // What a killed process left unsynced must be on the disk before the server hears of it.
            wait = TryWrite(SaveContact);
        }

        _environment.Vehicle.Listen();
        wait = Min(wait, _link.Step());
        wait = Min(wait, TryWrite(RecordLeaseOrFly));
        wait = Min(wait, _environment.Vehicle.PollDelay);
        if (_link.Refusal is { } refusal && !State.HasTrip)
        {
            throw refusal;
        }

        // A dispatcher may revive a mission, so a restarted drone asks before it trusts an order to stop.
        var mayStop = _link.HasTriedServer || State.IsLost;
        if (State.IsFinished && mayStop && _link.UnrecordedLease is null)
        {
            return null;
        }

        return wait < TimeSpan.Zero ? TimeSpan.Zero : wait;
    }

    public void Dispose() => _link.Dispose();

    private static TimeSpan Min(TimeSpan one, TimeSpan other) => one < other ? one : other;

    private TimeSpan RecordLeaseOrFly()
    {
        if (_link.UnrecordedLease is { } lease)
        {
            _journal.Record(lease);
            _link.UnrecordedLease = null;
            return TimeSpan.Zero;
        }

        var mayDepart = _link is { HasTriedServer: true, Refusal: null, IsMissionGone: false };
        var wait = _tripRunner.Step(mayDepart, isInContact: _link.IsUp);
        if (wait == TimeSpan.Zero)
        {
            return wait;
        }

        return Min(wait, SaveContact());
    }

    /// <summary>Losing this costs only a resend, so it is saved sparingly. Returns the time until the next save.</summary>
    private TimeSpan SaveContact()
    {
        if (_savedContact is { } saved)
        {
            var remaining = IntervalAfter(saved) - _environment.Clock.GetElapsedTime(saved.Timestamp);
            if (remaining > TimeSpan.Zero)
            {
                return remaining;
            }
        }

        _journal.RecordContact();
        _savedContact = new SavedContact(State.Contact.Acknowledged, _environment.Clock.GetTimestamp());
        return ContactSaveInterval;
    }

    private TimeSpan IntervalAfter(SavedContact saved)
    {
        if (saved.Acknowledged == State.Contact.Acknowledged)
        {
            return ContactSaveInterval;
        }

        return State.IsFinished ? TimeSpan.Zero : AcknowledgementSaveInterval;
    }

    /// <summary>Runs a step that may write the journal. Returns its wait or, if the disk fails, the time until a retry.</summary>
    private TimeSpan TryWrite(Func<TimeSpan> step)
    {
        try
        {
            State.Contact.ReachedTime = Timestamp.FromDateTimeOffset(_serverClock.Now);
            var wait = step();
            _diskProblem = null;
            return wait;
        }
        catch (IOException failure)
        {
            if (failure.Message != _diskProblem)
            {
                _diskProblem = failure.Message;
                _environment.Log($"Cannot write the journal, so the drone will not take off: {failure.Message}");
            }

            return DiskRetryInterval;
        }
    }

    /// <summary>The acknowledged sequence that was last saved, and the monotonic clock's timestamp then.</summary>
    private sealed record SavedContact(long Acknowledged, long Timestamp);
}
