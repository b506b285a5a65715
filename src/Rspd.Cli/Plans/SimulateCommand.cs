using System.CommandLine;
using System.Runtime.CompilerServices;
using Grpc.Core;
using Rspd.Api;
using Rspd.Commands;
using Rspd.Messages;
using Rspd.V1;

namespace Rspd.Cli.Plans;

internal sealed class SimulateCommand : PlannerCommand<SimulateResponse>
{
    private const int MaxBarLength = 50;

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
        async Task<SimulateResponse> ResultAsync(IAsyncEnumerable<SimulateResponse> responses) =>
            await ShowProgressAsync(responses, request.RunCount, args.Error(), stop).FirstAsync(HasResult, stop);

        return AskAsync(
            args,
            () => ResultAsync(PlannerCalls.SimulateAsync(request, new SharedThreads(), stop)),
            planner => ResultAsync(planner.Simulate(request, cancellationToken: stop).ResponseStream.ReadAllAsync(stop))
        );
    }

    protected override void Print(ParseResult args, Instance instance, SimulateResponse response)
    {
        var output = args.Output();
        output.WriteFacts(Summary(response.Simulation));
        output.Table([">Reward from", ">to", ">Share", ""], HistogramRows(response.Simulation));
    }

    private static bool HasResult(SimulateResponse response) => response.Simulation is not null;

    /// <summary>Passes the responses on, and prints a line for each that only reports progress.</summary>
    private static async IAsyncEnumerable<SimulateResponse> ShowProgressAsync(
        IAsyncEnumerable<SimulateResponse> responses,
        int runCount,
        TextWriter progress,
        [EnumeratorCancellation] CancellationToken stop
    )
    {
        await foreach (var response in responses.WithCancellation(stop))
        {
            if (!HasResult(response))
            {
                progress.Write($"{response.DoneRunCount:N0} of {runCount:N0} runs\n");
            }

            yield return response;
        }
    }

    private static IEnumerable<Fact> Summary(Simulation simulation)
    {
        var interval = $"{Words.Amount(simulation.MeanRewardLow)} to {Words.Amount(simulation.MeanRewardHigh)}";
        yield return new Fact("Runs", $"{simulation.RunCount:N0}");
        yield return new Fact("Mean reward", $"{Words.Amount(simulation.MeanReward)} (95% confidence: {interval})");
        yield return new Fact("Ended below zero", Words.Chance(simulation.BelowZeroProbability));
        yield return new Fact("Lost a drone", Words.Chance(simulation.LossProbability));
        foreach (var percentile in simulation.Percentiles)
        {
            yield return new Fact($"{percentile.Percent}% earned at most", Words.Amount(percentile.Reward));
        }
    }

    private static IEnumerable<string[]> HistogramRows(Simulation simulation)
    {
        var maxCount = simulation.Histogram.Max(bin => bin.Count);
        foreach (var bin in simulation.Histogram)
        {
            var share = (double)bin.Count / simulation.RunCount;
            var barLength = (int)Math.Ceiling((double)MaxBarLength * bin.Count / maxCount);
            yield return [Words.Amount(bin.Low), Words.Amount(bin.High), Words.Chance(share), new string('#', barLength)];
        }
    }

    /// <summary>This process has nothing else to do, so it needs no pool of solvers.</summary>
    private sealed class SharedThreads : ISolvers
    {
        public Task<T> RunAsync<T>(Func<T> solve, CancellationToken cancellation) => Task.Run(solve, cancellation);
    }
}
