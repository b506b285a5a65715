using Google.Protobuf.WellKnownTypes;
using Grpc.Core;
using Rspd.Api;
using Rspd.Missions;
using Rspd.V1;

namespace Rspd.Server.Missions;

/// <summary>
/// The server's side of one drone's stream, without the stream: messages go in and answers come out. Its methods are
/// called one at a time. It keeps nothing that matters, so the drone may reconnect to any server at any moment.
/// </summary>
internal sealed class DroneSession
{
    private const int MaxHeartbeatSeconds = 60;

    // Timers may fire a moment early, which would make a step that finds nothing due.
    private static readonly TimeSpan TimerSlack = TimeSpan.FromMilliseconds(1);

    private readonly MissionCoordinator _coordinator;
    private readonly Hello _hello;
    private readonly long _streamNumber;
    private Mission _mission;
    private Lease? _lease;
    private Telemetry? _telemetry;
    private Heartbeat _confirmation = new();
    private LeaseInputs? _reviewed;
    private long _heardAt;
    private long _answeredAt;
    private long _storedAt;

    private DroneSession(MissionCoordinator coordinator, Hello hello, Mission mission)
    {
        _coordinator = coordinator;
        _hello = hello;
        _mission = mission;
        _streamNumber = Drone.StreamCount;
        _telemetry = Drone.Telemetry;
        _heardAt = Clock.GetTimestamp();
        _answeredAt = _heardAt;
        _storedAt = _heardAt;
    }

    public ConnectResponse Welcome =>
        new()
        {
            Welcome = new() { MissionUid = _mission.Uid, Sequence = Drone.StoredSequence() },
        };

    /// <summary>The longest that the caller may wait before the next step.</summary>
    public TimeSpan TimeToNextStep
    {
        get
        {
            var toHeartbeat = HeartbeatInterval - Clock.GetElapsedTime(_answeredAt);
            return TimeSpan.FromTicks(Math.Max(0, toHeartbeat.Ticks)) + TimerSlack;
        }
    }

    private TimeSpan HeartbeatInterval => TimeSpan.FromSeconds(Drone.HeartbeatSeconds);

    private TimeProvider Clock => _coordinator.Clock;

    private Drone Drone => DroneIn(_mission);

    /// <summary>Registers the stream as the drone's only one.</summary>
    public static async Task<DroneSession> OpenAsync(MissionCoordinator coordinator, Hello hello)
    {
        new RequestCheck()
            .Name("hello.mission_id", hello.MissionId)
            .Name("hello.drone_id", hello.DroneId)
            .Name("hello.journal_id", hello.JournalId)
            .Range("hello.last_sequence", hello.LastSequence, 0)
            .Range("hello.heartbeat_seconds", hello.HeartbeatSeconds, 0, MaxHeartbeatSeconds)
            .Done();
        var opened = await coordinator.CommitAsync(hello.MissionId, draft => Roster.Connect(draft, hello));
        return new DroneSession(coordinator, hello, opened.Mission);
    }

    /// <summary>Takes in what has arrived, which may be nothing, and returns what to send.</summary>
    /// <param name="received">The drone's messages since the last step.</param>
    /// <param name="newestVersion">The newest version of the mission that has been announced.</param>
    /// <param name="cancellation">Ends the reads. A commit that has been queued goes ahead.</param>
    public async Task<List<ConnectResponse>> StepAsync(
        IReadOnlyList<ConnectRequest> received,
        long newestVersion,
        CancellationToken cancellation
    )
    {
        var events = Receive(received);
        if (newestVersion > _mission.Version)
        {
            _mission = await _coordinator.GetAsync(_hello.MissionId, cancellation);
            if (Roster.RefuseIfReplaced(_mission, _hello, _streamNumber) is { } replaced)
            {
                throw replaced.ToException();
            }
        }

        List<Event> logged = [];
        var heldLease = _lease;
        var isContactDue =
            Clock.GetElapsedTime(_storedAt) >= Timetable.ContactInterval || _telemetry?.Status != Drone.Telemetry?.Status;
        if (events.Count > 0 || (received.Count > 0 && isContactDue) || await IsChangeDueAsync())
        {
            logged = await CommitAsync(events);
        }

        // The step after a commit looks again if the commit met a newer plan than it had.
        _reviewed = _lease?.Revision == _mission.Revision ? CurrentLeaseInputs() : null;
        var newLease = ReferenceEquals(heldLease, _lease) ? null : _lease;
        if (events.Count == 0 && newLease is null && Clock.GetElapsedTime(_answeredAt) < HeartbeatInterval)
        {
            return [];
        }

        return Answer(logged, newLease);
    }

    /// <summary>Marks the drone out of contact, unless a newer stream has taken over.</summary>
    public Task CloseAsync() => _coordinator.CommitAsync(_hello.MissionId, draft =>
        {
            var drone = draft.Mission.FindDrone(_hello.DroneId);
            if (drone?.StreamCount == _streamNumber)
            {
                drone.Contact = Contact.OutOfContact;
            }

            return null;
        });

    private List<ConnectResponse> Answer(List<Event> logged, Lease? newLease)
    {
        _answeredAt = Clock.GetTimestamp();
        var acknowledgement = new Acknowledgement
        {
            Sequence = Drone.StoredSequence(),
            ServerTime = Timestamp.FromDateTimeOffset(Clock.GetUtcNow()),
            FlaggedEvents = { logged.Where(entry => entry.Flags.Count > 0) },
            LeaseBytes = newLease?.CalculateSize() ?? 0,
        };
        List<ConnectResponse> answers = [new() { Acknowledgement = acknowledgement }];
        if (newLease is not null)
        {
            answers.Add(new() { Lease = newLease });
        }

        return answers;
    }

    private List<Event> Receive(IReadOnlyList<ConnectRequest> received)
    {
        if (received.Count > 0)
        {
            _heardAt = Clock.GetTimestamp();
        }

        if (Clock.GetElapsedTime(_heardAt) > Drone.MaxSilence())
        {
            var text = $"The drone sent nothing for {Drone.MaxSilence().TotalSeconds} seconds.";
            throw new RpcException(new Status(StatusCode.Unavailable, text));
        }

        foreach (var heartbeat in received.Select(message => message.Heartbeat).OfType<Heartbeat>())
        {
            if (heartbeat.Telemetry is not null)
            {
                _telemetry = DroneInput.Sanitized(heartbeat.Telemetry);
            }

            if (heartbeat.LeaseNumber > 0)
            {
                _confirmation = heartbeat;
            }
        }

        List<Event> events = [.. received.Select(message => message.Event).OfType<Event>()];
        new RequestCheck()
            .That(
                received.All(message => message.Hello is null),
                "hello",
                "was sent again; only the first message may be a hello"
            )
            .Range("event.sequence", events.Select(entry => entry.Sequence).DefaultIfEmpty(1).Min(), 1)
            .Done();
        return events;
    }

    /// <summary>Whether something other than the drone's own events now changes its lease or the mission.</summary>
    private async ValueTask<bool> IsChangeDueAsync()
    {
        if (_reviewed == CurrentLeaseInputs())
        {
            return false;
        }

        var trial = new Draft(_mission, Clock.GetUtcNow());
        Advance(trial, await _coordinator.RevisionAsync(_mission.Id, _mission.Revision));
        return trial.IsChanged;
    }

    private async Task<List<Event>> CommitAsync(List<Event> events)
    {
        var newest = _mission.Revision;
        var revisions = await RevisionsForAsync(events);
        var heardAgo = Clock.GetElapsedTime(_heardAt);
        var lease = _lease;
        var committed = await _coordinator.CommitAsync(_mission.Id, draft =>
        {
            if (Roster.RefuseIfReplaced(draft.Mission, _hello, _streamNumber) is { } replaced)
            {
                return replaced;
            }

            var drone = DroneIn(draft.Mission);
            drone.LastContactTime = Timestamp.FromDateTimeOffset(draft.Now - heardAgo);
            drone.Telemetry = _telemetry;
            foreach (var entry in events)
            {
                DroneEvents.Apply(draft, drone, entry, revisions);
            }

            lease = Advance(draft, revisions[newest]);
            return null;
        });
        _mission = committed.Mission;
        _lease = lease;
        _storedAt = Clock.GetTimestamp();
        return committed.Events;
    }

    /// <summary>The revisions that the events name, the newest, and that of the trip in progress, by number.</summary>
    private async Task<Dictionary<long, Revision>> RevisionsForAsync(List<Event> events)
    {
        var numbers = events.Select(entry => entry.Revision).Append(_mission.Revision).Append(Drone.Place.Trip?.Revision ?? 0);
        Dictionary<long, Revision> revisions = [];
        foreach (var number in numbers.Distinct().Where(number => number >= 1 && number <= _mission.Revision))
        {
            revisions[number] = await _coordinator.RevisionAsync(_mission.Id, number);
        }

        return revisions;
    }

    /// <summary>Brings the mission up to date, and returns the lease that the drone is then to hold.</summary>
    private Lease? Advance(Draft draft, Revision revision)
    {
        var drone = DroneIn(draft.Mission);
        if (_lease?.Number == _confirmation.LeaseNumber && drone.StoredSequence() >= _confirmation.LastSequence)
        {
            Leases.Confirm(drone, _lease);
        }

        Progress.Settle(draft, revision);

        // If an update has overtaken this commit, the next step has the new plan.
        return revision.Number == draft.Mission.Revision ? Leases.Renew(draft, drone, revision, _lease) : _lease;
    }

    private LeaseInputs CurrentLeaseInputs() =>
        new(_mission.Version, _mission.Schedule.EpochAt(Clock.GetUtcNow()), _confirmation.LeaseNumber);

    private Drone DroneIn(Mission mission) => mission.Drones.First(drone => drone.Id == _hello.DroneId);

    /// <summary>While none of these changes, the drone's lease cannot.</summary>
    private readonly record struct LeaseInputs(long MissionVersion, long ClockEpoch, long ConfirmedLeaseNumber);
}
