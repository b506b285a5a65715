using System.Text.Json;
using Rspd.Device.Mavlink;
using Rspd.Device.Mavlink.Items;
using Rspd.V1;

namespace Rspd.Cli.Plans;

/// <summary>One trip as a QGroundControl .plan file, with the very items that the device client would upload.</summary>
internal static class QGroundControlFile
{
    private const int FileVersion = 1;
    private const int SectionVersion = 2;

    // Values of MAVLink's MAV_TYPE. A ground station treats every VTOL alike.
    private const int Quadrotor = 2;
    private const int VtolQuadrotor = 20;

    // The format asks for these, in metres per second, to estimate a mission's time. They are not uploaded.
    private const int CruiseSpeed = 15;
    private const int HoverSpeed = 5;

    // Each item's own frame says what its height is measured from.
    private const int MixedAltitudeMode = 0;

    // MAVLink carries a latitude or a longitude as a whole number of these.
    private const double UnitsPerDegree = 1e7;

    private static readonly JsonSerializerOptions Indented = new() { WriteIndented = true };

    public static void Write(string path, Location depot, Package package, Aircraft aircraft, Profile profile)
    {
        var plan = new
        {
            fileType = "Plan",
            version = FileVersion,
            groundStation = "RspdGrpc",
            geoFence = new
            {
                version = SectionVersion,
                circles = Array.Empty<object>(),
                polygons = Array.Empty<object>(),
            },
            rallyPoints = new { version = SectionVersion, points = Array.Empty<object>() },
            mission = MissionSection(depot, package.Route, aircraft, TripItems.For(depot, package, aircraft, profile)),
        };
        File.WriteAllText(path, JsonSerializer.Serialize(plan, Indented));
    }

    private static object MissionSection(Location depot, Route? route, Aircraft aircraft, List<MissionItemInt> items) =>
        new
        {
            version = SectionVersion,
            firmwareType = (int)aircraft.Firmware,
            vehicleType = aircraft.IsVtol ? VtolQuadrotor : Quadrotor,
            cruiseSpeed = CruiseSpeed,
            hoverSpeed = HoverSpeed,
            globalPlanAltitudeMode = MixedAltitudeMode,
            plannedHomePosition = new[] { depot.LatitudeDeg, depot.LongitudeDeg, route?.DepotGroundM ?? 0 },
            items = items.Select(SimpleItem),
        };

    private static object SimpleItem(MissionItemInt item, int index)
    {
        // JSON has no NaN, so the format takes null for it.
        double? yaw = float.IsNaN(item.Param4) ? null : item.Param4;
        var latitudeDeg = item.X / UnitsPerDegree;
        var longitudeDeg = item.Y / UnitsPerDegree;
        return new
        {
            type = "SimpleItem",
            command = item.Command,
            frame = item.Frame,
            autoContinue = true,
            doJumpId = index + 1,
            @params = new double?[] { item.Param1, item.Param2, item.Param3, yaw, latitudeDeg, longitudeDeg, item.Z },
        };
    }
}
