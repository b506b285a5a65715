using Google.Protobuf.WellKnownTypes;
using Rspd.Device.Flight;
using Rspd.Device.Network;
using Rspd.Device.Storage;

namespace Rspd.Device;

/// <summary>
/// One drone in one mission: its journal, its link and its pilot. It has no thread and no timer of its own. Whoever runs
/// it calls <see cref="Step"/> again after the time returned, or as soon as a connection has news.
/// </summary>
internal sealed class Agent : IDisposable
{
    private static readonly TimeSpan DiskRetry = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan AcknowledgementSaveInterval = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan ContactSaveInterval = TimeSpan.FromMinutes(1);

    private readonly Surroundings _world;
    private readonly Journal _journal;
    private readonly ServerClock _serverClock;
    private readonly Link _link;
    private readonly Pilot _pilot;
    private (long Acknowledged, long Timestamp)? _saved;
    private string? _diskProblem;

    /// <exception cref="DeviceException">The journal cannot be used.</exception>
    public Agent(string missionId, string droneId, Surroundings world, int heartbeatSeconds = 1)
    {
        _world = world;
        _journal = new Journal(world.Disk, missionId, droneId, world.Random, world.Tell);
        _serverClock = new ServerClock(world.Clock, State.Contact);
        _link = new Link(State, _serverClock, world, heartbeatSeconds);
        _pilot = new Pilot(_journal, _serverClock, world.Vehicle, world.Tell);
    }

    public JournalState State => _journal.State;

    /// <summary>Does what is due. Returns how long it can wait, or null once the drone has nothing more to do.</summary>
    /// <exception cref="DeviceException">The server has refused this drone, which is now at the depot.</exception>
    public TimeSpan? Step()
    {
        // What a killed process left unsynced must be on the disk before the server hears of it.
        var wait = _saved is null ? TryWrite(SaveContact) : TimeSpan.MaxValue;
        _world.Vehicle.Listen();
        wait = Min(wait, _link.Step());
        wait = Min(wait, Min(TryWrite(Fly), _world.Vehicle.Patience));
        if (_link.Refusal is { } refusal && State.Place?.Trip is null && State.Boarding is null)
        {
            throw refusal;
        }

        // A dispatcher may revive a mission, so a restarted drone asks before it trusts an order to stop.
        return State.IsFinished && (_link.HasTried || State.IsLost) && _link.Offered is null ? null
            : wait < TimeSpan.Zero ? TimeSpan.Zero
            : wait;
    }

    public void Dispose() => _link.Dispose();

    private static TimeSpan Min(TimeSpan one, TimeSpan other) => one < other ? one : other;

    private TimeSpan Fly()
    {
        if (_link.Offered is { } lease)
        {
            _journal.Record(lease);
            _link.Offered = null;
            return TimeSpan.Zero;
        }

        var wait = _pilot.Step(mayDepart: _link.HasTried && _link.Refusal is null, isInContact: _link.IsUp);
        return wait == TimeSpan.Zero ? wait : Min(wait, SaveContact());
    }

    /// <summary>Losing this costs only a resend, so it is saved sparingly.</summary>
    private TimeSpan SaveContact()
    {
        var interval =
            _saved?.Acknowledged == State.Contact.Acknowledged ? ContactSaveInterval
            : State.IsFinished ? TimeSpan.Zero
            : AcknowledgementSaveInterval;
        if (_saved is var (_, savedAt) && interval - _world.Clock.GetElapsedTime(savedAt) is { Ticks: > 0 } remaining)
        {
            return remaining;
        }

        _journal.RecordContact();
        _saved = (State.Contact.Acknowledged, _world.Clock.GetTimestamp());
        return ContactSaveInterval;
    }

    private TimeSpan TryWrite(Func<TimeSpan> action)
    {
        try
        {
            State.Contact.ReachedTime = Timestamp.FromDateTimeOffset(_serverClock.Now);
            var wait = action();
            _diskProblem = null;
            return wait;
        }
        catch (IOException failure)
        {
            if (failure.Message != _diskProblem)
            {
                _world.Tell($"Cannot write the journal, so the drone will not take off: {_diskProblem = failure.Message}");
            }

            return DiskRetry;
        }
    }
}
