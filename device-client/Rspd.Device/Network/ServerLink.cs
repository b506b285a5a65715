using Grpc.Core;
using Rspd.Device.Storage;
using Rspd.Messages;
using Rspd.V1;

namespace Rspd.Device.Network;

/// <summary>
/// Keeps a stream to a server, sends the journal's events until they are acknowledged, and takes in leases. It never
/// blocks and owns no timer: the agent steps it.
/// </summary>
internal sealed class ServerLink(Journal journal, ServerClock serverClock, AgentEnvironment environment, int heartbeatSeconds)
    : IDisposable
{
    // Few bytes in flight, so that a heartbeat never queues for long on a slow link.
    private const int MaxUnacknowledged = 32;
    private const int MaxMissedHeartbeats = 4;
    private const double SlowestBytesPerSecond = 1000;

    private readonly long _start = environment.Clock.GetTimestamp();
    private readonly TimeSpan _heartbeatInterval = TimeSpan.FromSeconds(heartbeatSeconds);
    private readonly ServerRotation _servers = new(environment.Servers, environment.Random);
    private IConnection? _connection;

    // Null until this stream's welcome says which events the server has.
    private long? _sentSequence;
    private TimeSpan _openedAt;
    private TimeSpan _heartbeatAt;
    private TimeSpan _giveUpAt;
    private long _confirmedLeaseNumber;

    /// <summary>The newest lease that the journal has not taken yet.</summary>
    public Lease? UnrecordedLease { get; set; }

    /// <summary>
    /// Whether the lease in the journal has had its chance to be replaced since this process started: a server has answered,
    /// or every one has failed to.
    /// </summary>
    public bool HasTriedServer { get; private set; }

    /// <summary>Whether the present stream has brought a lease.</summary>
    public bool IsUp { get; private set; }

    /// <summary>Whether a server has said that there is no such mission, and no lease has come since.</summary>
    public bool IsMissionGone { get; private set; }

    /// <summary>Set once the server has refused in a way that trying again cannot mend.</summary>
    public DeviceException? Refusal { get; private set; }

    private JournalState State => journal.State;

    private TimeSpan Now => environment.Clock.GetElapsedTime(_start);

    private TimeSpan MaxSilence => MaxMissedHeartbeats * _heartbeatInterval;

    /// <summary>Does what is due, and returns how long it can wait unless a message comes.</summary>
    public TimeSpan Step()
    {
        if (_connection is null && Refusal is null && Now >= _servers.RetryAt)
        {
            Open();
        }

        if (_connection is { } connection)
        {
            ReceiveAndSend(connection);
        }

        if (Refusal is not null)
        {
            return TimeSpan.MaxValue;
        }

        if (_connection is null)
        {
            return _servers.RetryAt - Now;
        }

        var dueAt = _heartbeatAt < _giveUpAt ? _heartbeatAt : _giveUpAt;
        return dueAt - Now;
    }

    public void Dispose() => _connection?.Dispose();

    private void Open()
    {
        _connection = _servers.Connect();
        _sentSequence = null;
        _openedAt = Now;
        _heartbeatAt = Now + _heartbeatInterval;
        _giveUpAt = Now + _servers.WaitForAnswer(MaxSilence);
        var hello = new Hello
        {
            MissionId = State.MissionId,
            DroneId = State.DroneId,
            JournalId = State.JournalId,
            LastSequence = State.LastSequence,
            MissionUid = State.Contact.MissionUid,
            HeartbeatSeconds = heartbeatSeconds,
            Capabilities = { Capability.Routes },
        };
        _connection.Send(new() { Hello = hello });
    }

    private void ReceiveAndSend(IConnection connection)
    {
        // Read before the messages, so that none that came before the end is left behind.
        var end = connection.End;
        while (connection.Receive() is { } message)
        {
            Handle(message);
        }

        if (end is { } status)
        {
            Close(status);
        }
        else if (Now >= _giveUpAt)
        {
            Close(new Status(StatusCode.Unavailable, "it does not answer"));
        }
        else
        {
            SendEvents(connection);
            SendHeartbeatIfDue(connection);
        }
    }

    private void Handle(ConnectResponse message)
    {
        // An acknowledgement announces the size of the lease behind it, which may take a while on a slow link.
        var leaseBytes = message.Acknowledgement?.LeaseBytes ?? 0;
        _giveUpAt = Now + MaxSilence + TimeSpan.FromSeconds(leaseBytes / SlowestBytesPerSecond);

        var contact = State.Contact.Clone();
        if (message.Welcome is { } welcome)
        {
            _sentSequence ??= welcome.Sequence;
            contact.MissionUid = welcome.MissionUid;
            contact.TakesLandedAway = welcome.Capabilities.Contains(Capability.LandedAway);
            contact.Acknowledged = Math.Max(contact.Acknowledged, welcome.Sequence);
        }
        else if (message.Acknowledgement is { } acknowledgement)
        {
            serverClock.Set(acknowledgement.ServerTime?.ToDateTimeOffset() ?? serverClock.Now);
            contact.Time = acknowledgement.ServerTime;
            contact.IsClockRight = serverClock.IsDeviceClockRight;
            contact.Acknowledged = Math.Max(contact.Acknowledged, acknowledgement.Sequence);
            foreach (var flagged in acknowledgement.FlaggedEvents)
            {
                environment.Log($"The server flagged event {flagged.Sequence}, {flagged.Describe()}");
            }
        }
        else if (message.Lease is { } lease)
        {
            HandleLease(lease);
        }

        State.UpdateContact(contact);
    }

    private void HandleLease(Lease lease)
    {
        if (!HasTriedServer || _servers.HasFailed)
        {
            environment.Log($"In contact with the server{_servers.Where}.");
        }

        UnrecordedLease = lease;
        HasTriedServer = true;
        IsUp = true;
        IsMissionGone = false;
        _servers.NoteContact();
    }

    private void SendEvents(IConnection connection)
    {
        if (_sentSequence is null)
        {
            return;
        }

        foreach (var entry in journal.SyncedEvents.Take(MaxUnacknowledged))
        {
            if (entry.Sequence > _sentSequence.Value)
            {
                connection.Send(new() { Event = entry });
                _sentSequence = entry.Sequence;
            }
        }
    }

    private void SendHeartbeatIfDue(IConnection connection)
    {
        // Other drones may be waiting for what the last lease gave up, so a new lease is confirmed at once.
        var leaseNumber = State.ConfirmableLease?.Number ?? 0;
        var hasLeaseToConfirm = IsUp && leaseNumber > _confirmedLeaseNumber;
        if (Now < _heartbeatAt && !hasLeaseToConfirm)
        {
            return;
        }

        var heartbeat = new Heartbeat
        {
            Telemetry = environment.Vehicle.Telemetry,
            LeaseNumber = leaseNumber,
            LastSequence = State.LastSequence,
        };
        connection.Send(new() { Heartbeat = heartbeat });
        _heartbeatAt = Now + _heartbeatInterval;
        _confirmedLeaseNumber = leaseNumber;
    }

    private void Close(Status status)
    {
        _connection?.Dispose();
        _connection = null;
        IsUp = false;

        var problem = ServerAccess.Explain(status);
        if (IsRefusal(status.StatusCode))
        {
            Refusal = new DeviceException($"The server{_servers.Where} refused: {problem}.", isBadInput: true);
            HasTriedServer = true;
            return;
        }

        if (status.StatusCode == StatusCode.NotFound)
        {
            IsMissionGone = true;
            problem += ", so the drone stays on the ground";
        }

        if (!_servers.IsRepeated(problem))
        {
            var nextStep = _servers.HasSeveral ? "Trying the next" : "Trying again";
            environment.Log($"Out of contact with the server{_servers.Where}: {problem}. {nextStep}.");
        }

        _servers.MoveOn(problem, _openedAt);
        HasTriedServer |= _servers.HaveAllFailed;
    }

    private bool IsRefusal(StatusCode code)
    {
        if (code == StatusCode.NotFound)
        {
            // A mission that was there once may be back, as when the server has started on the wrong database.
            var hasBeenWelcomed = State.Contact.MissionUid.Length > 0;
            return !hasBeenWelcomed;
        }

        return code
            is StatusCode.InvalidArgument
                or StatusCode.FailedPrecondition
                or StatusCode.AlreadyExists
                or StatusCode.Unauthenticated
                or StatusCode.PermissionDenied;
    }
}
