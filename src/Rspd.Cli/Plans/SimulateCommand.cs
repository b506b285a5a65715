using System.CommandLine;
using Grpc.Core;
using Rspd.Server.Planner;
using Rspd.V1;

namespace Rspd.Cli.Plans;

internal sealed class SimulateCommand : PlannerCommand<SimulateResponse>
{
    private const int BarWidth = 50;

    private readonly Option<string> _plan = new("--plan") { Description = "Your own plan, as for evaluate. Default: the best plan.", HelpName = "FILE" };
    private readonly Option<int> _runs = new("--runs") { Description = "The number of missions.", DefaultValueFactory = _ => Answers.DefaultRuns };
    private readonly Option<long> _seed = new("--seed") { Description = "Chooses their fates.", DefaultValueFactory = _ => 0 };

    public SimulateCommand()
        : base("simulate", "Flies a plan many times by chance, and shows the spread of the results.") => this.AddAll(_plan, _runs, _seed);

    protected override Task<SimulateResponse> AskAsync(ParseResult args, Instance instance, CancellationToken stop)
    {
        var request = new SimulateRequest
        {
            Instance = instance,
            Plan = args.GetValue(_plan) is { } path ? ReadPlan(path) : null,
            Runs = args.GetValue(_runs),
            Seed = args.GetValue(_seed),
        };
        async Task<SimulateResponse> FollowAsync(IAsyncEnumerable<SimulateResponse> responses) => await responses.FirstAsync(
            response =>
            {
                args.Error().Write(response.Simulation is null ? $"{response.DoneRuns:N0} of {request.Runs:N0} runs\n" : "");
                return response.Simulation is not null;
            },
            stop);

        return AskAsync(
            args,
            () => FollowAsync(Answers.SimulateAsync(request, new SharedThreads(), stop)),
            planner => FollowAsync(planner.Simulate(request, cancellationToken: stop).ResponseStream.ReadAllAsync(stop)));
    }

    protected override void Print(ParseResult args, Instance instance, SimulateResponse response)
    {
        var (output, result) = (args.Output(), response.Simulation);
        output.Facts(
        [
            ("Runs", $"{result.Runs:N0}"),
            ("Mean reward", $"{Words.Amount(result.Mean)} (95% confidence: {Words.Amount(result.MeanLow)} to {Words.Amount(result.MeanHigh)})"),
            ("Ended below zero", Words.Chance(result.BelowZeroProbability)),
            ("Lost a drone", Words.Chance(result.LossProbability)),
            .. result.Percentiles.Select(percentile => ($"{percentile.Percent}% earned at most", Words.Amount(percentile.Reward))),
        ]);
        var tallest = result.Histogram.Max(bin => bin.Count);
        output.Table(
            [">Reward from", ">to", ">Share", ""],
            result.Histogram.Select(bin => new[]
            {
                Words.Amount(bin.Low), Words.Amount(bin.High), Words.Chance((double)bin.Count / result.Runs), new string('#', (int)Math.Ceiling((double)BarWidth * bin.Count / tallest)),
            }));
    }
}
