using Rspd.V1;

namespace Rspd.Device.Mavlink;

/// <summary>One trip as an autopilot's mission: take off, fly out, release, climb, fly back, land.</summary>
public static class TripItems
{
    private const byte AboveSea = 0;
    private const byte NoPosition = 2;
    private const byte AboveHome = 3;
    private const byte AboveTerrain = 10;

    /// <summary>Why the firmware cannot fly the profile, if it cannot.</summary>
    public static string? Unsupported(Firmware firmware, Profile profile) =>
        firmware == Firmware.Px4 && (profile.IsAboveTerrain || profile.Release == ReleaseMethod.Place)
            ? "PX4 supports neither --release place nor --above-terrain"
            : null;

    /// <summary>The items in order, without ArduPilot's place for home.</summary>
    public static List<MissionItemInt> For(Location depot, Location site, Profile profile)
    {
        var (frame, cruise) = (profile.IsAboveTerrain ? AboveTerrain : AboveHome, profile.CruiseHeightM);

        // The delay gives the gripper time, which the mission would not wait for.
        MissionItemInt[] release =
            profile.Release == ReleaseMethod.Place
                ? [At(MavCommand.PayloadPlace, site, cruise, frame) with { Param1 = (float)(2 * cruise), Param4 = 0 }]
                :
                [
                    At(MavCommand.Waypoint, site, profile.ReleaseHeightM, frame) with
                    {
                        Param1 = 1,
                    },
                    Do(MavCommand.Gripper, 1),
                    Do(MavCommand.Delay, 3),
                ];
        return
        [
            At(MavCommand.Takeoff, depot, cruise, frame),
            At(MavCommand.Waypoint, site, cruise, frame),
            .. release,
            At(MavCommand.Waypoint, site, cruise, frame),
            At(MavCommand.Waypoint, depot, cruise, frame),
            At(MavCommand.Land, depot, 0, AboveHome),
        ];
    }

    /// <summary>The items as uploaded. ArduPilot keeps home as item 0 and never flies it.</summary>
    public static List<MissionItemInt> For(Trip trip, Firmware firmware, Profile profile) =>
        [
            .. firmware == Firmware.ArduPilot
                ? [At(MavCommand.Waypoint, trip.Depot, 0, AboveSea)]
                : Array.Empty<MissionItemInt>(),
            .. For(trip.Depot, trip.Package.Location, profile),
        ];

    /// <summary>The sequence number of the item that lets the package go.</summary>
    public static int ReleaseSeq(Firmware firmware, Profile profile) =>
        (profile.Release == ReleaseMethod.Place ? 2 : 3) + (firmware == Firmware.ArduPilot ? 1 : 0);

    // A yaw that is not a number leaves the heading to the autopilot. In any other parameter ArduPilot refuses one.
    private static MissionItemInt At(MavCommand command, Location place, double height, byte frame) =>
        Do(command, 0) with
        {
            Param4 = float.NaN,
            X = (int)Math.Round(place.LatitudeDeg * 1e7),
            Y = (int)Math.Round(place.LongitudeDeg * 1e7),
            Z = (float)height,
            Frame = frame,
        };

    private static MissionItemInt Do(MavCommand command, float param1) =>
        new()
        {
            Command = (ushort)command,
            Param1 = param1,
            Frame = NoPosition,
            Autocontinue = 1,
        };
}
