using System.Collections.Immutable;
using Google.Protobuf.WellKnownTypes;
using Rspd.Messages;
using Rspd.Missions;
using Rspd.Missions.Stored;
using Rspd.V1;

namespace Rspd.Server.Missions;

/// <summary>
/// The server's side of one drone's stream, without the stream: messages go in and answers come out. Its methods are
/// called one at a time. It keeps nothing that matters, so the drone may reconnect to any server at any moment.
/// </summary>
/// <remarks>
/// A step commits the drone's events and acknowledges them. When a commit leaves the drone's lease due for review, an offer
/// is made on the side, however long the plan takes, and a later step's commit turns it into a lease.
/// </remarks>
internal sealed class DroneSession
{
    // A drone's heartbeat is answered if this share of the interval has passed, so that an idle stream wakes once for both.
    private const double EarliestAnswer = 0.5;

    // Its own heartbeat comes this share of the interval after the last answer, unless the drone's has come by then.
    private const double LatestAnswer = 1.1;

    private readonly DroneSessions _shared;
    private readonly Action _wake;
    private readonly string _missionUid;
    private readonly int _droneIndex;
    private readonly DroneLink _link;
    private readonly TimeSpan _heartbeatInterval;
    private readonly DroneInbox _inbox;
    private readonly IDisposable _subscription;
    private readonly Dictionary<long, Catalog> _catalogs = [];
    private readonly Lock _lock = new();

    // The newest state that this server knows, which all the mission's streams share. A copy for each would tax the collector.
    private volatile MissionRecord _latest;
    private Task<Offer>? _offering;
    private ImmutableHashSet<LedgerKey> _spent = [];
    private Lease? _lease;
    private long _firstLeaseNumber = long.MaxValue;

    // Only from this session's own commits. What it merely reads may not have reached a standby.
    private long _durableSequence;
    private long _answeredAt;

    public DroneSession(DroneSessions shared, MissionRecord mission, string droneId, Action wake)
    {
        _shared = shared;
        _wake = wake;
        _latest = mission;
        _missionUid = mission.Uid;
        _droneIndex = mission.Drones.Index().First(drone => drone.Item.Id == droneId).Index;
        var drone = mission.Drones[_droneIndex];
        _link = new DroneLink(droneId, drone.JournalId, drone.StreamCount);
        _heartbeatInterval = TimeSpan.FromSeconds(drone.HeartbeatSeconds);
        _inbox = new DroneInbox(drone.HeartbeatSeconds, drone.Telemetry, Clock);
        _durableSequence = drone.StoredSequence;
        _answeredAt = Clock.GetTimestamp();

        // What was announced before this is not missed: the first review commits, and so reads the mission again.
        _subscription = shared.Signals.Subscribe(mission.Id, Hear);
    }

    public ConnectResponse Welcome =>
        new()
        {
            Welcome = new()
            {
                MissionUid = _missionUid,
                Sequence = _durableSequence,
                Capabilities = { Capability.Routes, Capability.LandedAway },
            },
        };

    /// <summary>The longest that the caller may wait before the next step, unless the session wakes it.</summary>
    public TimeSpan TimeToNextStep
    {
        get
        {
            var toHeartbeat = (LatestAnswer * _heartbeatInterval) - Clock.GetElapsedTime(_answeredAt);
            return TimeSpan.FromTicks(Math.Max(0, toHeartbeat.Ticks));
        }
    }

    /// <summary>Whether a new lease may be on its way.</summary>
    public bool IsReviewDue => _latest.Drones.ElementAtOrDefault(_droneIndex)?.IsReviewDue == true;

    private TimeProvider Clock => _shared.Clock;

    private bool HasConfirmedOwnLease =>
        _lease is not null
        && _inbox.Confirmation.LeaseNumber >= _firstLeaseNumber
        && _inbox.Confirmation.LeaseNumber <= _lease.Number;

    /// <summary>Takes in what has arrived since the last step, which may be nothing, and returns what to send.</summary>
    public async Task<List<ConnectResponse>> StepAsync(IReadOnlyList<ConnectRequest> received)
    {
        var events = _inbox.Receive(received);
        var mission = _latest;
        if (RefuseIfGone(mission) is { } refusal)
        {
            throw refusal.ToException();
        }

        if (received.Count > 0)
        {
            _shared.Contacts.Note(mission.Id, _link, _inbox.Telemetry);
        }

        var offer = TakeOffer(mission);
        var heldLease = _lease;
        List<Event> logged = [];
        if (events.Count > 0 || offer is not null || IsCommitDue(mission, wasHeard: received.Count > 0))
        {
            logged = await CommitAsync(mission, events, offer);
        }

        var newLease = ReferenceEquals(heldLease, _lease) ? null : _lease;
        var isHeartbeatDue = Clock.GetElapsedTime(_answeredAt) >= EarliestAnswer * _heartbeatInterval;
        return events.Count > 0 || newLease is not null || isHeartbeatDue ? Answer(logged, newLease) : [];
    }

    /// <summary>Marks the drone out of contact, unless a newer stream has taken over.</summary>
    public Task CloseAsync()
    {
        _subscription.Dispose();
        return _shared.Commits.CommitAsync(_latest.Id, [], draft =>
        {
            _shared.Contacts.MoveInto(draft);
            if (draft.Mission.Uid == _missionUid)
            {
                Contacts.Disconnect(draft, _link);
            }

            return null;
        });
    }

    /// <summary>Most commits of a fleet are another drone's business, and leave this stream asleep.</summary>
    private void Hear(MissionRecord mission)
    {
        lock (_lock)
        {
            if (mission.Version < _latest.Version && mission.Uid == _missionUid)
            {
                return;
            }

            _latest = mission;
        }

        var drone = mission.Drones.ElementAtOrDefault(_droneIndex);
        if (mission.IsDeleted || drone is null || drone.IsReviewDue || drone.StreamCount != _link.Number)
        {
            _wake();
        }
    }

    private Refusal? RefuseIfGone(MissionRecord mission) =>
        mission.Uid == _missionUid ? Contacts.RefuseIfReplaced(mission, _link) : Refusal.NoSuchMission(mission.Id);

    /// <summary>Starts an offer if one is needed, and returns it once it is ready.</summary>
    private Offer? TakeOffer(MissionRecord mission)
    {
        var drone = mission.Drones[_droneIndex];
        if (_offering is null && drone.IsReviewDue && Leases.NeedsOffer(mission, drone))
        {
            _offering = _shared.Offers.MakeAsync(mission, drone, _spent);
            if (!_offering.IsCompleted)
            {
                _offering.GetAwaiter().OnCompleted(_wake);
            }
        }

        if (_offering is not { IsCompleted: true } finished)
        {
            return null;
        }

        _offering = null;
        return finished.GetAwaiter().GetResult();
    }

    private bool IsCommitDue(MissionRecord mission, bool wasHeard)
    {
        var drone = mission.Drones[_droneIndex];
        var now = Clock.GetUtcNow();
        var isContactOld = (now - drone.LastContactTime.ToDateTimeOffset()).Duration() >= Timetable.ContactInterval;
        var isStatusNew = _inbox.Telemetry?.Status != drone.Telemetry?.Status;
        return (wasHeard && (isContactOld || isStatusNew))
            || (drone.IsReviewDue && !Leases.NeedsOffer(mission, drone))
            || CanConfirm(drone)
            || HasDroppedBacklog(drone)
            || Progress.IsBehindClock(mission, now);
    }

    /// <summary>Nothing is freed until every event is stored that the drone had when it confirmed.</summary>
    private bool CanConfirm(DroneRecord drone) =>
        HasConfirmedOwnLease
        && _inbox.Confirmation.LeaseNumber > drone.ConfirmedLeaseNumber
        && _inbox.Confirmation.LastSequence <= drone.SettledSequence;

    /// <summary>A drone sends its backlog on the welcome, so one that confirms a later lease and has sent nothing has none.</summary>
    private bool HasDroppedBacklog(DroneRecord drone) => !drone.IsCaughtUp && !_inbox.HasSentEvents && HasConfirmedOwnLease;

    private async Task<List<Event>> CommitAsync(MissionRecord mission, List<Event> events, Offer? offer)
    {
        await ReadCatalogsAsync(mission, events);
        List<LedgerKey> keys = [.. events.SelectMany(entry => LedgerKey.ReadBy(entry, mission)), .. offer?.Keys ?? []];
        Review? review = null;
        var committed = await _shared.Commits.CommitSharingAsync(mission.Id, keys, draft =>
        {
            if (RefuseIfGone(draft.Mission) is { } refusal)
            {
                return refusal;
            }

            review = Advance(draft, events, offer);
            return null;
        });
        _durableSequence = committed.Mission.Drones[_droneIndex].StoredSequence;
        if (review is not null)
        {
            _lease = review.Lease;
            _firstLeaseNumber = Math.Min(_firstLeaseNumber, _lease.Number);
            _spent = _spent.Except(_spent.Where(key => key.Epoch <= mission.ClosedEpoch)).Union(review.Spent);
        }

        // A commit that changed nothing is not announced, but may have read another replica's.
        Hear(committed.Mission);
        return committed.Events.FindAll(entry => entry.DroneId == _link.DroneId && entry.JournalId == _link.JournalId);
    }

    private Review? Advance(Draft draft, List<Event> events, Offer? offer)
    {
        var drone = draft.Mission.Drones[_droneIndex];
        _shared.Contacts.MoveInto(draft);
        foreach (var entry in events)
        {
            DroneEvents.Apply(
                draft,
                drone,
                entry,
                _catalogs.GetValueOrDefault(entry.RevisionFlown(draft.Mission.Terms.Revision))
            );
        }

        if (HasDroppedBacklog(drone))
        {
            Restores.WriteOffBacklog(draft, drone);
        }

        if (CanConfirm(drone))
        {
            Leases.Confirm(draft, drone, _inbox.Confirmation.LeaseNumber);
        }

        Progress.Settle(draft);
        if (!drone.IsReviewDue || Leases.Review(draft, drone, offer, _lease) is not { } review)
        {
            return null;
        }

        // The review may have found that the drone has finished the epoch.
        Progress.Settle(draft);
        return review;
    }

    /// <summary>Only after a restore, a migration or lost events does an event need an instance. It never needs a plan.</summary>
    private async Task ReadCatalogsAsync(MissionRecord mission, List<Event> events)
    {
        if (!DroneEvents.NeedCatalogs(mission.Drones[_droneIndex], events))
        {
            _catalogs.Clear();
            return;
        }

        foreach (
            var revision in events
                .Select(entry => entry.RevisionFlown(mission.Terms.Revision))
                .Where(revision => !_catalogs.ContainsKey(revision))
        )
        {
            _catalogs[revision] = await _shared.Offers.ReadCatalogAsync(mission.Id, revision);
        }
    }

    private List<ConnectResponse> Answer(List<Event> logged, Lease? newLease)
    {
        _answeredAt = Clock.GetTimestamp();
        var acknowledgement = new Acknowledgement
        {
            Sequence = _durableSequence,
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
}
