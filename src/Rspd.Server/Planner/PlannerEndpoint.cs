using Grpc.Core;
using Rspd.V1;

namespace Rspd.Server.Planner;

/// <summary>A call's token is cancelled when its deadline passes or its caller goes away, and the solvers watch it.</summary>
internal sealed class PlannerEndpoint : PlannerService.PlannerServiceBase
{
    /// <summary>Half of the time allowed is kept for finishing the plan and sending it.</summary>
    public override Task<SolveResponse> Solve(SolveRequest request, ServerCallContext context) =>
        Task.FromResult(Answers.Solve(request, context.CancellationToken, (context.Deadline - DateTime.UtcNow) / 2));

    public override Task<EvaluateResponse> Evaluate(EvaluateRequest request, ServerCallContext context) =>
        Task.FromResult(Answers.Evaluate(request, context.CancellationToken));

    public override Task<ExplainResponse> Explain(ExplainRequest request, ServerCallContext context) =>
        Task.FromResult(Answers.Explain(request, context.CancellationToken));

    public override Task<AssessRiskResponse> AssessRisk(AssessRiskRequest request, ServerCallContext context)
    {
        new RequestCheck().That(request.Instance is not null, "instance", "is missing; it is required").That(request.Geography is not null, "geography", "is missing; it is required").Done();
        return Task.FromResult(Import.RiskAssessment.Assess(request.Instance!, request.Geography!, context.CancellationToken));
    }

    public override async Task Simulate(SimulateRequest request, IServerStreamWriter<SimulateResponse> responseStream, ServerCallContext context)
    {
        await foreach (var response in Answers.SimulateAsync(request, context.CancellationToken))
        {
            await responseStream.WriteAsync(response, context.CancellationToken);
        }
    }
}
