using Rspd.Device.Mavlink;
using Rspd.V1;
using Heartbeat = Rspd.Device.Mavlink.Heartbeat;

namespace Rspd.Testing;

/// <summary>
/// An autopilot with the known quirks of each kind of aircraft. It flies each item in a few ticks, and notes anything that a
/// client must never do.
/// </summary>
internal sealed class ScriptedAutopilot
{
    private const int TicksPerItem = 6;
    private const ushort ClosedPwm = 2000;

    private readonly bool _isPx4;
    private readonly bool _isQuadPlane;
    private readonly Firmware _firmware;
    private readonly Location _home;
    private (int Lat, int Lon, int HeightMm) _at;
    private int _current;
    private int _ticks;

    public ScriptedAutopilot(
        Firmware firmware,
        Airframe airframe,
        Location home,
        Action<byte[]> send,
        double loss = 0,
        int seed = 1
    )
    {
        _firmware = firmware;
        _home = home;
        _isPx4 = firmware == Firmware.Px4;
        _isQuadPlane = !_isPx4 && airframe == Airframe.Vtol;
        Link = new ScriptedLink(send, loss, seed);
        Missions = new ScriptedMissions(_isPx4, Link);
        Parameters = ScriptedParameters.Of(firmware, airframe);
        Type = (airframe, _isPx4) switch
        {
            (Airframe.Copter, _) => 2,
            (_, true) => 22,
            _ => 1,
        };
        MoveTo(home);
    }

    public ScriptedLink Link { get; }

    public ScriptedMissions Missions { get; }

    public List<MissionItemInt> Mission => Missions.Mission;

    public Dictionary<string, double> Parameters { get; }

    /// <summary>Its MAV_TYPE.</summary>
    public byte Type { get; set; }

    /// <summary>ArduCopter too says that it hovers.</summary>
    public byte VtolState { get; set; } = 3;

    public bool IsArmed { get; set; }

    public bool IsFlying { get; set; }

    public uint Mode { get; set; }

    public byte Status { get; set; } = 3;

    public GpsRawInt Gps { get; set; } = new(Eph: 120, FixType: 3, SatellitesVisible: 10);

    public sbyte BatteryPercent { get; set; } = 77;

    public ushort BreachCount { get; set; }

    /// <summary>The gripper's output, which is number 9.</summary>
    public ushort Pwm { get; set; } = ClosedPwm;

    /// <summary>Its own terrain, in metres above that at home, by the latitude in degrees. Null if it has none.</summary>
    public Func<double, double>? Terrain { get; set; }

    /// <summary>The latitude of each release, in degrees.</summary>
    public List<double> Releases { get; } = [];

    /// <summary>What it takes the ground at home to be, in metres above sea level.</summary>
    public double HomeGroundM { get; set; }

    /// <summary>Each place that it has flown to, in degrees, with its height above home.</summary>
    public List<(double LatitudeDeg, double LongitudeDeg, double HeightM)> Track { get; } = [];

    /// <summary>The speed of descent that it reports.</summary>
    public short SinkCmPerSecond { get; set; }

    /// <summary>But for those that ask for a stream.</summary>
    public List<MavCommand> Commands { get; } = [];

    public List<string> Offences { get; } = [];

    private uint MissionMode => ByKind(copter: 3, quadPlane: 10, px4: 0x0404_0000);

    private uint ReturnMode => ByKind(copter: 6, quadPlane: 11, px4: 0x0504_0000);

    public void Load() => Pwm = ClosedPwm;

    /// <summary>As a crew does, whom the autopilot refuses in the mode that a trip leaves behind.</summary>
    public void ArmByHand() => IsArmed = Mode != MissionMode && Mode != ReturnMode;

    public void MoveTo(Location place, double heightM = 0) =>
        _at = ((int)Math.Round(place.LatitudeDeg * 1e7), (int)Math.Round(place.LongitudeDeg * 1e7), (int)(1000 * heightM));

    /// <summary>What a failsafe or a pilot's return ends in.</summary>
    public void LandAt(Location place)
    {
        Mode = Mode == MissionMode ? ReturnMode : Mode;
        IsArmed = false;
        IsFlying = false;
        MoveTo(place);
    }

    public void ComeHome() => LandAt(_home);

    /// <summary>What a failsafe does that joins the marked way back.</summary>
    public void JoinWayBack() => _current = 2 + Mission.FindIndex(item => item.Command == (ushort)MavCommand.ReturnPathStart);

    public void Tick()
    {
        if (++_ticks % TicksPerItem == 0)
        {
            Fly();
            Missions.Ask();
        }

        var fenceBit = Parameters.GetValueOrDefault("FENCE_ENABLE") > 0 ? MavSensor.Fence : 0;
        var altitudeMm = (int)(1000 * HomeGroundM) + _at.HeightMm;
        Link.SendNoise();
        Link.Say(new Heartbeat(Mode, Type, (byte)_firmware, (byte)(IsArmed ? 0x80 : 0), Status, 3));
        Link.Stream(Gps);
        Link.Stream(new GlobalPositionInt(0, _at.Lat, _at.Lon, altitudeMm, _at.HeightMm, 0, 0, SinkCmPerSecond));
        Link.Stream(new MissionCurrent((ushort)_current, 0, 0));
        Link.Stream(new ExtendedSysState(VtolState, (byte)(IsFlying ? 2 : 1)));
        Link.Stream(new HomePosition((int)(_home.LatitudeDeg * 1e7), (int)(_home.LongitudeDeg * 1e7)));
        Link.Stream(new SysStatus(fenceBit, fenceBit, BatteryPercent));
        Link.Stream(new FenceStatus(0, BreachCount, 0));
        Link.Stream(new ServoOutputRaw(0, new Servos(1500, 0), Port: 0, _isPx4 ? default : new Servos(Pwm, 0)));
        Link.Stream(new ServoOutputRaw(0, new Servos(_isPx4 ? Pwm : 1000u, 0), Port: 1, new Servos(1000, 0)));
    }

    public void Hear(Frame frame)
    {
        if (!Link.Carries() || Link.Signing?.FindFault(frame) is not null)
        {
            return;
        }

        Note(frame.MessageId == MissionCount.Id && IsFlying, "upload in the air");
        Note(frame.MessageId == MissionCount.Id && _isPx4 && Mode == MissionMode, "upload in mission mode");
        Missions.Hear(frame);
        if (frame.As<CommandLong>() is { } command)
        {
            Link.Say(new CommandAck(command.Command, Obey(command), 0, 0, 1, 191));
        }
        else if (frame.As<ParamRequestRead>() is { } request && Parameters.TryGetValue(request.ParamId.Text, out var value))
        {
            var isWhole = _isPx4 && !request.ParamId.Text.EndsWith("DIST", StringComparison.Ordinal);
            var encoded = isWhole ? BitConverter.Int32BitsToSingle((int)value) : (float)value;
            Link.Say(new ParamValue(encoded, 0, 0, request.ParamId, (byte)(isWhole ? 6 : 9)));
        }
        else if (frame.As<TerrainCheck>() is { } place && Terrain is not null)
        {
            Link.Say(new TerrainReport(place.Lat, place.Lon, (float)(HomeGroundM + Terrain(place.Lat / 1e7)), 0, Spacing: 100));
        }
    }

    private uint ByKind(uint copter, uint quadPlane, uint px4) =>
        _isPx4 ? px4
        : _isQuadPlane ? quadPlane
        : copter;

    private void Note(bool hasHappened, string offence) => Offences.AddRange(hasHappened ? [offence] : []);

    private byte Obey(CommandLong order)
    {
        const byte Failed = 4;
        var command = (MavCommand)order.Command;
        if (command == MavCommand.SetMessageInterval)
        {
            Link.Streams.Add((uint)order.Param1);
            return 0;
        }

        Commands.Add(command);
        Note(
            (IsFlying && Mode != MissionMode) || (Status == 5 && order.Param1 != 0),
            $"{command} against the pilot or a failsafe"
        );
        switch (command)
        {
            case MavCommand.SetMode:
                Mode = _isPx4 ? ((uint)order.Param2 << 16) | ((uint)order.Param3 << 24) : (uint)order.Param2;
                Note(_isQuadPlane && Mode != 19, $"a QuadPlane put into mode {Mode}");
                break;
            case MavCommand.Arm when order.Param1 == 0:
                Note(IsFlying, "a disarm in the air");
                IsArmed = false;
                break;
            case MavCommand.Arm when Mode == MissionMode || Mode == ReturnMode:
                return Failed;
            case MavCommand.Arm:
                IsArmed = true;
                break;
            case MavCommand.MissionStart:
                Mode = MissionMode;
                IsArmed |= _isPx4;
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
        var command = (MavCommand)item.Command;
        if (item.Frame != MavFrame.NoPosition)
        {
            FlyTo(item, command);
        }

        if (command == MavCommand.AuxiliaryFunction)
        {
            Note(IsFlying, "a disarm in the air");
            IsArmed = false;
        }

        if (command is MavCommand.Gripper or MavCommand.PayloadPlace)
        {
            Pwm = 1000;
            Releases.Add(_at.Lat / 1e7);
        }
    }

    private void FlyTo(MissionItemInt item, MavCommand command)
    {
        var isVtol = Type != 2;
        var isTakeoff = command == (isVtol ? MavCommand.VtolTakeoff : MavCommand.Takeoff);
        Note(!IsFlying && !isTakeoff, "a start with no take-off");
        var heightM = item.Frame == MavFrame.AboveSea ? item.Z - HomeGroundM : item.Z;

        // A take-off is vertical, and a QuadPlane's counts from where it stands.
        heightM += isTakeoff && _isQuadPlane ? _at.HeightMm / 1000.0 : 0;
        _at = isTakeoff ? _at with { HeightMm = (int)(1000 * heightM) } : (item.X, item.Y, (int)(1000 * heightM));
        Track.Add((_at.Lat / 1e7, _at.Lon / 1e7, heightM));
        IsFlying = command != (isVtol ? MavCommand.VtolLand : MavCommand.Land);
        if (IsFlying)
        {
            return;
        }

        // With the option to go on after a landing, a QuadPlane does not disarm even after its last.
        var goesOn = _isPx4 || Parameters["MIS_OPTIONS"] == 4;
        var isLast = _current == Mission.Count;
        IsArmed = goesOn && (!isLast || _isQuadPlane);
        Mode = isLast && IsArmed ? ReturnMode : Mode;
    }
}
