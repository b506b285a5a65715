using Rspd.V1;

namespace Rspd.Server.Planner;

/// <summary>The planner's calls as plain functions, which the service and the <c>rspd</c> tool share.</summary>
internal static class Answers
{
    public static SolveResponse Solve(SolveRequest request, CancellationToken cancellation)
    {
        var instance = new RequestCheck().Epoch("start_epoch", request.StartEpoch, request.Instance).Done(request.Instance);
        return new SolveResponse { Plan = Planning.Planner.Solve(instance, cancellation).ToContract(Math.Max(1, request.StartEpoch)) };
    }
}
