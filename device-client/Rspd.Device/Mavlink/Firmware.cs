namespace Rspd.Device.Mavlink;

/// <summary>The autopilots that this client knows, with their values of MAV_AUTOPILOT.</summary>
public enum Firmware : byte
{
    ArduPilot = 3,
    Px4 = 12,
}
