using Grpc.Core;
using Microsoft.AspNetCore.Authorization;
using Rspd.Api;
using Rspd.Geography;
using Rspd.Server.Access;
using Rspd.Server.Hosting;
using Rspd.V1;

namespace Rspd.Server.Planner;

/// <summary>A call's token is cancelled when its deadline passes or its caller goes away, and the solvers watch it.</summary>
[Authorize(Roles = Roles.Planning)]
internal sealed class PlannerEndpoint(ISolvers solvers, ServerLimits limits) : PlannerService.PlannerServiceBase
{
    // A plain instance this small is solved in less time than it takes to hand it to another thread.
    private const int QuickPackages = 200;

    public override Task<SolveResponse> Solve(SolveRequest request, ServerCallContext context)
    {
        // Half of the time that is left is kept for finishing the plan and sending it.
        SolveResponse Answer() =>
            PlannerCalls.Solve(request, context.CancellationToken, (context.Deadline - DateTime.UtcNow) / 2);

        var isQuick =
            request is
            {
                CompareCaps: false,
                Instance: { Packages.Count: <= QuickPackages, Fleet: null, Budget: null, HasMaxLossProbability: false }
            };
        if (isQuick && QuickPackages <= limits.Packages)
        {
            return Task.FromResult(Answer());
        }

        return RunAsync(request.Instance, Answer, context);
    }

    public override Task<EvaluateResponse> Evaluate(EvaluateRequest request, ServerCallContext context) =>
        RunAsync(request.Instance, () => PlannerCalls.Evaluate(request, context.CancellationToken), context);

    public override Task<ExplainResponse> Explain(ExplainRequest request, ServerCallContext context) =>
        RunAsync(request.Instance, () => PlannerCalls.Explain(request, context.CancellationToken), context);

    public override Task<FrontierResponse> Frontier(FrontierRequest request, ServerCallContext context) =>
        RunAsync(request.Instance, () => RiskCalls.Frontier(request, context.CancellationToken), context);

    public override Task<StressResponse> Stress(StressRequest request, ServerCallContext context) =>
        RunAsync(request.Instance, () => RiskCalls.Stress(request, context.CancellationToken), context);

    public override Task<AssessRiskResponse> AssessRisk(AssessRiskRequest request, ServerCallContext context)
    {
        if (request is not { Instance: { } instance, Geography: { } geography })
        {
            var missing = request.Instance is null ? "instance" : "geography";
            throw new Planning.InvalidInputException(missing, "is missing; it is required");
        }

        return RunAsync(
            instance,
            () => RiskAssessment.Assess(instance, geography, limits.Packages, context.CancellationToken),
            context
        );
    }

    public override async Task Simulate(
        SimulateRequest request,
        IServerStreamWriter<SimulateResponse> responseStream,
        ServerCallContext context
    )
    {
        limits.Require(request.Instance);
        using var stop = context.Lifetime();
        await foreach (var response in PlannerCalls.SimulateAsync(request, solvers, stop.Token))
        {
            await responseStream.WriteAsync(response, context.CancellationToken);
        }
    }

    private Task<T> RunAsync<T>(Instance? instance, Func<T> answer, ServerCallContext context)
    {
        limits.Require(instance);
        return solvers.RunAsync(answer, context.CancellationToken);
    }
}
