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
    public const byte AutopilotComponent = 1;
    public const byte CompanionComponent = 191;

    /// <summary>A stream that has been silent for this long says nothing about the present.</summary>
    public static readonly TimeSpan Stale = TimeSpan.FromSeconds(5);

    private static readonly TimeSpan Second = TimeSpan.FromSeconds(1);

    private readonly long _start = clock.GetTimestamp();
    private readonly Dictionary<uint, (Frame Frame, TimeSpan At)> _latest = [];
    private (string Text, TimeSpan At) _warning = ("", TimeSpan.Zero);
    private TimeSpan _beatAt;
    private byte _sequence;

    public TimeSpan Now => clock.GetElapsedTime(_start);

    public byte SystemId => settings.SystemId;

    /// <summary>The last heartbeat, if it is recent and from a firmware that this client knows.</summary>
    public Heartbeat? Pulse =>
        Fresh<Heartbeat>() is { Autopilot: (byte)Firmware.ArduPilot or (byte)Firmware.Px4 } pulse ? pulse : null;

    public TimeSpan PulseAt => _latest.GetValueOrDefault(Heartbeat.Id).At;

    public Firmware Firmware => (Firmware)(Pulse?.Autopilot ?? 0);

    public bool IsArmed => (Pulse?.BaseMode & 0x80) > 0;

    public bool IsDisarmed => Pulse is not null && !IsArmed;

    public bool IsInFailsafe => Pulse?.SystemStatus is 5 or 6 or 8;

    public bool IsInMission => Firmware == Firmware.Px4 ? Pulse?.CustomMode == 0x0404_0000 : Pulse?.CustomMode == 3;

    /// <summary>Whether it is in a mode that always moves: the mission, a return or a landing.</summary>
    public bool IsUnderWay =>
        IsInMission
        || (Firmware == Firmware.Px4 ? Pulse?.CustomMode is 0x0504_0000 or 0x0604_0000 : Pulse?.CustomMode is 6 or 9 or 21 or 27);

    public bool IsAirborne =>
        IsArmed && (Fresh<ExtendedSysState>() is { LandedState: > 0 } state ? state.LandedState > 1 : HeightM > 2);

    public Location? Position =>
        Fresh<GlobalPositionInt>() is { } fix and not { Lat: 0, Lon: 0 } ? Degrees(fix.Lat, fix.Lon) : null;

    public double? HeightM => Position is null ? null : Fresh<GlobalPositionInt>()?.RelativeAlt / 1000.0;

    public Location? Home => Fresh<HomePosition>() is { } home ? Degrees(home.Latitude, home.Longitude) : null;

    /// <summary>Null if no feedback is set up, or none is coming.</summary>
    public bool? IsGripperOpen =>
        settings.Feedback is { } feedback && Fresh<ServoOutputRaw>() is { } outputs
            ? Math.Abs(outputs.Pwm(feedback.Servo) - feedback.OpenPwm) <= 50
            : null;

    /// <summary>Why it is not heard, for the crew.</summary>
    public string Silence =>
        Fresh<Heartbeat>() is { } other
            ? $"system {SystemId} is neither ArduPilot nor PX4 (autopilot type {other.Autopilot})"
            : $"no heartbeat from the autopilot with system id {SystemId}{(port.Problem is { } problem ? $" ({problem})" : "")}";

    /// <summary>
    /// The autopilot's own last warning in brackets, if it came since the given time. Texts can be lost, so they only ever
    /// explain.
    /// </summary>
    public string WarningSince(TimeSpan time) => _warning.Text.Length > 0 && _warning.At >= time ? $" ({_warning.Text})" : "";

    public double? MetresFrom(Location? place) =>
        Position is { } position && place is not null ? 1000 * Geodesy.DistanceKm(position, place) : null;

    public T? Fresh<T>()
        where T : unmanaged, IPayload =>
        _latest.TryGetValue(T.Id, out var last) && Now - last.At < Stale ? last.Frame.As<T>() : null;

    /// <summary>Takes in what has arrived, and hands on each frame once the state includes it.</summary>
    public void Listen(Action<Frame> hear)
    {
        foreach (
            var frame in port.Read(frame =>
                frame.SystemId == SystemId
                && frame.ComponentId == AutopilotComponent
                && frame.As<ServoOutputRaw>() is not { Port: > 0 }
            )
        )
        {
            _latest[frame.MessageId] = (frame, Now);
            if (frame.As<StatusText>() is { Severity: <= 4 } && frame.Payload.Length > 1)
            {
                _warning = (Encoding.ASCII.GetString(frame.Payload.AsSpan(1)).Clipped(50).Split('\0')[0], Now);
            }

            hear(frame);
        }

        if (Now >= _beatAt)
        {
            _beatAt = Now + Second;
            Send(new Heartbeat(0, Type: 18, Autopilot: 8, 0, SystemStatus: 4, MavlinkVersion: 3));
            RequestStreams();
        }
    }

    /// <summary>Whether a reply is meant for this client, and not for a ground station on the same link.</summary>
    public bool IsForUs(byte system, byte component) =>
        (system == 0 || system == SystemId) && component is 0 or CompanionComponent;

    public void Send<T>(T message)
        where T : unmanaged, IPayload => port.Write(Frame.Encode(message, SystemId, CompanionComponent, _sequence++));

    public void Send(MavCommand command, float param1, float param2, float param3 = 0, int attempt = 0) =>
        Send(new CommandLong(param1, param2, param3, 0, 0, 0, 0, (ushort)command, SystemId, AutopilotComponent, (byte)attempt));

    private static Location Degrees(int latitude, int longitude) =>
        new() { LatitudeDeg = latitude / 1e7, LongitudeDeg = longitude / 1e7 };

    private void RequestStreams()
    {
        (uint Id, float Hertz)[] streams =
        [
            (GlobalPositionInt.Id, 4),
            (MissionCurrent.Id, 2),
            (ExtendedSysState.Id, 2),
            (SysStatus.Id, 1),
            (HomePosition.Id, 1),
            (ServoOutputRaw.Id, settings.Feedback is null ? 0 : 4),
        ];
        foreach (var (id, hertz) in streams)
        {
            if (hertz > 0 && Pulse is not null && !(_latest.TryGetValue(id, out var last) && Now - last.At < Stale / 2))
            {
                Send(MavCommand.SetMessageInterval, id, 1e6f / hertz);
            }
        }
    }
}
