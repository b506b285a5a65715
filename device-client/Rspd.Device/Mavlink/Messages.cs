using System.Runtime.InteropServices;

namespace Rspd.Device.Mavlink;

// The part of MAVLink's common set that a delivery needs. Each struct is its message's payload byte for byte, with the
// protocol's own field names in wire order. Trailing fields that nothing here uses are left off, as senders may do.

public interface IPayload
{
    static abstract uint Id { get; }

    /// <summary>The protocol's digest of the message's layout, which goes into the checksum.</summary>
    static abstract byte CrcExtra { get; }
}

[StructLayout(LayoutKind.Sequential, Pack = 1)]
public readonly record struct Heartbeat(
    uint CustomMode,
    byte Type,
    byte Autopilot,
    byte BaseMode,
    byte SystemStatus,
    byte MavlinkVersion
) : IPayload
{
    public static uint Id => 0;

    public static byte CrcExtra => 50;
}

[StructLayout(LayoutKind.Explicit, Size = 31)]
internal readonly record struct SysStatus([field: FieldOffset(30)] sbyte BatteryRemaining) : IPayload
{
    public static uint Id => 1;

    public static byte CrcExtra => 124;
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
    public ushort Pwm(int servo) => (ushort)((servo <= 8 ? First : Second).Bits >> (16 * ((servo - 1) % 8)));
}

/// <summary>Eight outputs of 16 bits each.</summary>
[StructLayout(LayoutKind.Sequential, Pack = 1)]
internal readonly record struct Servos(ulong Low, ulong High)
{
    public UInt128 Bits => new(High, Low);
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
internal readonly record struct MissionCount(ushort Count, byte TargetSystem, byte TargetComponent) : IPayload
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
    byte Autocontinue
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

/// <summary>The severity. Up to 50 characters follow it.</summary>
[StructLayout(LayoutKind.Sequential, Pack = 1)]
internal readonly record struct StatusText(byte Severity) : IPayload
{
    public static uint Id => 253;

    public static byte CrcExtra => 83;
}

public enum MavCommand : ushort
{
    Waypoint = 16,
    Land = 21,
    Takeoff = 22,
    Delay = 93,
    PayloadPlace = 94,
    SetMode = 176,
    Gripper = 211,
    SetMissionCurrent = 224,
    MissionStart = 300,
    Arm = 400,
    SetMessageInterval = 511,
}
