using Rspd.Messages;
using Rspd.Planning;

namespace Rspd.Api;

/// <summary>Checks the routes of an instance, which the library's model does not hold.</summary>
internal static class GivenRoutes
{
    private const int MaxObstacleLength = 1000;

    public static void Check(V1.Instance instance)
    {
        List<Violation> violations = [];
        foreach (var (index, package) in instance.Packages.Index())
        {
            if (
                package.Route is { } route
                && (route.FindFault(instance.Depot, package.Location) ?? FindFigureFault(route)) is { } fault
            )
            {
                violations.Add(Violation.Of(new FieldPath("packages", index, "route"), $"{fault}"));
            }
        }

        InvalidInputException.ThrowIfAny(violations);
    }

    /// <summary>Of the fields that are only shown.</summary>
    private static string? FindFigureFault(V1.Route route) =>
        route switch
        {
            _ when !double.IsFinite(route.LengthKm + route.MaxHeightAboveGroundM) =>
                "has a length or a height that is not a number",
            { StraightLegLoss: not (null or { Outbound: >= 0 and <= 1, Inbound: >= 0 and <= 1 }) } =>
                "has a straight_leg_loss that is not from 0 to 1",
            { StraightLegObstacle.Length: > MaxObstacleLength } =>
                $"has a straight_leg_obstacle of over {MaxObstacleLength} characters",
            _ => null,
        };
}
