namespace Rspd.Device.Mavlink;

/// <summary>ArduPilot Copter's values of a heartbeat's custom mode.</summary>
internal static class CopterMode
{
    /// <summary>Flies the mission.</summary>
    public const uint Auto = 3;
    public const uint Guided = 4;
    public const uint Rtl = 6;
    public const uint Land = 9;
    public const uint SmartRtl = 21;
    public const uint AutoRtl = 27;
}

/// <summary>
/// PX4's values of a heartbeat's custom mode, which has a main mode in its third byte and a submode in its fourth. A command
/// takes the two apart.
/// </summary>
internal static class Px4Mode
{
    public const uint MainAuto = 4;
    public const uint SubHold = 3;

    public const uint Mission = (MainAuto << 16) | (SubMission << 24);
    public const uint Rtl = (MainAuto << 16) | (SubRtl << 24);
    public const uint Land = (MainAuto << 16) | (SubLand << 24);

    private const uint SubMission = 4;
    private const uint SubRtl = 5;
    private const uint SubLand = 6;
}
