using Google.Protobuf.Reflection;
using Rspd.Geography.Routing;
using Rspd.Messages;
using Rspd.Planning;
using Rspd.V1;

namespace Rspd.Geography.Scenarios;

/// <summary>Sees that no change lets trips nearer to closed airspace or to the ground unless it says so.</summary>
internal static class KeptRoutes
{
    private const string Remedy = "Give it again with all the sites. To do without it, unset it first, or make a new mission";

    /// <summary>For a scenario that takes the place of another as a whole.</summary>
    public static void CheckReplacement(Scenario before, Scenario after)
    {
        var old = before.Geography ?? new V1.Geography();
        var hadClosedZones = old.NoFlyZones.Count > 0 || before.Instance.AssessedNoFlyZones.Count > 0;
        var hadGround = old.Terrain is not null || before.Instance.HasAltitudes();
        Check(after, hadClosedZones, hadGround);
        if (hadClosedZones)
        {
            var routed = after.Instance.Packages.Where(site => site.Route is not null);
            if (FindBreach(routed, after.Instance.Depot, new RouteZones(before.Instance, before.Geography)) is { } breach)
            {
                throw new InvalidInputException([Violation.Of(GeographyFields.NoFlyZones, $"is missing: {breach}. {Remedy}")]);
            }
        }
    }

    /// <summary>An instance that lists its closed airspace may have had a site added, or a route changed, by hand.</summary>
    /// <param name="given">The scenario.</param>
    /// <param name="assessed">Its complete instance.</param>
    public static void CheckListedZones(Scenario given, V1.Instance assessed)
    {
        if (given.Instance.AssessedNoFlyZones.Count == 0 || given.Geography is { NoFlyZones.Count: > 0 })
        {
            return;
        }

        if (FindBreach(assessed.Packages, assessed.Depot, new RouteZones(given.Instance, geography: null)) is { } breach)
        {
            throw new InvalidInputException([
                Violation.Of(
                    GeographyFields.NoFlyZones,
                    $"is missing: {breach}, which the instance lists. Give the sites as a table, with their closed airspace"
                ),
            ]);
        }
    }

    /// <summary>
    /// For a change to a mission whose routes were given, so that it has nothing to work out others from. New sites take over
    /// the limits of the old routes, and need their closed airspace and terrain again unless the change unsets those.
    /// </summary>
    public static void FollowChange(Scenario before, Scenario after, IReadOnlyList<string> paths)
    {
        if (before.Instance.Packages.All(site => site.Route is null) && before.Instance.AssessedNoFlyZones.Count == 0)
        {
            return;
        }

        var keepsClosedZones = !paths.Contains(GeographyFields.NoFlyZones.Name) || after.Geography is { NoFlyZones.Count: > 0 };
        var keepsGround = !paths.Contains(GeographyFields.Terrain.Name) || after.Geography?.Terrain is not null;
        Check(
            after,
            keepsClosedZones && before.Instance.AssessedNoFlyZones.Count > 0,
            keepsGround && before.Instance.HasAltitudes()
        );
        if (!keepsClosedZones)
        {
            after.Instance.AssessedNoFlyZones.Clear();
        }

        if (!keepsGround)
        {
            ForgetGround(after.Instance);
        }

        var sites = after.Instance.Packages;
        if (sites.Count > 0 && sites.All(site => site.Route is null) && !paths.Contains("instance"))
        {
            TakeOverLimits(after, paths);
            after.Instance.AssessedNoFlyZones.Clear();
            after.Instance.UnreachableSites.Clear();
        }
    }

    private static void Check(Scenario after, bool hadClosedZones, bool hadGround)
    {
        List<Violation> violations = [];
        var hasStraightLegs = after.Instance.Packages.Any(site => site is { Route: null, Location: not null });
        if (hadClosedZones && hasStraightLegs && after.Geography is not { NoFlyZones.Count: > 0 })
        {
            violations.Add(
                Violation.Of(GeographyFields.NoFlyZones, $"is missing, and the mission keeps out of closed airspace. {Remedy}")
            );
        }

        if (hadGround && RouteWarnings.KnowsNoGround(after.Instance) && after.Geography?.Terrain is null)
        {
            violations.Add(
                Violation.Of(GeographyFields.Terrain, $"is missing, and the mission's routes clear the ground. {Remedy}")
            );
        }

        InvalidInputException.ThrowIfAny(violations);
    }

    /// <summary>The first trip through closed airspace, in words. A route that is not valid is left for the assessment to refuse.</summary>
    private static string? FindBreach(IEnumerable<V1.Package> sites, V1.Location? depot, RouteZones zones)
    {
        foreach (var site in sites.Where(site => RouteRules.FindProblem(depot, site) is null))
        {
            var epochs = Stretch.Of(site.FirstEpoch, site.LastEpoch);
            if (zones.During(site, depot, epochs.First, epochs.Last) is [{ IsClosed: true } zone, ..])
            {
                return $"the {(site.Route is null ? "straight leg" : "route")} to {site.Id} meets {zone.Words}";
            }
        }

        return null;
    }

    private static void ForgetGround(V1.Instance instance)
    {
        foreach (var site in instance.Packages.Where(site => site.Route is not null))
        {
            var waypoints = site.Route.Waypoints.Select(waypoint => new Waypoint { Location = waypoint.Location });
            site.Route = new Route { LengthKm = site.Route.LengthKm, Waypoints = { waypoints } };
        }
    }

    private static void TakeOverLimits(Scenario scenario, IReadOnlyList<string> paths)
    {
        bool IsUnsetOrOfNoUse(FieldDescriptor setting) =>
            paths.Contains($"geography.{setting.Name}")
            || (scenario.Geography.Terrain is null && setting.FieldNumber != V1.Geography.NoFlyMarginMFieldNumber);

        if (scenario.Instance.AssessedLimits is { } limits)
        {
            scenario.Geography?.Keeping(limits, IsUnsetOrOfNoUse);
            scenario.Instance.AssessedLimits = null;
        }
    }
}
