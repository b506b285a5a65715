using System.Runtime.CompilerServices;
using Rspd.Planning;
using Rspd.V1;

namespace Rspd.Api;

/// <summary>The planner's calls as plain functions, which the service and the <c>rspd</c> tool share.</summary>
public static class PlannerCalls
{
    public const int DefaultRuns = 100_000;

    // A confidence interval needs a spread, and one run has none.
    private const int MinRuns = 2;

    private static readonly TimeSpan ProgressInterval = TimeSpan.FromMilliseconds(500);

    public static SolveResponse Solve(SolveRequest request, CancellationToken cancellation, TimeSpan? timeLimit = null)
    {
        var instance = new RequestCheck()
            .Epoch("start_epoch", request.StartEpoch, request.Instance)
            .ToModelOrThrow(request.Instance);
        var plan = Planner.SolveWithin(instance, timeLimit ?? TimeSpan.MaxValue, cancellation);
        return new SolveResponse
        {
            Plan = plan.ToContract(Math.Max(1, request.StartEpoch)),
            Habits = request.CompareHabits ? HabitsOf(instance, cancellation) : null,
            Alternative = request.CompareCaps ? RiskCalls.AlternativeTo(plan, cancellation) : null,
        };
    }

    public static EvaluateResponse Evaluate(EvaluateRequest request, CancellationToken cancellation)
    {
        var instance = new RequestCheck()
            .That(request.Plan is not null, "plan", "is missing; it is required")
            .Epoch("start_epoch", request.StartEpoch, request.Instance)
            .ToModelOrThrow(request.Instance);
        var best = Planner.Solve(instance, cancellation);
        var evaluation = Evaluator.Evaluate(best, request.Plan?.ToProposal(), cancellation);
        return new EvaluateResponse { Evaluation = evaluation.ToContract(best, request.StartEpoch) };
    }

    public static async IAsyncEnumerable<SimulateResponse> SimulateAsync(
        SimulateRequest request,
        ISolvers solvers,
        [EnumeratorCancellation] CancellationToken cancellation
    )
    {
        var runs = request.HasRunCount ? request.RunCount : DefaultRuns;
        var instance = new RequestCheck().Range("run_count", runs, MinRuns, Limits.MaxRuns).ToModelOrThrow(request.Instance);
        var progress = new LatestProgress();
        var simulating = solvers.RunAsync(
            () =>
                Simulator.Simulate(
                    Planner.Solve(instance, cancellation),
                    runs,
                    request.Seed,
                    request.Plan?.ToProposal(),
                    progress,
                    cancellation
                ),
            cancellation
        );
        while (await Task.WhenAny(simulating, Task.Delay(ProgressInterval, CancellationToken.None)) != simulating)
        {
            yield return new SimulateResponse { DoneRunCount = progress.Done };
        }

        var simulation = await simulating;
        yield return new SimulateResponse { DoneRunCount = runs, Simulation = simulation.ToContract() };
    }

    public static ExplainResponse Explain(ExplainRequest request, CancellationToken cancellation)
    {
        var instance = new RequestCheck().Epoch("epoch", request.Epoch, request.Instance).ToModelOrThrow(request.Instance);
        request.Instance.RequireReachable(request.PackageId);
        var explainer = new Explainer(Planner.Solve(instance, cancellation));
        var epoch = Math.Max(1, request.Epoch);
        var decision = explainer.Explain(request.PackageId, epoch);
        var flips = request.SkipFlipPoints ? null : explainer.FindFlipPoints(request.PackageId, epoch, cancellation);
        var package = request.Instance.Packages[instance.Packages.IndexOf(decision.Package)];
        return new ExplainResponse { Explanation = decision.ToContract(request.Instance, package, epoch, flips) };
    }

    /// <summary>The habits weigh packages that the plan can rule out, so they may pass a limit that it does not.</summary>
    private static V1.Habits? HabitsOf(Planning.Instance instance, CancellationToken cancellation)
    {
        try
        {
            return Planning.Habits.Of(instance, cancellation).ToContract();
        }
        catch (WorkLimitException)
        {
            return null;
        }
    }

    private sealed class LatestProgress : IProgress<int>
    {
        public int Done { get; private set; }

        public void Report(int value) => Done = Math.Max(Done, value);
    }
}
