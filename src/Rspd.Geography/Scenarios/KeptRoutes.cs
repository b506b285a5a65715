using Rspd.Planning;
using Rspd.V1;

namespace Rspd.Geography.Scenarios;

/// <summary>Refuses a change after which trips would cross closed airspace or hills, although it names neither.</summary>
internal static class KeptRoutes
{
    /// <summary>For a scenario that takes the place of another as a whole.</summary>
    public static void CheckReplacement(Scenario before, Scenario after)
    {
        List<Violation> violations = [];
        var old = before.Geography ?? new V1.Geography();
        var hadClosedZones = old.NoFlyZones.Count > 0 || before.Instance.AssessedNoFlyZones.Count > 0;
        var hadGround = old.Terrain is not null || HasGivenAltitudes(before);
        Check(after, hadClosedZones, hadGround, violations);
        InvalidInputException.ThrowIfAny(violations);
    }

    /// <summary>For a change to a mission whose routes were given, so that it has nothing to work out others from.</summary>
    public static void CheckChange(Scenario before, Scenario after)
    {
        List<Violation> violations = [];
        if (before.Instance.Packages.Any(site => site.Route is not null))
        {
            Check(after, before.Instance.AssessedNoFlyZones.Count > 0, HasGivenAltitudes(before), violations);
        }

        InvalidInputException.ThrowIfAny(violations);
    }

    private static bool HasGivenAltitudes(Scenario scenario) =>
        scenario.Instance.Packages.Any(site => site.Route is { HasSiteGroundM: true });

    private static void Check(Scenario after, bool hadClosedZones, bool hadGround, List<Violation> violations)
    {
        if (after.Instance.Packages.All(site => site.Route is not null || site.Location is null))
        {
            return;
        }

        const string Remedy = "Give it again with all the sites. To do without it, unset it first, or make a new mission";
        if (hadClosedZones && after.Geography is not { NoFlyZones.Count: > 0 })
        {
            violations.Add(
                Violation.Of(GeographyFields.NoFlyZones, $"is missing, and the mission keeps out of closed airspace. {Remedy}")
            );
        }

        if (hadGround && after.Geography?.Terrain is null)
        {
            violations.Add(
                Violation.Of(GeographyFields.Terrain, $"is missing, and the mission's routes clear the ground. {Remedy}")
            );
        }
    }
}
