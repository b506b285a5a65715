namespace Rspd.Device.Mavlink;

// The values of MAVLink's enumerations that a delivery needs. Those that fill a message's field are constants of that field's
// type, since a sender may put any other number there.

/// <summary>MAV_CMD: a command, or an item of a mission.</summary>
internal enum MavCommand : ushort
{
    Waypoint = 16,
    Land = 21,
    Takeoff = 22,
    VtolTakeoff = 84,
    VtolLand = 85,
    Delay = 93,
    PayloadPlace = 94,
    SetMode = 176,
    ReturnPathStart = 188,
    Gripper = 211,
    AuxiliaryFunction = 218,
    SetMissionCurrent = 224,
    MissionStart = 300,
    Arm = 400,
    SetMessageInterval = 511,
    FenceInclusionCorner = 5001,
    FenceExclusionCorner = 5002,
    FenceInclusionCircle = 5003,
    FenceExclusionCircle = 5004,
}

/// <summary>The parameters of <see cref="MavCommand.Gripper"/>.</summary>
internal static class Gripper
{
    public const float Id = 1;
    public const float Release = 0;
    public const float Grab = 1;
}

/// <summary>MAV_COMPONENT, and the id that addresses every system or every component.</summary>
internal static class MavId
{
    public const byte Broadcast = 0;
    public const byte Autopilot = 1;
    public const byte OnboardComputer = 191;
}

/// <summary>MAV_MODE_FLAG: the bits of a heartbeat's base mode.</summary>
internal static class MavModeFlag
{
    public const byte CustomModeEnabled = 0x01;
    public const byte Armed = 0x80;
}

/// <summary>MAV_STATE: a heartbeat's system status.</summary>
internal static class MavState
{
    public const byte Active = 4;
    public const byte Critical = 5;
    public const byte Emergency = 6;
    public const byte FlightTermination = 8;
}

/// <summary>MAV_LANDED_STATE. The higher values are in the air, taking off and landing.</summary>
internal static class MavLandedState
{
    public const byte Undefined = 0;
    public const byte OnGround = 1;
}

/// <summary>MAV_VTOL_STATE. Any other value is that of a VTOL.</summary>
internal static class MavVtolState
{
    public const byte Undefined = 0;
}

/// <summary>MAV_SYS_STATUS_SENSOR: the bits of what is enabled, and of what is healthy.</summary>
internal static class MavSensor
{
    public const uint Fence = 0x10_0000;
}

/// <summary>GPS_FIX_TYPE. A higher value is better.</summary>
internal static class GpsFixType
{
    public const byte ThreeDimensional = 3;
}

/// <summary>MAV_PARAM_TYPE.</summary>
internal static class MavParamType
{
    public const byte Float = 9;
}

/// <summary>MAV_SEVERITY. A lower value is more severe.</summary>
internal static class MavSeverity
{
    public const byte Warning = 4;
}

/// <summary>MAV_FRAME: what an item's height is measured from.</summary>
internal static class MavFrame
{
    public const byte AboveSea = 0;
    public const byte NoPosition = 2;
    public const byte AboveHome = 3;
    public const byte AboveTerrain = 10;

    /// <summary>Each frame with a position has an older number too, which an autopilot may answer with.</summary>
    public static byte WithoutAlias(byte frame) =>
        frame switch
        {
            5 => AboveSea,
            6 => AboveHome,
            11 => AboveTerrain,
            _ => frame,
        };
}

/// <summary>MAV_RESULT: the answer to a command.</summary>
internal static class MavResult
{
    public const byte Unsupported = 3;
    public const byte InProgress = 5;
}

/// <summary>MAV_MISSION_RESULT: the answer to an upload.</summary>
internal static class MavMissionResult
{
    public const byte Accepted = 0;
    public const byte Error = 1;
    public const byte Unsupported = 3;
    public const byte InvalidSequence = 13;
    public const byte Denied = 14;
    public const byte Cancelled = 15;
}

/// <summary>MAV_MISSION_TYPE. Fences and rally points are uploaded with the same messages as a mission.</summary>
internal static class MavMissionType
{
    public const byte Mission = 0;
    public const byte Fence = 1;
}

/// <summary>MISSION_STATE.</summary>
internal static class MavMissionState
{
    public const byte Paused = 4;
    public const byte Complete = 5;
}
