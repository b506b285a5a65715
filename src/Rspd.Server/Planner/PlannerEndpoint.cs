using Grpc.Core;
using Rspd.V1;

namespace Rspd.Server.Planner;

internal sealed class PlannerEndpoint : PlannerService.PlannerServiceBase
{
    public override Task<SolveResponse> Solve(SolveRequest request, ServerCallContext context) =>
        Task.FromResult(Answers.Solve(request, context.CancellationToken));
}
