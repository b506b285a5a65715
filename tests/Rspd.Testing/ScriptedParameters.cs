using Rspd.Device.Mavlink;

namespace Rspd.Testing;

internal static class ScriptedParameters
{
    /// <summary>Those of an aircraft that is set up as the manual says, with its fence off.</summary>
    public static Dictionary<string, double> Of(Firmware firmware, Airframe airframe)
    {
        var text = (firmware, airframe) switch
        {
            (Firmware.Px4, _) => "PD_GRIPPER_TYPE=0 GF_ACTION=2 GF_MAX_HOR_DIST=0 GF_MAX_VER_DIST=0",
            (_, Airframe.Vtol) =>
                $"{ArduPilot} Q_ENABLE=1 Q_OPTIONS=0 Q_RTL_MODE=1 RTL_AUTOLAND=4 AIRSPEED_CRUISE=25 TECS_CLMB_MAX=5",
            _ => $"{ArduPilot} BATT_FS_LOW_ACT=6 BATT_FS_CRT_ACT=1 FS_THR_ENABLE=6 FS_GCS_ENABLE=0",
        };
        return text.Split(' ').Select(pair => pair.Split('=')).ToDictionary(pair => pair[0], pair => double.Parse(pair[1]));
    }

    private static string ArduPilot =>
        "GRIP_ENABLE=1 GRIP_TYPE=1 GRIP_RELEASE=1000 SERVO9_FUNCTION=28 MIS_OPTIONS=4 FENCE_ENABLE=0 FENCE_AUTOENABLE=0 "
        + "FENCE_ACTION=1 FENCE_TYPE=7 FENCE_OPTIONS=0 FENCE_RADIUS=30000 FENCE_ALT_MAX=1000 FENCE_ALT_MIN=-10";
}
