using Grpc.Core;
using Rspd.Api;
using Rspd.Missions;
using Rspd.V1;

namespace Rspd.Server.Missions;

/// <summary>What a drone has said on one stream since its hello, checked, and kept where it outlasts one step.</summary>
internal sealed class DroneInbox(int heartbeatSeconds, Telemetry? telemetry, TimeProvider clock)
{
    private long _heardAt = clock.GetTimestamp();

    public Telemetry? Telemetry { get; private set; } = telemetry;

    /// <summary>The latest heartbeat that confirmed a lease.</summary>
    public Heartbeat Confirmation { get; private set; } = new();

    public bool HasSentEvents { get; private set; }

    private TimeSpan MaxSilence => Timetable.MaxSilence(heartbeatSeconds);

    /// <summary>Takes in the messages since the last call, which may be none, and returns their events.</summary>
    /// <exception cref="RpcException">The drone has been silent for too long.</exception>
    public List<Event> Receive(IReadOnlyList<ConnectRequest> received)
    {
        if (received.Count > 0)
        {
            _heardAt = clock.GetTimestamp();
        }

        if (clock.GetElapsedTime(_heardAt) > MaxSilence)
        {
            throw new RpcException(
                new Status(StatusCode.Unavailable, $"The drone sent nothing for {MaxSilence.TotalSeconds} seconds.")
            );
        }

        List<Event> events = [];
        foreach (var message in received)
        {
            if (message.Hello is not null)
            {
                throw new Planning.InvalidInputException("hello", "was sent again; only the first message may be a hello");
            }

            if (message.Event is { } entry)
            {
                new RequestCheck().Range("event.sequence", entry.Sequence, 1).Done();
                events.Add(entry);
                HasSentEvents = true;
            }

            if (message.Heartbeat?.Telemetry is { } sent)
            {
                Telemetry = DroneInput.Sanitized(sent);
            }

            if (message.Heartbeat is { LeaseNumber: > 0 } confirmation)
            {
                Confirmation = confirmation;
            }
        }

        return events;
    }
}
