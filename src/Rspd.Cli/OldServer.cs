using Grpc.Core;
using Rspd.V1;

namespace Rspd.Cli;

/// <summary>Keeps from a server of release 1.0 what it would overlook, and so fly or plan unsafely.</summary>
internal static class OldServer
{
    /// <summary>Before such a server is given a mission's instance.</summary>
    public static void RequireOnlyWhatItKnows(Instance instance)
    {
        // It would pass the routes on to drones that fly straight, with the routes' low risks.
        if (instance.Packages.Any(package => package.Route is not null))
        {
            throw new NotSupportedException(
                "This server is too old for routes, and drones would fly straight. Upgrade it first."
            );
        }

        if (HasRiskLimits(instance))
        {
            throw TooOldForRiskLimits();
        }
    }

    /// <summary>Before any server plans an instance. One that knows the frontier knows the limits.</summary>
    public static async Task RequireRiskLimitsKnownAsync(
        PlannerService.PlannerServiceClient planner,
        Instance instance,
        CancellationToken stop
    )
    {
        if (!HasRiskLimits(instance))
        {
            return;
        }

        try
        {
            await planner.FrontierAsync(new() { Instance = new Instance { EpochCount = 1 } }, cancellationToken: stop);
        }
        catch (RpcException unknown) when (unknown.StatusCode == StatusCode.Unimplemented)
        {
            throw TooOldForRiskLimits();
        }
    }

    private static bool HasRiskLimits(Instance instance) => instance.HasMaxLossProbability || instance.HasMaxTripLoss;

    private static NotSupportedException TooOldForRiskLimits() =>
        new(
            "This server is too old for --max-loss-probability and --max-trip-loss, and would plan without them. Upgrade it first."
        );
}
