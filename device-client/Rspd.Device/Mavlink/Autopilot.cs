using System.Text;
using Rspd.Device.Mavlink.Ports;
using Rspd.Geography;
using Rspd.Messages;
using Rspd.V1;

namespace Rspd.Device.Mavlink;

/// <summary>
/// Our own autopilot, as its messages describe it. It keeps the link alive, and asks again for any stream that has stopped.
/// </summary>
public sealed class Autopilot(IPort port, FlightSettings settings, TimeProvider clock)
{
    /// <summary>A stream that has been silent for this long says nothing about the present.</summary>
    internal static readonly TimeSpan StaleAfter = TimeSpan.FromSeconds(5);

    // Decides only while the autopilot does not report its landed state.
    private const double AirborneHeightM = 2;
    private const int PwmToleranceMicroseconds = 50;

    private static readonly TimeSpan HeartbeatInterval = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan RequestAgainAfter = StaleAfter / 2;

    private readonly long _start = clock.GetTimestamp();
    private readonly Dictionary<uint, ReceivedFrame> _latestByMessageId = [];
    private string _warning = "";
    private TimeSpan _warningAt;
    private TimeSpan _sendHeartbeatAt;
    private byte _sequence;

    /// <summary>The time since this object was made. Every other time here is on the same scale.</summary>
    public TimeSpan Now => clock.GetElapsedTime(_start);

    /// <summary>Whether a recent heartbeat has come from a firmware that this client knows.</summary>
    public bool HasHeartbeat => LastHeartbeat is not null;

    /// <summary>Why <see cref="HasHeartbeat"/> is false, for the crew.</summary>
    public string NoHeartbeatReason
    {
        get
        {
            if (Fresh<Heartbeat>() is { } other)
            {
                return $"system {SystemId} is neither ArduPilot nor PX4 (autopilot type {other.Autopilot})";
            }

            var reason = $"no heartbeat from the autopilot with system id {SystemId}";
            return port.Problem is { } problem ? $"{reason} ({problem})" : reason;
        }
    }

    /// <summary>Neither of the two while there is no heartbeat.</summary>
    public Firmware Firmware => LastHeartbeat is { } heartbeat ? (Firmware)heartbeat.Autopilot : default;

    public Location? Position => Fix is { } fix ? ToLocation(fix.Lat, fix.Lon) : null;

    public Location? Home => Fresh<HomePosition>() is { } home ? ToLocation(home.Latitude, home.Longitude) : null;

    /// <summary>Null if no feedback is set up, or none is coming.</summary>
    public bool? IsGripperOpen
    {
        get
        {
            if (settings.Feedback is not { } feedback || Fresh<ServoOutputRaw>() is not { } outputs)
            {
                return null;
            }

            return Math.Abs(outputs.Pwm(feedback.Servo) - feedback.OpenPwm) <= PwmToleranceMicroseconds;
        }
    }

    internal byte SystemId => settings.SystemId;

    /// <summary>When the last heartbeat came, or zero if none has.</summary>
    internal TimeSpan LastHeartbeatAt => _latestByMessageId.TryGetValue(Heartbeat.Id, out var last) ? last.At : TimeSpan.Zero;

    /// <summary>The height above home.</summary>
    internal double? HeightM => Fix is { } fix ? fix.RelativeAlt / Units.MillimetresPerMetre : null;

    internal bool IsArmed => LastHeartbeat is { } heartbeat && (heartbeat.BaseMode & MavModeFlag.Armed) != 0;

    /// <summary>With no heartbeat it is neither armed nor disarmed.</summary>
    internal bool IsDisarmed => HasHeartbeat && !IsArmed;

    internal bool IsInFailsafe => LastHeartbeat is { SystemStatus: MavState.Critical } || IsInEmergency;

    /// <summary>Whether it reports that it has lost control, or has stopped its motors to end the flight.</summary>
    internal bool IsInEmergency => LastHeartbeat is { SystemStatus: MavState.Emergency or MavState.FlightTermination };

    /// <summary>A <see cref="CopterMode"/> or a <see cref="Px4Mode"/>. Null while there is no heartbeat.</summary>
    internal uint? Mode => LastHeartbeat?.CustomMode;

    internal bool IsInMission => Firmware == Firmware.Px4 ? Mode is Px4Mode.Mission : Mode is CopterMode.Auto;

    /// <summary>Whether it is in a mode that always moves: the mission, a return or a landing.</summary>
    internal bool IsInMovingMode
    {
        get
        {
            if (Firmware == Firmware.Px4)
            {
                return Mode is Px4Mode.Mission or Px4Mode.Rtl or Px4Mode.Land;
            }

            return Mode is CopterMode.Auto or CopterMode.Rtl or CopterMode.Land or CopterMode.SmartRtl or CopterMode.AutoRtl;
        }
    }

    internal bool IsAirborne
    {
        get
        {
            if (!IsArmed)
            {
                return false;
            }

            if (Fresh<ExtendedSysState>() is { LandedState: not MavLandedState.Undefined } state)
            {
                return state.LandedState != MavLandedState.OnGround;
            }

            return HeightM is > AirborneHeightM;
        }
    }

    private Heartbeat? LastHeartbeat =>
        Fresh<Heartbeat>() is { Autopilot: (byte)Firmware.ArduPilot or (byte)Firmware.Px4 } heartbeat ? heartbeat : null;

    /// <summary>An autopilot that does not know where it is reports 0, 0.</summary>
    private GlobalPositionInt? Fix => Fresh<GlobalPositionInt>() is { } fix && (fix.Lat != 0 || fix.Lon != 0) ? fix : null;

    /// <summary>Takes in what has arrived, and hands on each frame once the state includes it.</summary>
    public void Listen(Action<Frame> onFrame)
    {
        foreach (var frame in port.Read(IsWanted))
        {
            _latestByMessageId[frame.MessageId] = new ReceivedFrame(frame, Now);
            RememberWarning(frame);
            onFrame(frame);
        }

        if (Now >= _sendHeartbeatAt)
        {
            _sendHeartbeatAt = Now + HeartbeatInterval;
            Send(Heartbeat.OfCompanion);
            RequestStreams();
        }
    }

    /// <summary>The last message of a kind, unless it is stale.</summary>
    internal T? Fresh<T>()
        where T : unmanaged, IPayload => ReceivedWithin(StaleAfter, T.Id)?.As<T>();

    /// <summary>
    /// The autopilot's own last warning in brackets, if it came since the given time. Texts can be lost, so they only ever
    /// explain.
    /// </summary>
    internal string WarningSince(TimeSpan time) => _warning.Length > 0 && _warningAt >= time ? $" ({_warning})" : "";

    /// <summary>Null if either end is unknown.</summary>
    internal double? MetresFrom(Location? place)
    {
        if (Position is not { } position || place is null)
        {
            return null;
        }

        return Units.MetresPerKilometre * Geodesy.DistanceKm(position, place);
    }

    /// <summary>Whether a reply is meant for this client, and not for a ground station on the same link.</summary>
    internal bool IsForUs(byte system, byte component) =>
        (system == MavId.Broadcast || system == SystemId) && component is MavId.Broadcast or MavId.OnboardComputer;

    internal void Send<T>(T message)
        where T : unmanaged, IPayload
    {
        var frame = Frame.Encode(message, SystemId, MavId.OnboardComputer, _sequence);
        _sequence++;
        port.Write(frame);
    }

    internal void SendCommand(MavCommand command, float param1, float param2, float param3 = 0, int attempt = 0) =>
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

    private static Location ToLocation(int latitude, int longitude) =>
        new() { LatitudeDeg = latitude / Units.DegreesE7, LongitudeDeg = longitude / Units.DegreesE7 };

    private bool IsWanted(Frame frame)
    {
        // Outputs 1 to 16 are on port 0. A message for another port would take their place.
        var isOtherServoPort = frame.As<ServoOutputRaw>() is { Port: > 0 };
        return frame.SystemId == SystemId && frame.ComponentId == MavId.Autopilot && !isOtherServoPort;
    }

    private Frame? ReceivedWithin(TimeSpan age, uint messageId) =>
        _latestByMessageId.TryGetValue(messageId, out var last) && Now - last.At < age ? last.Frame : null;

    private void RememberWarning(Frame frame)
    {
        if (frame.As<StatusText>() is { Severity: <= MavSeverity.Warning } && frame.Payload.Length > StatusText.TextOffset)
        {
            var field = Encoding.ASCII.GetString(frame.Payload.AsSpan(StatusText.TextOffset)).Clipped(StatusText.MaxLength);
            _warning = field.Split('\0')[0];
            _warningAt = Now;
        }
    }

    private void RequestStreams()
    {
        RequestIfStopped(GlobalPositionInt.Id, hertz: 4);
        RequestIfStopped(MissionCurrent.Id, hertz: 2);
        RequestIfStopped(ExtendedSysState.Id, hertz: 2);
        RequestIfStopped(SysStatus.Id, hertz: 1);
        RequestIfStopped(HomePosition.Id, hertz: 1);
        if (settings.Feedback is not null)
        {
            RequestIfStopped(ServoOutputRaw.Id, hertz: 4);
        }
    }

    private void RequestIfStopped(uint messageId, float hertz)
    {
        if (HasHeartbeat && ReceivedWithin(RequestAgainAfter, messageId) is null)
        {
            SendCommand(MavCommand.SetMessageInterval, messageId, Units.MicrosecondsPerSecond / hertz);
        }
    }

    private sealed record ReceivedFrame(Frame Frame, TimeSpan At);
}
