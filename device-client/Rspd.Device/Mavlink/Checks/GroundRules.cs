using Rspd.Device.Mavlink.Items;

namespace Rspd.Device.Mavlink.Checks;

/// <summary>Whether heights that were set, and not found, are safe over the ground as far as it is known.</summary>
internal static class GroundRules
{
    private const double MinCruiseClearanceM = 10;
    private const double MinReleaseHeightM = 1;

    // How much higher than it was set a release may turn out.
    private const double MaxExtraDropM = 10;

    // A barometer drifts by some metres in a flight, and a survey is no better.
    private const double HeightErrorM = 10;

    /// <summary>For heights above the depot, by the autopilot's terrain. Null if that shows nothing unsafe.</summary>
    public static string? FindProblem(List<GroundSample> samples, Profile profile)
    {
        if (profile.IsAboveTerrain || samples is not [_, var site, ..])
        {
            return null;
        }

        var highest = samples.Aggregate((one, other) => other.RiseM > one.RiseM ? other : one);
        if (highest.RiseM > 0 && profile.CruiseHeightM - highest.RiseM < LeastOf(profile.CruiseHeightM))
        {
            return $"by the autopilot's terrain, the ground {highest.AlongM:N0} m out is {highest.RiseM:N0} m above the depot, and "
                + $"--cruise-height-m is {profile.CruiseHeightM}; give the mission terrain, or use --above-terrain";
        }

        var siteGround = $"by the autopilot's terrain, the site is {AboveOrBelow(site.RiseM)} the depot";
        var arrivalM = profile.CruiseHeightM - site.RiseM;
        var maxDescentM = CopterItems.MaxPlaceDescent * profile.CruiseHeightM;
        if (profile.Release == ReleaseMethod.Place && arrivalM > maxDescentM)
        {
            return $"{siteGround}, and the package is lowered by at most {maxDescentM:N0} m of {arrivalM:N0}; use --release land";
        }

        return FindReleaseProblem(siteGround, profile.ReleaseHeightM - site.RiseM, profile);
    }

    /// <summary>For a route with altitudes, which the aircraft flies too low by as much as its altitude reads too high.</summary>
    public static string? FindProblem(double altitudeErrorM, Profile profile) =>
        FindReleaseProblem(
            $"the autopilot's altitude at the depot is {AboveOrBelow(altitudeErrorM)} the route's ground",
            profile.ReleaseHeightM - altitudeErrorM,
            profile
        );

    /// <summary>For a route with altitudes, by the autopilot's terrain. Null if that shows nothing unsafe.</summary>
    /// <param name="samples">The autopilot's terrain under the path.</param>
    /// <param name="path">The route's path.</param>
    /// <param name="depotAltitudeM">What the autopilot's altitude reads at the depot.</param>
    /// <param name="clearanceM">What the route is meant to keep above the ground.</param>
    public static string? FindProblem(List<GroundSample> samples, FlightPath path, double depotAltitudeM, double clearanceM)
    {
        double HeightM(GroundSample ground) => path.At(ground.AlongM).HeightM - depotAltitudeM - ground.RiseM;

        return samples.MinBy(HeightM) is { } nearest && HeightM(nearest) < LeastOf(clearanceM)
            ? $"by the autopilot's terrain, the route is {AboveOrBelow(HeightM(nearest))} the ground {nearest.AlongM:N0} m out; "
                + "check the mission's terrain, or raise its --min-clearance-m"
            : null;
    }

    /// <summary>How much of a planned height above the ground must be left.</summary>
    public static double LeastOf(double plannedM) => Math.Min(MinCruiseClearanceM, plannedM / 2);

    /// <summary>What is said of a trip whose ground nobody knows.</summary>
    public static string UnknownGround(Profile profile) =>
        profile.IsAboveTerrain
            ? "the autopilot has no terrain for the whole trip, which --above-terrain needs unless it has a rangefinder"
            : $"nothing is known of the ground, so the aircraft flies {profile.CruiseHeightM} m above the depot whatever lies there; "
                + "give the mission terrain";

    /// <summary>Null unless the release trusts a height that cannot be trusted so far.</summary>
    public static string? BlindRelease(Profile profile) =>
        profile is { Release: ReleaseMethod.Gripper, ReleaseHeightM: < HeightErrorM }
            ? $"the gripper opens at {profile.ReleaseHeightM} m without finding the ground, and a drifting barometer can fly the "
                + "aircraft into it; use --release land"
            : null;

    private static string AboveOrBelow(double metres) => $"{Math.Abs(metres):N0} m {(metres < 0 ? "below" : "above")}";

    private static string? FindReleaseProblem(string cause, double heightM, Profile profile)
    {
        var isSafe =
            heightM >= Math.Min(MinReleaseHeightM, profile.ReleaseHeightM / 2)
            && heightM <= profile.ReleaseHeightM + MaxExtraDropM;
        return isSafe || profile.Release != ReleaseMethod.Gripper || profile.IsAboveTerrain
            ? null
            : $"{cause}, so the gripper would open {AboveOrBelow(heightM)} the ground; use --release land";
    }
}
