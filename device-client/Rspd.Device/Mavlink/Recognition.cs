namespace Rspd.Device.Mavlink;

/// <summary>What an autopilot's reports say that it is.</summary>
/// <param name="Aircraft">Null unless it is one that this client flies.</param>
/// <param name="Problem">Otherwise what it is, or what is still awaited, for the crew.</param>
/// <param name="NeedsVtolState">Whether that report would settle it.</param>
internal sealed record Recognition(Aircraft? Aircraft, string Problem = "", bool NeedsVtolState = false)
{
    // Values of MAV_TYPE.
    private const byte FixedWing = 1;
    private const byte FirstVtol = 19;
    private const byte LastVtol = 25;

    private static readonly byte[] Multirotors = [2, 13, 14, 15, 29, 35, 43];
    private static readonly byte[] Helicopters = [3, 4];

    /// <param name="heartbeat">Of ArduPilot or PX4.</param>
    /// <param name="vtolState">Null until it is reported.</param>
    public static Recognition Of(Heartbeat heartbeat, byte? vtolState)
    {
        var firmware = (Firmware)heartbeat.Autopilot;
        var isVtolType = heartbeat.Type is >= FirstVtol and <= LastVtol;
        var isMultirotor = Multirotors.Contains(heartbeat.Type);
        if (firmware == Firmware.Px4)
        {
            return isVtolType || isMultirotor
                ? new(new Aircraft(firmware, isVtolType ? Airframe.Vtol : Airframe.Copter))
                : Refused("PX4", heartbeat.Type);
        }

        // ArduCopter reports a VTOL state too. A QuadPlane that Q_MAV_TYPE disguises as one is found by its parameters.
        if (isMultirotor || Helicopters.Contains(heartbeat.Type))
        {
            return new(new Aircraft(firmware, Airframe.Copter));
        }

        if (!isVtolType && heartbeat.Type != FixedWing)
        {
            return Refused("ArduPilot", heartbeat.Type);
        }

        // A QuadPlane says that it is a fixed wing, and only its VTOL state tells it from one.
        return vtolState switch
        {
            null => new(null, "waiting for the autopilot to say whether it is a VTOL", true),
            not MavVtolState.Undefined => new(new Aircraft(firmware, Airframe.Vtol)),
            _ => Refused("ArduPilot", FixedWing) with { NeedsVtolState = true },
        };
    }

    private static Recognition Refused(string firmware, byte type)
    {
        var name = type switch
        {
            FixedWing => "a fixed wing with no lift motors",
            3 or 4 => "a helicopter",
            5 => "an antenna tracker",
            7 => "an airship",
            10 => "a rover",
            11 => "a boat",
            12 => "a submarine",
            _ => $"of MAVLink type {type}",
        };
        return new(
            null,
            $"the vehicle is {name} ({firmware}); only ArduCopter, QuadPlane, and PX4's multicopter and VTOL are flown"
        );
    }
}
