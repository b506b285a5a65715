using Rspd.V1;

namespace Rspd.Device.Mavlink;

/// <summary>One trip as an autopilot's mission: take off, fly out, release, climb, fly back, land.</summary>
public static class TripItems
{
    private const float HoldBeforeReleaseSeconds = 1;

    // The mission would not wait for the gripper by itself.
    private const float DelayAfterReleaseSeconds = 3;

    // How far a package that is being placed may be lowered, in cruise heights.
    private const double MaxPlaceDescent = 2;

    // Where the item that lets the package go stands in the list that For gives.
    private const int PlaceIndex = 2;
    private const int GripperIndex = 3;

    // A yaw that is not a number leaves the heading to the autopilot. In any other parameter ArduPilot refuses one.
    private const float AnyYaw = float.NaN;

    /// <summary>Why the firmware cannot fly the profile, if it cannot.</summary>
    public static string? Unsupported(Firmware firmware, Profile profile)
    {
        var needsArduPilot = profile.IsAboveTerrain || profile.Release == ReleaseMethod.Place;
        return firmware == Firmware.Px4 && needsArduPilot ? "PX4 supports neither --release place nor --above-terrain" : null;
    }

    /// <summary>The items in order, without ArduPilot's place for home.</summary>
    public static List<MissionItemInt> For(Location depot, Location site, Profile profile)
    {
        var frame = profile.IsAboveTerrain ? MavFrame.AboveTerrain : MavFrame.AboveHome;
        var cruiseM = profile.CruiseHeightM;
        return
        [
            ItemAt(MavCommand.Takeoff, depot, cruiseM, frame),
            ItemAt(MavCommand.Waypoint, site, cruiseM, frame),
            .. ReleaseItems(site, profile, frame),
            ItemAt(MavCommand.Waypoint, site, cruiseM, frame),
            ItemAt(MavCommand.Waypoint, depot, cruiseM, frame),
            ItemAt(MavCommand.Land, depot, heightM: 0, MavFrame.AboveHome),
        ];
    }

    /// <summary>The items as uploaded. ArduPilot keeps home as item 0 and never flies it.</summary>
    internal static List<MissionItemInt> ForUpload(Trip trip, Firmware firmware, Profile profile)
    {
        var items = For(trip.Depot, trip.Package.Location, profile);
        if (firmware == Firmware.ArduPilot)
        {
            items.Insert(0, ItemAt(MavCommand.Waypoint, trip.Depot, heightM: 0, MavFrame.AboveSea));
        }

        return items;
    }

    /// <summary>The sequence number, as uploaded, of the item that lets the package go.</summary>
    internal static int ReleaseSeq(Firmware firmware, Profile profile)
    {
        var index = profile.Release == ReleaseMethod.Place ? PlaceIndex : GripperIndex;
        var homeItems = firmware == Firmware.ArduPilot ? 1 : 0;
        return homeItems + index;
    }

    private static MissionItemInt[] ReleaseItems(Location site, Profile profile, byte frame)
    {
        if (profile.Release == ReleaseMethod.Place)
        {
            // Its fourth parameter is not a yaw.
            var place = ItemAt(MavCommand.PayloadPlace, site, profile.CruiseHeightM, frame);
            var maxDescentM = (float)(MaxPlaceDescent * profile.CruiseHeightM);
            return [place with { Param1 = maxDescentM, Param4 = 0 }];
        }

        var descend = ItemAt(MavCommand.Waypoint, site, profile.ReleaseHeightM, frame);
        var descendAndHold = descend with { Param1 = HoldBeforeReleaseSeconds };
        return
        [
            descendAndHold,
            Item(MavCommand.Gripper, Gripper.Id, Gripper.Release),
            Item(MavCommand.Delay, DelayAfterReleaseSeconds),
        ];
    }

    private static MissionItemInt ItemAt(MavCommand command, Location place, double heightM, byte frame) =>
        Item(command) with
        {
            Param4 = AnyYaw,
            X = (int)Math.Round(place.LatitudeDeg * Units.DegreesE7),
            Y = (int)Math.Round(place.LongitudeDeg * Units.DegreesE7),
            Z = (float)heightM,
            Frame = frame,
        };

    private static MissionItemInt Item(MavCommand command, float param1 = 0, float param2 = 0) =>
        new()
        {
            Command = (ushort)command,
            Param1 = param1,
            Param2 = param2,
            Frame = MavFrame.NoPosition,
            Autocontinue = 1,
        };
}
