using Rspd.Device.Mavlink.Ports;

namespace Rspd.Device.Mavlink;

/// <summary>The frames to and from our own autopilot, signed and checked if there is a key, and the latest of each kind.</summary>
internal sealed class AutopilotLink(IPort port, FlightSettings settings, TimeProvider clock)
{
    /// <summary>A stream that has been silent for this long says nothing about the present.</summary>
    public static readonly TimeSpan StaleAfter = TimeSpan.FromSeconds(5);

    // The servo outputs of each port count as a kind of their own. No message id reaches this high.
    private const int ServoPortShift = 24;

    private readonly long _start = clock.GetTimestamp();
    private readonly Signing? _signing = settings.SigningKey is { } key ? new Signing(key, clock) : null;
    private readonly Dictionary<uint, ReceivedFrame> _latestByKind = [];
    private string? _signatureFault;
    private TimeSpan _signatureFaultAt;
    private byte _sequence;

    /// <summary>The time since this object was made. Every other time here is on the same scale.</summary>
    public TimeSpan Now => clock.GetElapsedTime(_start);

    public byte SystemId => settings.SystemId;

    /// <summary>Whether frames come, and are dropped for their signatures or for having none.</summary>
    public bool HasSignatureFault => _signatureFault is not null && Now - _signatureFaultAt < StaleAfter;

    /// <summary>Why nothing is heard, for the crew.</summary>
    public string SilenceReason
    {
        get
        {
            if (HasSignatureFault)
            {
                return $"the autopilot is heard, but its frames {_signatureFault}";
            }

            var reason = $"no heartbeat from the autopilot with system id {SystemId}";
            return port.Problem is { } problem ? $"{reason} ({problem})" : reason;
        }
    }

    /// <summary>Takes in what has arrived, and hands on each frame once it is the latest of its kind.</summary>
    public void Listen(Action<Frame> onFrame)
    {
        foreach (var frame in port.Read(IsWanted))
        {
            var servoPort = frame.As<ServoOutputRaw>()?.Port ?? 0;
            _latestByKind[KindOf(frame.MessageId, servoPort)] = new ReceivedFrame(frame, Now);
            onFrame(frame);
        }
    }

    /// <summary>The last message of a kind, unless it is stale.</summary>
    public T? Fresh<T>()
        where T : unmanaged, IPayload => ReceivedWithin(StaleAfter, T.Id)?.As<T>();

    public ServoOutputRaw? FreshServos(byte servoPort) =>
        ReceivedWithin(StaleAfter, KindOf(ServoOutputRaw.Id, servoPort))?.As<ServoOutputRaw>();

    /// <summary>When the last message of a kind came. Null if none has.</summary>
    public TimeSpan? LastHeardAt(uint messageId) => _latestByKind.GetValueOrDefault(messageId)?.At;

    /// <summary>Whether a reply is meant for this client, and not for a ground station on the same link.</summary>
    public bool IsForUs(byte system, byte component) =>
        (system == MavId.Broadcast || system == SystemId) && component is MavId.Broadcast or MavId.OnboardComputer;

    public void Send<T>(T message)
        where T : unmanaged, IPayload
    {
        var frame = Frame.Encode(message, SystemId, MavId.OnboardComputer, _sequence, _signing);
        _sequence++;
        port.Write(frame);
    }

    public void SendCommand(MavCommand command, float param1, float param2, float param3 = 0, int attempt = 0) =>
        Send(
            new CommandLong
            {
                Command = (ushort)command,
                Param1 = param1,
                Param2 = param2,
                Param3 = param3,
                TargetSystem = SystemId,
                TargetComponent = MavId.Autopilot,
                Confirmation = (byte)attempt,
            }
        );

    private static uint KindOf(uint messageId, byte servoPort) => messageId | ((uint)servoPort << ServoPortShift);

    private bool IsWanted(Frame frame)
    {
        if (frame.SystemId != SystemId || frame.ComponentId != MavId.Autopilot)
        {
            return false;
        }

        var keylessFault = frame.SignedBytes is null ? null : "are signed; give the key with --signing-key-file";
        if ((_signing is null ? keylessFault : _signing.FindFault(frame)) is not { } fault)
        {
            return true;
        }

        _signatureFault = fault;
        _signatureFaultAt = Now;
        return false;
    }

    private Frame? ReceivedWithin(TimeSpan age, uint kind) =>
        _latestByKind.TryGetValue(kind, out var last) && Now - last.At < age ? last.Frame : null;

    private sealed record ReceivedFrame(Frame Frame, TimeSpan At);
}
