using Rspd.V1;

namespace Rspd.Testing;

/// <summary>
/// A site 2.2 km north of the depot and 100 m higher, reached by three sides of a rectangle. At 10° north a hundredth of a
/// degree is 1,096 m of longitude and 1,106 m of latitude, so the legs are 1,096, 2,212 and 1,096 m long: 4.4 km in all.
/// </summary>
internal static class Detour
{
    public const double DepotGroundM = 500;

    public static Location Depot => new() { LatitudeDeg = 10, LongitudeDeg = 20 };

    public static Package Package(string id = "a") =>
        new()
        {
            Id = id,
            Reward = 10,
            LegSurvival = 1,
            Location = new() { LatitudeDeg = 10.02, LongitudeDeg = 20 },
            Route = new()
            {
                DepotGroundM = DepotGroundM,
                SiteGroundM = 600,
                Waypoints = { At(10, 20, 560), At(10, 20.01, 620), At(10.02, 20.01, 720), At(10.02, 20, 680) },
            },
        };

    public static Package WithoutAltitudes(string id = "a")
    {
        var package = Package(id);
        package.Route = new()
        {
            Waypoints = { package.Route.Waypoints.Select(point => new Waypoint { Location = point.Location }) },
        };
        return package;
    }

    public static Package WithoutRoute(string id = "a")
    {
        var package = Package(id);
        package.Route = null;
        return package;
    }

    public static Instance Instance(params Package[] packages) =>
        new()
        {
            EpochCount = 2,
            Depot = Depot,
            Packages = { packages },
        };

    public static Waypoint At(double latitudeDeg, double longitudeDeg, double altitudeM) =>
        new()
        {
            Location = new() { LatitudeDeg = latitudeDeg, LongitudeDeg = longitudeDeg },
            AltitudeM = altitudeM,
        };
}
