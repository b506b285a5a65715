using Google.Protobuf.WellKnownTypes;
using Grpc.Core;
using Rspd.Api;
using Rspd.Messages;
using Rspd.Missions;
using Rspd.V1;

namespace Rspd.Server.Missions;

/// <summary>
/// The server's side of one drone's stream, without the stream: messages go in and answers come out. Its methods are
/// called one at a time. It keeps nothing that matters, so the drone may reconnect to any server at any moment.
/// </summary>
internal sealed class DroneSession
{
    private readonly MissionCoordinator _desk;
    private readonly Hello _hello;
    private readonly long _stream;
    private Mission _mission;
    private Lease? _lease;
    private Telemetry? _telemetry;
    private Heartbeat _confirmation = new();
    private (long Version, long ClockEpoch, long Confirmed) _reviewed = (-1, -1, -1);
    private long _heardAt;
    private long _answeredAt;
    private long _storedAt;

    private DroneSession(MissionCoordinator desk, Hello hello, Mission mission)
    {
        (_desk, _hello, _mission) = (desk, hello, mission);
        (_stream, _telemetry) = (Drone.StreamCount, Drone.Telemetry);
        _heardAt = _answeredAt = _storedAt = Clock.GetTimestamp();
    }

    public ConnectResponse Welcome =>
        new()
        {
            Welcome = new() { MissionUid = _mission.Uid, Sequence = Drone.Stored() },
        };

    /// <summary>The longest that the caller may wait before the next step.</summary>
    public TimeSpan Patience =>
        TimeSpan.FromTicks(Math.Max(0, (Heartbeat - Clock.GetElapsedTime(_answeredAt)).Ticks)) + TimeSpan.FromMilliseconds(1);

    private TimeSpan Heartbeat => TimeSpan.FromSeconds(Drone.HeartbeatSeconds);

    private TimeProvider Clock => _desk.Clock;

    private Drone Drone => _mission.Drone(_hello.DroneId);

    /// <summary>Registers the stream as the drone's only one.</summary>
    public static async Task<DroneSession> OpenAsync(MissionCoordinator desk, Hello hello)
    {
        new RequestCheck()
            .Name("hello.mission_id", hello.MissionId)
            .Name("hello.drone_id", hello.DroneId)
            .Name("hello.journal_id", hello.JournalId)
            .Range("hello.last_sequence", hello.LastSequence, 0)
            .Range("hello.heartbeat_seconds", hello.HeartbeatSeconds, 0, 60)
            .Done();
        var opened = await desk.CommitAsync(hello.MissionId, draft =>
        {
            Refusal.Unless(
                hello.MissionUid.Length == 0 || hello.MissionUid == draft.Mission.Uid,
                $"The drone's journal is for another mission that was also called \"{hello.MissionId}\". Use a new state folder."
            );
            var drone = draft.Mission.Enrol(hello.DroneId);
            (drone.JournalId, drone.Contact, drone.LastContactTime) = (
                hello.JournalId,
                Contact.InContact,
                Timestamp.FromDateTimeOffset(draft.Now)
            );
            (drone.HeartbeatSeconds, drone.BacklogSequence) = (Math.Max(1, hello.HeartbeatSeconds), hello.LastSequence);
            drone.StreamCount++;
        });
        return new DroneSession(desk, hello, opened.Mission);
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
            _mission = await _desk.GetAsync(_hello.MissionId, cancellation);
            RequireCurrent(Drone);
        }

        var (logged, held) = (new List<Event>(), _lease);
        var isContactDue =
            Clock.GetElapsedTime(_storedAt) >= Timetable.ContactInterval || _telemetry?.Status != Drone.Telemetry?.Status;
        if (events.Count > 0 || (received.Count > 0 && isContactDue) || await IsChangeDueAsync())
        {
            logged = await CommitAsync(events);
        }

        // The step after a commit looks again if the commit met a newer plan than it had.
        _reviewed = _lease?.Revision == _mission.Revision ? Outlook() : default;
        var lease = ReferenceEquals(held, _lease) ? null : _lease;
        if (events.Count == 0 && lease is null && Clock.GetElapsedTime(_answeredAt) < Heartbeat)
        {
            return [];
        }

        _answeredAt = Clock.GetTimestamp();
        var acknowledgement = new Acknowledgement
        {
            Sequence = Drone.Stored(),
            ServerTime = Timestamp.FromDateTimeOffset(Clock.GetUtcNow()),
            FlaggedEvents = { logged.Where(entry => entry.Flags.Count > 0) },
            LeaseBytes = lease?.CalculateSize() ?? 0,
        };
        return lease is null
            ? [new() { Acknowledgement = acknowledgement }]
            : [new() { Acknowledgement = acknowledgement }, new() { Lease = lease }];
    }

    /// <summary>Marks the drone out of contact, unless a newer stream has taken over.</summary>
    public Task CloseAsync() => _desk.CommitAsync(_hello.MissionId, draft =>
        {
            var drone = draft.Mission.Drone(_hello.DroneId);
            drone.Contact = drone.StreamCount == _stream ? Contact.OutOfContact : drone.Contact;
        });

    private List<Event> Receive(IReadOnlyList<ConnectRequest> received)
    {
        _heardAt = received.Count > 0 ? Clock.GetTimestamp() : _heardAt;
        if (Clock.GetElapsedTime(_heardAt) > Drone.MaxSilence())
        {
            throw Refusal.Of(StatusCode.Unavailable, $"The drone sent nothing for {Drone.MaxSilence().TotalSeconds} seconds.");
        }

        _telemetry = received.LastOrDefault(message => message.Heartbeat?.Telemetry is not null) is { } beat
            ? DroneEvents.Sanitized(beat.Heartbeat.Telemetry)
            : _telemetry;
        _confirmation = received.LastOrDefault(message => message.Heartbeat?.LeaseNumber > 0)?.Heartbeat ?? _confirmation;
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
        if (_reviewed == Outlook())
        {
            return false;
        }

        var trial = new Draft(_mission, Clock.GetUtcNow());
        Advance(trial, await _desk.RevisionAsync(_mission.Id, _mission.Revision));
        return trial.IsChanged;
    }

    private async Task<List<Event>> CommitAsync(List<Event> events)
    {
        var (newest, revisions) = (_mission.Revision, new Dictionary<long, Revision>());
        foreach (
            var number in events.Select(entry => entry.Revision).Append(newest).Append(Drone.Place.Trip?.Revision ?? 0).Distinct()
        )
        {
            if (number >= 1 && number <= newest)
            {
                revisions[number] = await _desk.RevisionAsync(_mission.Id, number);
            }
        }

        var heardAgo = Clock.GetElapsedTime(_heardAt);
        var lease = _lease;
        var committed = await _desk.CommitAsync(_mission.Id, draft =>
        {
            var drone = RequireCurrent(draft.Mission.Drone(_hello.DroneId));
            (drone.LastContactTime, drone.Telemetry) = (Timestamp.FromDateTimeOffset(draft.Now - heardAgo), _telemetry);
            events.ForEach(entry => DroneEvents.Apply(draft, drone, entry, revisions));
            lease = Advance(draft, revisions[newest]);
        });
        (_mission, _lease, _storedAt) = (committed.Mission, lease, Clock.GetTimestamp());
        return committed.Events;
    }

    /// <summary>Brings the mission up to date, and returns the lease that the drone is then to hold.</summary>
    private Lease? Advance(Draft draft, Revision revision)
    {
        var drone = draft.Mission.Drone(_hello.DroneId);
        if (_lease is not null && _confirmation.LeaseNumber == _lease.Number && drone.Stored() >= _confirmation.LastSequence)
        {
            Leases.Confirm(drone, _lease);
        }

        Progress.Settle(draft, revision);

        // If an update has overtaken this commit, the next step has the new plan.
        return revision.Number == draft.Mission.Revision ? Leases.Renew(draft, drone, revision, _lease) : _lease;
    }

    private (long, long, long) Outlook() =>
        (_mission.Version, _mission.Schedule.EpochAt(Clock.GetUtcNow()), _confirmation.LeaseNumber);

    private Drone RequireCurrent(Drone drone) =>
        drone switch
        {
            _ when drone.StreamCount == _stream => drone,
            _ when drone.JournalId == _hello.JournalId => throw Refusal.Of(
                StatusCode.Aborted,
                "A newer stream of this drone has replaced this one."
            ),
            _ => throw Refusal.Of(
                StatusCode.AlreadyExists,
                $"Another device has connected as drone \"{drone.Id}\". Give each its own id."
            ),
        };
}
