using Rspd.V1;

namespace Rspd.Device.Mavlink;

/// <summary>One trip as an autopilot's mission: take off, fly out, release, climb, fly back, land.</summary>
public static class TripItems
{
    private const float HoldBeforeReleaseSeconds = 1;

    // The mission would not wait for the gripper by itself.
    private const float DelayAfterReleaseSeconds = 3;

    // An autopilot rounds off a waypoint with no hold. It would sink before it reached the site, and leave before it had climbed.
    private const float HoldOverSiteSeconds = 1;

    // How far a package that is being placed may be lowered, in heights of the arrival above the site.
    private const double MaxPlaceDescent = 2;

    // A yaw that is not a number leaves the heading to the autopilot. In any other parameter ArduPilot refuses one.
    private const float AnyYaw = float.NaN;

    /// <summary>Why the firmware cannot fly the profile, if it cannot.</summary>
    public static string? Unsupported(Firmware firmware, Profile profile)
    {
        var needsArduPilot = profile.IsAboveTerrain || profile.Release == ReleaseMethod.Place;
        return firmware == Firmware.Px4 && needsArduPilot ? "PX4 supports neither --release place nor --above-terrain" : null;
    }

    /// <summary>The items in order, without ArduPilot's place for home. Any route is flown out, and back in reverse.</summary>
    /// <param name="depot">Where the trip starts and ends.</param>
    /// <param name="package">It has a location, and any route of its has passed <see cref="Messages.RouteRules"/>.</param>
    /// <param name="profile">The release, and the heights that no route gives.</param>
    public static List<MissionItemInt> For(Location depot, Package package, Profile profile)
    {
        var path = FlightPath.Of(depot, package, profile);
        var waypoints = path.Outbound.Select(point => ItemAt(MavCommand.Waypoint, point)).ToList();
        if (package.Route is not null)
        {
            waypoints[^1] = waypoints[^1] with { Param1 = HoldOverSiteSeconds };
        }

        return
        [
            ItemAt(MavCommand.Takeoff, path.Outbound[0]),
            .. waypoints.Skip(1),
            .. ReleaseItems(path, profile),
            .. Enumerable.Reverse(waypoints),
            ItemAt(MavCommand.Land, new PathPoint(depot, HeightM: 0, MavFrame.AboveHome)),
        ];
    }

    /// <summary>The items as uploaded. ArduPilot keeps home as item 0 and never flies it.</summary>
    internal static List<MissionItemInt> ForUpload(Trip trip, Firmware firmware, Profile profile)
    {
        var items = For(trip.Depot, trip.Package, profile);
        if (firmware == Firmware.ArduPilot)
        {
            items.Insert(0, ItemAt(MavCommand.Waypoint, new PathPoint(trip.Depot, HeightM: 0, MavFrame.AboveSea)));
        }

        return items;
    }

    /// <summary>The sequence number, as uploaded, of the item that lets the package go.</summary>
    internal static int ReleaseSeq(Trip trip, Firmware firmware, Profile profile)
    {
        var homeItems = firmware == Firmware.ArduPilot ? 1 : 0;
        var outboundItems = FlightPath.Of(trip.Depot, trip.Package, profile).Outbound.Count;
        var descentItems = profile.Release == ReleaseMethod.Place ? 0 : 1;
        return homeItems + outboundItems + descentItems;
    }

    private static MissionItemInt[] ReleaseItems(FlightPath path, Profile profile)
    {
        if (profile.Release == ReleaseMethod.Place)
        {
            // Its fourth parameter is not a yaw.
            var place = ItemAt(MavCommand.PayloadPlace, path.Outbound[^1]);
            var maxDescentM = (float)(MaxPlaceDescent * path.ArrivalHeightM);
            return [place with { Param1 = maxDescentM, Param4 = 0 }];
        }

        var descend = ItemAt(MavCommand.Waypoint, path.Release);
        var descendAndHold = descend with { Param1 = HoldBeforeReleaseSeconds };
        return
        [
            descendAndHold,
            Item(MavCommand.Gripper, Gripper.Id, Gripper.Release),
            Item(MavCommand.Delay, DelayAfterReleaseSeconds),
        ];
    }

    private static MissionItemInt ItemAt(MavCommand command, PathPoint point) =>
        Item(command) with
        {
            Param4 = AnyYaw,
            X = (int)Math.Round(point.Location.LatitudeDeg * Units.DegreesE7),
            Y = (int)Math.Round(point.Location.LongitudeDeg * Units.DegreesE7),
            Z = (float)point.HeightM,
            Frame = point.Frame,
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
