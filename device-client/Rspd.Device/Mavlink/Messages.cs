using System.Runtime.InteropServices;
using System.Text;

namespace Rspd.Device.Mavlink;

// The part of MAVLink's common set that a delivery needs. Each struct is its message's payload byte for byte, with the
// protocol's own field names in wire order. Trailing fields that nothing here uses are left off, as senders may do.

internal interface IPayload
{
    static abstract uint Id { get; }

    /// <summary>The protocol's digest of the message's layout, which goes into the checksum.</summary>
    static abstract byte CrcExtra { get; }
}

[StructLayout(LayoutKind.Sequential, Pack = 1)]
internal readonly record struct Heartbeat(
    uint CustomMode,
    byte Type,
    byte Autopilot,
    byte BaseMode,
    byte SystemStatus,
    byte MavlinkVersion
) : IPayload
{
    // MAV_TYPE_ONBOARD_CONTROLLER and MAV_AUTOPILOT_INVALID, and the version that every sender gives.
    private const byte OnboardController = 18;
    private const byte NotAnAutopilot = 8;
    private const byte ProtocolVersion = 3;

    public static uint Id => 0;

    public static byte CrcExtra => 50;

    /// <summary>The heartbeat that this client sends.</summary>
    public static Heartbeat OfCompanion =>
        new(CustomMode: 0, OnboardController, NotAnAutopilot, BaseMode: 0, MavState.Active, ProtocolVersion);
}

[StructLayout(LayoutKind.Explicit, Size = 31)]
internal readonly record struct SysStatus(
    [field: FieldOffset(4)] uint OnboardControlSensorsEnabled,
    [field: FieldOffset(8)] uint OnboardControlSensorsHealth,
    [field: FieldOffset(30)] sbyte BatteryRemaining
) : IPayload
{
    public static uint Id => 1;

    public static byte CrcExtra => 124;
}

[StructLayout(LayoutKind.Sequential, Pack = 1)]
internal readonly record struct ParamRequestRead(short ParamIndex, byte TargetSystem, byte TargetComponent, ParameterName ParamId)
    : IPayload
{
    public static uint Id => 20;

    public static byte CrcExtra => 214;
}

/// <summary>The protocol calls its first field param_value, which no member of this type can be called.</summary>
[StructLayout(LayoutKind.Sequential, Pack = 1)]
internal readonly record struct ParamValue(
    float Value,
    ushort ParamCount,
    ushort ParamIndex,
    ParameterName ParamId,
    byte ParamType
) : IPayload
{
    public static uint Id => 22;

    public static byte CrcExtra => 220;
}

/// <summary>Up to 16 characters, and zeros after them.</summary>
[StructLayout(LayoutKind.Sequential, Pack = 1)]
internal readonly record struct ParameterName(ulong Low, ulong High)
{
    private const int MaxLength = 16;

    public string Text => Encoding.ASCII.GetString(MemoryMarshal.AsBytes([Low, High])).Split('\0')[0];

    public static ParameterName Of(string text) =>
        MemoryMarshal.Read<ParameterName>(Encoding.ASCII.GetBytes(text.PadRight(MaxLength, '\0')));
}

[StructLayout(LayoutKind.Explicit, Size = 30)]
internal readonly record struct GpsRawInt(
    [field: FieldOffset(20)] ushort Eph,
    [field: FieldOffset(28)] byte FixType,
    [field: FieldOffset(29)] byte SatellitesVisible
) : IPayload
{
    public static uint Id => 24;

    public static byte CrcExtra => 24;
}

[StructLayout(LayoutKind.Sequential, Pack = 1)]
internal readonly record struct GlobalPositionInt(
    uint TimeBootMs,
    int Lat,
    int Lon,
    int Alt,
    int RelativeAlt,
    short Vx,
    short Vy,
    short Vz
) : IPayload
{
    public static uint Id => 33;

    public static byte CrcExtra => 104;
}

[StructLayout(LayoutKind.Sequential, Pack = 1)]
internal readonly record struct ServoOutputRaw(uint TimeUsec, Servos First, byte Port, Servos Second) : IPayload
{
    public static uint Id => 36;

    public static byte CrcExtra => 222;

    /// <summary>The pulse width of an output from 1 to 16, in microseconds.</summary>
    public ushort Pwm(int servo)
    {
        var bank = servo <= Servos.Count ? First : Second;
        return bank.Pwm(index: (servo - 1) % Servos.Count);
    }
}

/// <summary>Eight outputs of 16 bits each.</summary>
[StructLayout(LayoutKind.Sequential, Pack = 1)]
internal readonly record struct Servos(ulong Low, ulong High)
{
    public const int Count = 8;

    private const int BitsPerOutput = 16;

    public ushort Pwm(int index) => (ushort)(new UInt128(High, Low) >> (BitsPerOutput * index));
}

/// <summary>Deprecated, and still what ArduPilot asks with.</summary>
[StructLayout(LayoutKind.Sequential, Pack = 1)]
internal readonly record struct MissionRequest(ushort Seq, byte TargetSystem, byte TargetComponent, byte MissionType) : IPayload
{
    public static uint Id => 40;

    public static byte CrcExtra => 230;
}

[StructLayout(LayoutKind.Sequential, Pack = 1)]
internal readonly record struct MissionCurrent(ushort Seq, ushort Total, byte MissionState) : IPayload
{
    public static uint Id => 42;

    public static byte CrcExtra => 28;
}

[StructLayout(LayoutKind.Sequential, Pack = 1)]
internal readonly record struct MissionRequestList(byte TargetSystem, byte TargetComponent, byte MissionType) : IPayload
{
    public static uint Id => 43;

    public static byte CrcExtra => 132;
}

[StructLayout(LayoutKind.Sequential, Pack = 1)]
internal readonly record struct MissionCount(ushort Count, byte TargetSystem, byte TargetComponent, byte MissionType) : IPayload
{
    public static uint Id => 44;

    public static byte CrcExtra => 221;
}

[StructLayout(LayoutKind.Sequential, Pack = 1)]
internal readonly record struct MissionItemReached(ushort Seq) : IPayload
{
    public static uint Id => 46;

    public static byte CrcExtra => 11;
}

[StructLayout(LayoutKind.Sequential, Pack = 1)]
internal readonly record struct MissionAck(byte TargetSystem, byte TargetComponent, byte Type, byte MissionType) : IPayload
{
    public static uint Id => 47;

    public static byte CrcExtra => 153;
}

[StructLayout(LayoutKind.Sequential, Pack = 1)]
internal readonly record struct MissionRequestInt(ushort Seq, byte TargetSystem, byte TargetComponent, byte MissionType)
    : IPayload
{
    public static uint Id => 51;

    public static byte CrcExtra => 196;
}

[StructLayout(LayoutKind.Sequential, Pack = 1)]
public readonly record struct MissionItemInt(
    float Param1,
    float Param2,
    float Param3,
    float Param4,
    int X,
    int Y,
    float Z,
    ushort Seq,
    ushort Command,
    byte TargetSystem,
    byte TargetComponent,
    byte Frame,
    byte Current,
    byte Autocontinue,
    byte MissionType
) : IPayload
{
    public static uint Id => 73;

    public static byte CrcExtra => 38;
}

[StructLayout(LayoutKind.Sequential, Pack = 1)]
internal readonly record struct CommandLong(
    float Param1,
    float Param2,
    float Param3,
    float Param4,
    float Param5,
    float Param6,
    float Param7,
    ushort Command,
    byte TargetSystem,
    byte TargetComponent,
    byte Confirmation
) : IPayload
{
    public static uint Id => 76;

    public static byte CrcExtra => 152;
}

[StructLayout(LayoutKind.Sequential, Pack = 1)]
internal readonly record struct CommandAck(
    ushort Command,
    byte Result,
    byte Progress,
    int ResultParam2,
    byte TargetSystem,
    byte TargetComponent
) : IPayload
{
    public static uint Id => 77;

    public static byte CrcExtra => 143;
}

[StructLayout(LayoutKind.Sequential, Pack = 1)]
internal readonly record struct TerrainCheck(int Lat, int Lon) : IPayload
{
    public static uint Id => 135;

    public static byte CrcExtra => 203;
}

/// <summary>A spacing of 0 means that the ground there is not known.</summary>
[StructLayout(LayoutKind.Sequential, Pack = 1)]
internal readonly record struct TerrainReport(int Lat, int Lon, float TerrainHeight, float CurrentHeight, ushort Spacing)
    : IPayload
{
    public static uint Id => 136;

    public static byte CrcExtra => 1;
}

[StructLayout(LayoutKind.Sequential, Pack = 1)]
internal readonly record struct FenceStatus(uint BreachTime, ushort BreachCount, byte BreachStatus) : IPayload
{
    public static uint Id => 162;

    public static byte CrcExtra => 189;
}

[StructLayout(LayoutKind.Sequential, Pack = 1)]
internal readonly record struct HomePosition(int Latitude, int Longitude) : IPayload
{
    public static uint Id => 242;

    public static byte CrcExtra => 104;
}

[StructLayout(LayoutKind.Sequential, Pack = 1)]
internal readonly record struct ExtendedSysState(byte VtolState, byte LandedState) : IPayload
{
    public static uint Id => 245;

    public static byte CrcExtra => 130;
}

/// <summary>The severity. The text follows it, and ends at a zero byte or at its greatest length.</summary>
[StructLayout(LayoutKind.Sequential, Pack = 1)]
internal readonly record struct StatusText(byte Severity) : IPayload
{
    public const int TextOffset = 1;
    public const int MaxLength = 50;

    public static uint Id => 253;

    public static byte CrcExtra => 83;
}
