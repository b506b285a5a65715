using Rspd.Device.Flight;
using Rspd.Messages;
using Rspd.V1;

namespace Rspd.Device.Mavlink.Items;

/// <summary>One trip as an autopilot's mission: take off, fly out, release, fly back, land.</summary>
public static class TripItems
{
    /// <summary>Why no items can be made for the package. Null if they can.</summary>
    public static string? FindProblem(Location depot, Package package, Aircraft aircraft, Profile profile)
    {
        if (package.Location is null)
        {
            return "the package has no location";
        }

        return RouteRules.FindProblem(depot, package) ?? (aircraft.IsVtol ? FindWingProblem(depot, package, profile) : null);
    }

    /// <summary>The items in order, without ArduPilot's place for home. Any route is flown out, and back in reverse.</summary>
    /// <param name="depot">Where the trip starts and ends.</param>
    /// <param name="package">It has no problem.</param>
    /// <param name="aircraft">It supports the profile.</param>
    /// <param name="profile">The release, and the heights that no route gives.</param>
    /// <param name="marksReturn">Whether to mark the way back, which ArduPilot's failsafes can then join at its nearest point.</param>
    public static List<MissionItemInt> For(
        Location depot,
        Package package,
        Aircraft aircraft,
        Profile profile,
        bool marksReturn = false
    )
    {
        var path = FlightPath.Of(depot, package, profile);
        MissionItemInt[] mark = marksReturn ? [Item.Plain(MavCommand.ReturnPathStart)] : [];
        return aircraft.IsVtol
            ?
            [
                .. VtolItems.Outbound(path, profile, aircraft.Firmware),
                .. mark,
                .. VtolItems.Inbound(path.Reversed(), aircraft.Firmware, marksReturn),
            ]
            : [.. CopterItems.Outbound(path, profile), .. mark, .. CopterItems.Inbound(path.Reversed())];
    }

    /// <summary>The items as uploaded. ArduPilot keeps home as item 0 and never flies it.</summary>
    internal static List<MissionItemInt> ForUpload(Trip trip, Aircraft aircraft, Profile profile, bool marksReturn)
    {
        var items = For(trip.Depot, trip.Package, aircraft, profile, marksReturn);
        if (aircraft.IsArduPilot)
        {
            items.Insert(0, Item.At(MavCommand.Waypoint, trip.Depot, heightM: 0, MavFrame.AboveSea));
        }

        return items;
    }

    /// <summary>The sequence number of the item that lets the package go.</summary>
    internal static int ReleaseSeq(List<MissionItemInt> uploaded) =>
        uploaded.FindIndex(item => (MavCommand)item.Command is MavCommand.Gripper or MavCommand.PayloadPlace);

    private static string? FindWingProblem(Location depot, Package package, Profile profile)
    {
        if (package.Route is { } route && route.HasAltitudes() && Math.Round(route.ClearanceM()) < Aircraft.MinWingHeightM)
        {
            return $"the route keeps {route.ClearanceM():N0} m above the ground, and a VTOL needs {Aircraft.MinWingHeightM}; "
                + "raise the mission's --min-clearance-m";
        }

        return WingPath.FindProblem(FlightPath.Of(depot, package, profile), profile.Release);
    }
}
