namespace Rspd.Device.Mavlink.Items;

/// <summary>A multicopter's trip.</summary>
internal static class CopterItems
{
    /// <summary>How far a package that is being placed may be lowered, in heights of the arrival above the site.</summary>
    public const double MaxPlaceDescent = 2;

    // ArduPilot keeps that distance as centimetres in 16 bits.
    private const double MaxPlaceDescentM = 655;

    // An autopilot rounds off a waypoint with no hold. It would sink before it reached the site, and leave before it had climbed.
    private const float HoldSeconds = 1;

    // The mission would not wait for the gripper by itself.
    private const float DelayAfterReleaseSeconds = 3;

    /// <summary>From the take-off until the package has gone, and the aircraft is ready to fly back.</summary>
    public static List<MissionItemInt> Outbound(FlightPath path, Profile profile)
    {
        var overSite = path.Points[^1];
        List<MissionItemInt> items =
        [
            Item.At(MavCommand.Takeoff, path.Points[0], path),
            .. path.Points[1..^1].Select(point => Item.At(MavCommand.Waypoint, point, path)),
            Held(Item.At(MavCommand.Waypoint, overSite, path)),
        ];
        var delay = Item.Plain(MavCommand.Delay, DelayAfterReleaseSeconds);
        return profile.Release switch
        {
            ReleaseMethod.Land =>
            [
                .. items,
                Item.Landing(MavCommand.Land, path),
                Item.Release,
                delay,
                Item.At(MavCommand.Takeoff, overSite, path),
            ],
            ReleaseMethod.Place => [.. items, Place(path)],
            _ => [.. items, Held(Descent(path, profile)), Item.Release, delay],
        };
    }

    public static List<MissionItemInt> Inbound(FlightPath back) =>
        [
            Held(Item.At(MavCommand.Waypoint, back.Points[0], back)),
            .. back.Points[1..^1].Select(point => Item.At(MavCommand.Waypoint, point, back)),
            Held(Item.At(MavCommand.Waypoint, back.Points[^1], back)),
            Item.At(MavCommand.Land, back.Points[^1].Location, heightM: 0, MavFrame.AboveHome),
        ];

    private static MissionItemInt Held(MissionItemInt waypoint) => waypoint with { Param1 = HoldSeconds };

    private static MissionItemInt Descent(FlightPath path, Profile profile)
    {
        var site = path.Points[^1].Location;
        return profile.IsAboveTerrain
            ? Item.At(MavCommand.Waypoint, site, profile.ReleaseHeightM, MavFrame.AboveTerrain)
            : Item.At(MavCommand.Waypoint, site, path.EndGroundM + profile.ReleaseHeightM, path.Frame);
    }

    /// <summary>Its fourth parameter is not a yaw.</summary>
    private static MissionItemInt Place(FlightPath path)
    {
        var maxDescentM = Math.Min(MaxPlaceDescentM, MaxPlaceDescent * (path.Points[^1].HeightM - path.EndGroundM));
        return Item.At(MavCommand.PayloadPlace, path.Points[^1], path) with { Param1 = (float)maxDescentM, Param4 = 0 };
    }
}
