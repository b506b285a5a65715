using Rspd.Geography;
using Rspd.V1;

namespace Rspd.Device.Flight;

/// <summary>Lengths and places along a route that <see cref="Messages.RouteRules"/> accepts.</summary>
internal static class RouteGeometry
{
    // The WGS 84 ellipsoid's polar radius over its equatorial one.
    private const double AxisRatio = 1 - (1 / 298.257223563);

    public static bool HasAltitudes(this Route route) => route.Waypoints is [{ HasAltitudeM: true }, ..];

    /// <summary>The waypoints, with each leg that is longer than the limit cut into equal parts.</summary>
    public static List<Waypoint> CutLegs(this Route route, double maxLegKm)
    {
        List<Waypoint> waypoints = [route.Waypoints[0]];
        foreach (var leg in Legs(route))
        {
            var partCount = Math.Ceiling(leg.Km / maxLegKm);
            for (var part = 1; part < partCount; part++)
            {
                waypoints.Add(Along(leg, part / partCount));
            }

            waypoints.Add(leg.To);
        }

        return waypoints;
    }

    /// <summary>The point at a share of the route's length, from 0 at the depot to 1 at the site.</summary>
    public static Waypoint PointAt(this Route route, double share)
    {
        var kmLeft = share * Geodesy.LengthKm(route);
        foreach (var leg in Legs(route))
        {
            if (kmLeft < leg.Km)
            {
                return Along(leg, kmLeft / leg.Km);
            }

            kmLeft -= leg.Km;
        }

        return route.Waypoints[^1];
    }

    private static IEnumerable<Leg> Legs(Route route) =>
        route.Waypoints.Zip(route.Waypoints.Skip(1), (from, to) =>
            new Leg(from, to, Geodesy.DistanceKm(from.Location, to.Location))
        );

    private static Waypoint Along(Leg leg, double share)
    {
        var waypoint = new Waypoint { Location = Between(leg.From.Location, leg.To.Location, share) };
        if (leg.From.HasAltitudeM)
        {
            waypoint.AltitudeM = double.Lerp(leg.From.AltitudeM, leg.To.AltitudeM, share);
        }

        return waypoint;
    }

    /// <summary>
    /// A point of the great circle through the reduced latitudes, on which <see cref="Geodesy"/> measures too. That stays
    /// within a metre of the geodesic on a leg of 100 km, and within 11 m on one of 400 km.
    /// </summary>
    public static Location Between(Location from, Location to, double share)
    {
        var start = DirectionOf(from);
        var end = DirectionOf(to);
        var arc = Math.Acos(Math.Clamp((start.X * end.X) + (start.Y * end.Y) + (start.Z * end.Z), -1, 1));
        if (arc == 0)
        {
            return from;
        }

        var startWeight = Math.Sin((1 - share) * arc);
        var endWeight = Math.Sin(share * arc);
        var x = (startWeight * start.X) + (endWeight * end.X);
        var y = (startWeight * start.Y) + (endWeight * end.Y);
        var z = (startWeight * start.Z) + (endWeight * end.Z);
        return new()
        {
            LatitudeDeg = double.RadiansToDegrees(Math.Atan2(z, AxisRatio * double.Hypot(x, y))),
            LongitudeDeg = double.RadiansToDegrees(Math.Atan2(y, x)),
        };
    }

    private static UnitVector DirectionOf(Location location)
    {
        var reducedLatitude = Math.Atan(AxisRatio * Math.Tan(double.DegreesToRadians(location.LatitudeDeg)));
        var (sinLatitude, cosLatitude) = Math.SinCos(reducedLatitude);
        var (sinLongitude, cosLongitude) = Math.SinCos(double.DegreesToRadians(location.LongitudeDeg));
        return new UnitVector(cosLatitude * cosLongitude, cosLatitude * sinLongitude, sinLatitude);
    }

    private sealed record Leg(Waypoint From, Waypoint To, double Km);

    private readonly record struct UnitVector(double X, double Y, double Z);
}
