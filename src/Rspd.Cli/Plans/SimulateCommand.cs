using System.CommandLine;
using Grpc.Core;
using Rspd.Api;
using Rspd.Commands;
using Rspd.Messages;
using Rspd.V1;

namespace Rspd.Cli.Plans;

internal sealed class SimulateCommand : PlannerCommand<SimulateResponse>
{
    private const int BarWidth = 50;

    private readonly Option<string> _plan = new("--plan")
    {
        Description = "Your own plan, as for evaluate. Default: the best plan.",
        HelpName = "FILE",
    };
    private readonly Option<int> _runs = new("--runs")
    {
        Description = "The number of missions.",
        DefaultValueFactory = _ => PlannerCalls.DefaultRuns,
    };
    private readonly Option<long> _seed = new("--seed") { Description = "Chooses their fates.", DefaultValueFactory = _ => 0 };

    public SimulateCommand()
        : base("simulate", "Flies a plan many times by chance, and shows the spread of the results.") =>
        this.AddAll(_plan, _runs, _seed);

    protected override Task<SimulateResponse> AskAsync(ParseResult args, Instance instance, CancellationToken stop)
    {
        var request = new SimulateRequest
        {
            Instance = instance,
            Plan = args.GetValue(_plan) is { } path ? ReadPlan(path) : null,
            RunCount = args.GetValue(_runs),
            Seed = args.GetValue(_seed),
        };
        async Task<SimulateResponse> FollowAsync(IAsyncEnumerable<SimulateResponse> responses) =>
            await responses.FirstAsync(
                response =>
                {
                    args.Error()
                        .Write(response.Simulation is null ? $"{response.DoneRunCount:N0} of {request.RunCount:N0} runs\n" : "");
                    return response.Simulation is not null;
                },
                stop
            );

        return AskAsync(
            args,
            () => FollowAsync(PlannerCalls.SimulateAsync(request, new SharedThreads(), stop)),
            planner => FollowAsync(planner.Simulate(request, cancellationToken: stop).ResponseStream.ReadAllAsync(stop))
        );
    }

    protected override void Print(ParseResult args, Instance instance, SimulateResponse response)
    {
        var (output, result) = (args.Output(), response.Simulation);
        output.Facts([
            ("Runs", $"{result.RunCount:N0}"),
            (
                "Mean reward",
                $"{Words.Amount(result.MeanReward)} (95% confidence: {Words.Amount(result.MeanRewardLow)} to {Words.Amount(result.MeanRewardHigh)})"
            ),
            ("Ended below zero", Words.Chance(result.BelowZeroProbability)),
            ("Lost a drone", Words.Chance(result.LossProbability)),
            .. result.Percentiles.Select(percentile =>
                ($"{percentile.Percent}% earned at most", Words.Amount(percentile.Reward))
            ),
        ]);
        var tallest = result.Histogram.Max(bin => bin.Count);
        output.Table(
            [">Reward from", ">to", ">Share", ""],
            result.Histogram.Select(bin =>
                new[]
                {
                    Words.Amount(bin.Low),
                    Words.Amount(bin.High),
                    Words.Chance((double)bin.Count / result.RunCount),
                    new string('#', (int)Math.Ceiling((double)BarWidth * bin.Count / tallest)),
                }
            )
        );
    }

    /// <summary>This process has nothing else to do, so it needs no pool of solvers.</summary>
    private sealed class SharedThreads : ISolvers
    {
        public Task<T> RunAsync<T>(Func<T> solve, CancellationToken cancellation) => Task.Run(solve, cancellation);
    }
}
