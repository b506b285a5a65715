using Rspd.Device.Mavlink;
using Rspd.V1;
using Heartbeat = Rspd.Device.Mavlink.Heartbeat;

namespace Rspd.Testing;

/// <summary>
/// An autopilot with the known quirks of either firmware, on a link that loses messages both ways and carries another
/// aircraft's too. It flies each item in a few ticks, and notes anything that a client must never do.
/// </summary>
internal sealed class ScriptedAutopilot(Firmware firmware, Location home, Action<byte[]> send, double loss = 0, int seed = 1)
{
    private const int TicksPerItem = 6;

    private readonly Random _random = new(seed);
    private readonly HashSet<uint> _streams = [];
    private readonly bool _isPx4 = firmware == Firmware.Px4;
    private List<MissionItemInt>? _incoming;
    private (int Lat, int Lon, int HeightMm) _at = ((int)(home.LatitudeDeg * 1e7), (int)(home.LongitudeDeg * 1e7), 0);
    private int _expected;
    private int _current;
    private int _ticks;
    private ushort _pwm = 2000;

    public List<MissionItemInt> Mission { get; private set; } = [];

    public bool IsArmed { get; set; }

    public bool IsFlying { get; private set; }

    public uint Mode { get; set; }

    public byte Status { get; set; } = 3;

    public bool IsSilent { get; set; }

    /// <summary>The latitude of each release, in degrees.</summary>
    public List<double> Releases { get; } = [];

    /// <summary>The ground at home, in metres above sea level.</summary>
    public double HomeGroundM { get; init; }

    /// <summary>Each place that it has flown to, in degrees, with its height above home.</summary>
    public List<(double LatitudeDeg, double LongitudeDeg, double HeightM)> Track { get; } = [];

    /// <summary>The speed of descent that it reports.</summary>
    public short SinkCmPerSecond { get; set; }

    public List<MavCommand> Commands { get; } = [];

    public List<string> Offences { get; } = [];

    private uint MissionMode => _isPx4 ? 0x0404_0000u : 3;

    public void Load() => _pwm = 2000;

    /// <summary>What a pilot's return does.</summary>
    public void ComeHome() =>
        (Mode, IsArmed, IsFlying, _at) = (
            Mode == MissionMode ? 6 : Mode,
            false,
            false,
            ((int)(home.LatitudeDeg * 1e7), (int)(home.LongitudeDeg * 1e7), 0)
        );

    public void Tick()
    {
        if (++_ticks % TicksPerItem == 0)
        {
            Fly();
            Ask();
        }

        send(Frame.Encode(new Heartbeat(3, 2, 3, 0x80, 5, 3), systemId: 2, 1, 0));
        send(Frame.Encode(new Heartbeat(0, 26, 8, 0x80, 5, 3), 1, componentId: 154, 0));
        send("boot text \u00fd\u00fe"u8.ToArray());
        Say(new Heartbeat(Mode, 2, (byte)firmware, (byte)(IsArmed ? 0x80 : 0), Status, 3));
        Stream(new GlobalPositionInt(0, _at.Lat, _at.Lon, 0, _at.HeightMm, 0, 0, SinkCmPerSecond));
        Stream(new MissionCurrent((ushort)_current, 0, 0));
        Stream(new ExtendedSysState(0, (byte)(IsFlying ? 2 : 1)));
        Stream(new HomePosition((int)(home.LatitudeDeg * 1e7), (int)(home.LongitudeDeg * 1e7)));
        Stream(new ServoOutputRaw(0, default, 0, new Servos(_pwm, 0)));
        Stream(new SysStatus(77));
    }

    public void Hear(Frame frame)
    {
        if (IsSilent || _random.NextDouble() < loss)
        {
            return;
        }

        if (frame.As<MissionCount>() is { } count)
        {
            Offences.AddRange(
                IsFlying ? ["upload in the air"]
                : _isPx4 && Mode == MissionMode ? ["upload in mission mode"]
                : []
            );
            (_incoming, _expected) = ([], count.Count);
            Ask();
        }
        else if (frame.As<MissionItemInt>() is { } item)
        {
            Take(item);
        }
        else if (frame.As<CommandLong>() is { } command)
        {
            Say(new CommandAck(command.Command, Obey(command), 0, 0, 1, 191));
        }
    }

    private void Ask()
    {
        if (_incoming?.Count == _expected)
        {
            (Mission, _incoming) = (_incoming, null);
            Say(new MissionAck(1, 191, 0, 0));
        }
        else if (_incoming is not null && _isPx4)
        {
            Say(new MissionRequestInt((ushort)_incoming.Count, 1, 191, 0));
        }
        else if (_incoming is not null)
        {
            Say(new MissionRequest((ushort)_incoming.Count, 1, 191, 0));
        }
    }

    private void Take(MissionItemInt item)
    {
        if (item.Seq == _incoming?.Count)
        {
            _incoming.Add(item);
            Ask();
        }
        else if (!_isPx4 || (_incoming is null && item.Seq == Mission.Count - 1))
        {
            Say(
                new MissionAck(
                    1,
                    191,
                    (byte)(
                        _isPx4 ? 0
                        : _incoming is null ? 1
                        : 13
                    ),
                    0
                )
            );
        }
    }

    private byte Obey(CommandLong order)
    {
        var command = (MavCommand)order.Command;
        if (command == MavCommand.SetMessageInterval)
        {
            _streams.Add((uint)order.Param1);
            return 0;
        }

        Commands.Add(command);
        Offences.AddRange((IsFlying && Mode != MissionMode) || Status == 5 ? [$"{command} against the pilot or a failsafe"] : []);
        switch (command)
        {
            case MavCommand.SetMode:
                Mode = _isPx4 ? ((uint)order.Param2 << 16) | ((uint)order.Param3 << 24) : (uint)order.Param2;
                break;
            case MavCommand.Arm when !_isPx4 && Mode == MissionMode:
                return 4;
            case MavCommand.Arm:
                IsArmed = true;
                break;
            case MavCommand.MissionStart:
                (Mode, IsArmed) = (MissionMode, IsArmed || _isPx4);
                break;
            case MavCommand.SetMissionCurrent:
                _current = _isPx4 ? 0 : 1;
                break;
            case MavCommand.Gripper:
                Load();
                break;
        }

        return 0;
    }

    private void Fly()
    {
        if (!IsArmed || Mode != MissionMode || _current >= Mission.Count)
        {
            return;
        }

        var item = Mission[_current++];
        Offences.AddRange(!IsFlying && item.Command != (ushort)MavCommand.Takeoff ? ["a start with no take-off"] : []);
        if (item.Frame != MavFrame.NoPosition)
        {
            var heightM = item.Frame == MavFrame.AboveSea ? item.Z - HomeGroundM : item.Z;
            _at = (item.X, item.Y, (int)(1000 * heightM));
            Track.Add((item.X / 1e7, item.Y / 1e7, heightM));
        }

        IsFlying = IsArmed = item.Command != (ushort)MavCommand.Land;
        if (item.Command == (ushort)MavCommand.Gripper)
        {
            _pwm = 1000;
            Releases.Add(_at.Lat / 1e7);
        }
    }

    private void Stream<T>(T message)
        where T : unmanaged, IPayload
    {
        if (_streams.Contains(T.Id))
        {
            Say(message);
        }
    }

    private void Say<T>(T message)
        where T : unmanaged, IPayload
    {
        if (!IsSilent && _random.NextDouble() >= loss)
        {
            send(Frame.Encode(message, 1, 1, 0));
        }
    }
}
