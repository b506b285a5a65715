using Rspd.Commands;
using Rspd.Geography;
using Rspd.Messages;
using Rspd.V1;

namespace Rspd.Cli.Plans;

/// <summary>What a package's route is, and what it gains over a straight leg, as a person reads it.</summary>
internal static class RouteView
{
    // A route that is no more than this longer is the straight leg.
    private const double RoundingKm = 0.0005;

    public static IEnumerable<Fact> Facts(Package package)
    {
        if (package.Route is not { Waypoints: [var depot, .., var site] } route)
        {
            yield break;
        }

        var lengthKm = Geodesy.LengthKm(route);
        var detourKm = lengthKm - Geodesy.DistanceKm(depot.Location, site.Location);
        var isStraight = detourKm < RoundingKm && route.StraightLegObstacle.Length == 0;
        yield return new Fact(
            "Route",
            $"{lengthKm:N1} km each way, " + (isStraight ? "straight" : $"with a detour of {detourKm:0.0##} km")
        );
        if (route.StraightLegObstacle.Length > 0)
        {
            yield return new Fact("Straight leg", $"cannot be flown: it meets {route.StraightLegObstacle}");
        }
        else if (!isStraight && route.StraightLegLoss is { } straight && package.LegLoss is { } routed)
        {
            var saved = Words.Chance(TripLoss(straight) - TripLoss(routed));
            var losses = $"{Words.Chance(TripLoss(routed))}, against {Words.Chance(TripLoss(straight))} on the straight leg";
            yield return new Fact("Risk saved", $"{saved}: the trip loss is {losses}");
        }

        if (route.HasMaxHeightAboveGroundM)
        {
            var topM = route.Waypoints.Max(waypoint => waypoint.AltitudeM);
            yield return new Fact(
                "Height",
                $"up to {route.MaxHeightAboveGroundM:N0} m above the ground, and {topM:N0} m above sea level"
            );
            yield return new Fact("Ground", $"{route.DepotGroundM:N0} m at the depot, and {route.SiteGroundM:N0} m at the site");
        }
    }

    public static double TripLoss(LegLoss loss) => Planning.Risk.FromLegLosses(loss.Outbound, loss.Inbound).TripLoss;
}
