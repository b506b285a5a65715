using Grpc.Core;
using Rspd.Device.Storage;
using Rspd.Messages;
using Rspd.V1;

namespace Rspd.Device.Network;

/// <summary>
/// Keeps a stream to the server, sends the journal's events until they are acknowledged, and takes in leases. It never
/// blocks and owns no timer: the agent steps it.
/// </summary>
internal sealed class Link(JournalState state, ServerClock serverClock, Surroundings world, int heartbeatSeconds) : IDisposable
{
    // Few bytes in flight, so that a heartbeat never queues for long on a slow link.
    private const int MaxUnacknowledged = 32;
    private const int SilentHeartbeats = 4;
    private const double SlowestBytesPerSecond = 1000;

    private static readonly TimeSpan FirstBackoff = TimeSpan.FromMilliseconds(200);
    private static readonly TimeSpan MaxBackoff = TimeSpan.FromSeconds(2);

    private readonly long _start = world.Clock.GetTimestamp();
    private readonly TimeSpan _heartbeat = TimeSpan.FromSeconds(heartbeatSeconds);
    private IConnection? _connection;
    private long? _sentSequence;
    private TimeSpan _openedAt;
    private TimeSpan _retryAt;
    private TimeSpan _heartbeatAt;
    private TimeSpan _giveUpAt;
    private long _confirmed;
    private int _failures;
    private string? _lastProblem;

    /// <summary>The newest lease that the journal has not taken yet.</summary>
    public Lease? Offered { get; set; }

    /// <summary>Whether the server has had its chance, since this process started, to replace the lease in the journal.</summary>
    public bool HasTried { get; private set; }

    /// <summary>Whether the present stream has brought a lease.</summary>
    public bool IsUp { get; private set; }

    /// <summary>Set once the server has refused in a way that trying again cannot mend.</summary>
    public DeviceException? Refusal { get; private set; }

    private TimeSpan Now => world.Clock.GetElapsedTime(_start);

    /// <summary>Does what is due, and returns how long it can wait unless a message comes.</summary>
    public TimeSpan Step()
    {
        if (_connection is null && Refusal is null && Now >= _retryAt)
        {
            Open();
        }

        if (_connection is { } connection)
        {
            var end = connection.End;
            while (connection.Receive() is { } message)
            {
                Take(message);
            }

            if (end is not null || Now >= _giveUpAt)
            {
                Close(end ?? new Status(StatusCode.Unavailable, "it does not answer"));
            }
            else
            {
                Send(connection);
            }
        }

        return Refusal is not null
            ? TimeSpan.MaxValue
            : (
                _connection is null ? _retryAt
                : _heartbeatAt < _giveUpAt ? _heartbeatAt
                : _giveUpAt
            ) - Now;
    }

    public void Dispose() => _connection?.Dispose();

    private void Open()
    {
        (_connection, _sentSequence) = (world.Connect(), null);
        (_openedAt, _heartbeatAt, _giveUpAt) = (Now, Now + _heartbeat, Now + (SilentHeartbeats * _heartbeat));
        _connection.Send(
            new()
            {
                Hello = new()
                {
                    MissionId = state.MissionId,
                    DroneId = state.DroneId,
                    JournalId = state.JournalId,
                    LastSequence = state.LastSequence,
                    MissionUid = state.Contact.MissionUid,
                    HeartbeatSeconds = heartbeatSeconds,
                },
            }
        );
    }

    private void Take(ConnectResponse message)
    {
        _giveUpAt =
            Now
            + (SilentHeartbeats * _heartbeat)
            + TimeSpan.FromSeconds((message.Acknowledgement?.LeaseBytes ?? 0) / SlowestBytesPerSecond);
        var contact = state.Contact.Clone();
        if (message.Welcome is { } welcome)
        {
            _sentSequence ??= welcome.Sequence;
            (contact.MissionUid, contact.Acknowledged) = (welcome.MissionUid, Math.Max(contact.Acknowledged, welcome.Sequence));
        }
        else if (message.Acknowledgement is { } acknowledgement)
        {
            serverClock.Set(acknowledgement.ServerTime?.ToDateTimeOffset() ?? serverClock.Now);
            (contact.Time, contact.IsClockRight) = (acknowledgement.ServerTime, serverClock.IsDeviceClockRight);
            contact.Acknowledged = Math.Max(contact.Acknowledged, acknowledgement.Sequence);
            foreach (var flagged in acknowledgement.FlaggedEvents)
            {
                world.Tell($"The server flagged event {flagged.Sequence}, {flagged.Describe()}");
            }
        }
        else if (message.Lease is { } lease)
        {
            if (!HasTried || _lastProblem is not null)
            {
                world.Tell("In contact with the server.");
            }

            (Offered, HasTried, IsUp, _failures, _lastProblem) = (lease, true, true, 0, null);
        }

        state.Hear(contact);
    }

    private void Send(IConnection connection)
    {
        foreach (var entry in state.Pending.Take(MaxUnacknowledged).Where(entry => entry.Sequence > _sentSequence))
        {
            connection.Send(new() { Event = entry });
            _sentSequence = entry.Sequence;
        }

        // Other drones may be waiting for what the last lease gave up, so that news does not wait for the next beat.
        var confirmed = state.OnlyLease?.Number ?? 0;
        if (Now >= _heartbeatAt || (confirmed > _confirmed && IsUp))
        {
            connection.Send(
                new()
                {
                    Heartbeat = new()
                    {
                        Telemetry = world.Vehicle.Telemetry,
                        LeaseNumber = confirmed,
                        LastSequence = state.LastSequence,
                    },
                }
            );
            (_heartbeatAt, _confirmed) = (Now + _heartbeat, confirmed);
        }
    }

    private void Close(Status status)
    {
        _connection?.Dispose();
        (_connection, HasTried, IsUp) = (null, true, false);

        // Counted from the start of the attempt, so that one that hung is followed at once.
        _retryAt =
            _openedAt
            + (
                TimeSpan.FromTicks(Math.Min(MaxBackoff.Ticks, FirstBackoff.Ticks << Math.Min(_failures++, 8)))
                * (0.5 + (world.Random.NextDouble() / 2))
            );
        var problem = ServerAccess.Explain(status);
        if (
            status.StatusCode
                is StatusCode.InvalidArgument
                    or StatusCode.FailedPrecondition
                    or StatusCode.AlreadyExists
                    or StatusCode.Unauthenticated
                    or StatusCode.PermissionDenied
            || (status.StatusCode is StatusCode.NotFound && state.Contact.MissionUid.Length == 0)
        )
        {
            Refusal = new DeviceException($"The server refused: {problem}.", isBadInput: true);
        }
        else if (problem != _lastProblem)
        {
            world.Tell($"Out of contact with the server: {_lastProblem = problem}. Trying again.");
        }
    }
}
