namespace Rspd.Device.Mavlink.Items;

/// <summary>
/// A VTOL's trip. It changes between lift motors and wing by itself. It ignores a hold and passes a waypoint at any height, but
/// its landing stops over the place before it sinks.
/// </summary>
internal static class VtolItems
{
    // It would otherwise begin its turn, and drop, well before the site.
    private const float DropRadiusM = 5;

    // ArduPilot's auxiliary function that disarms, and the switch position that sets it off.
    private const float DisarmFunction = 81;
    private const float SwitchHigh = 2;

    /// <summary>From the take-off until the package has gone, and the aircraft is ready to fly back.</summary>
    public static List<MissionItemInt> Outbound(FlightPath path, Profile profile, Firmware firmware)
    {
        var fitted = WingPath.Fit(path);
        List<MissionItemInt> items = [Takeoff(fitted, firmware), .. Waypoints(fitted)];
        if (profile.Release == ReleaseMethod.Wing)
        {
            return
            [
                .. items,
                Item.At(MavCommand.Waypoint, fitted.Points[^1], fitted) with
                {
                    Param2 = DropRadiusM,
                },
                Item.Release,
            ];
        }

        return
        [
            .. items,
            Item.Landing(MavCommand.VtolLand, fitted),
            Item.Release,
            Takeoff(WingPath.Fit(path.Reversed()), firmware),
        ];
    }

    /// <param name="back">The way back.</param>
    /// <param name="firmware">Whose items.</param>
    /// <param name="startsOverSite">Whether it needs a waypoint there, for a failsafe to find the first leg by.</param>
    public static List<MissionItemInt> Inbound(FlightPath back, Firmware firmware, bool startsOverSite)
    {
        var fitted = WingPath.Fit(back);
        MissionItemInt[] start =
            startsOverSite && fitted.Points.Count > 2 ? [Item.At(MavCommand.Waypoint, fitted.Points[0], fitted)] : [];

        // A QuadPlane whose missions go on after a landing would begin a return on the ground, with its motors running for good.
        // The item is reached only once the autopilot finds the landing complete, which is when it would otherwise disarm.
        MissionItemInt[] end =
            firmware == Firmware.ArduPilot ? [Item.Plain(MavCommand.AuxiliaryFunction, DisarmFunction, SwitchHigh)] : [];
        return [.. start, .. Waypoints(fitted), Item.Landing(MavCommand.VtolLand, fitted), .. end];
    }

    private static IEnumerable<MissionItemInt> Waypoints(FlightPath path) =>
        path.Points[1..^1].Select(point => Item.At(MavCommand.Waypoint, point, path));

    /// <summary>A QuadPlane climbs by the item's height from where it stands. PX4 climbs to it, and then heads for the item's place.</summary>
    private static MissionItemInt Takeoff(FlightPath path, Firmware firmware)
    {
        var start = path.Points[0];
        return firmware == Firmware.ArduPilot
            ? Item.At(MavCommand.VtolTakeoff, start.Location, start.HeightM - path.StartGroundM, MavFrame.AboveHome)
            : Item.At(MavCommand.VtolTakeoff, path.Points[1].Location, start.HeightM, path.Frame);
    }
}
