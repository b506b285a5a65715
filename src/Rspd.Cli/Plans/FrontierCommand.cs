using System.CommandLine;
using Rspd.Api;
using Rspd.Commands;
using Rspd.Messages;
using Rspd.V1;

namespace Rspd.Cli.Plans;

internal sealed class FrontierCommand : PlannerCommand<FrontierResponse>
{
    private readonly Option<int> _points = new Option<int>("--points")
    {
        Description = "How many caps to try.",
        DefaultValueFactory = _ => RiskCalls.DefaultPointCount,
        HelpName = "N",
    }.Accept(
        count => count >= RiskCalls.MinPointCount && count <= Planning.Frontier.MaxPoints,
        $"it must be a whole number from {RiskCalls.MinPointCount} to {Planning.Frontier.MaxPoints}"
    );

    public FrontierCommand()
        : base("frontier", "Lists what each cap on the chance of loss would earn.") => this.AddAll(_points);

    protected override Task<FrontierResponse> AskAsync(ParseResult args, Instance instance, CancellationToken stop)
    {
        var request = new FrontierRequest { Instance = instance, PointCount = args.GetValue(_points) };
        return AskAsync(
            args,
            () => Task.Run(() => RiskCalls.Frontier(request, stop)),
            planner => planner.FrontierAsync(request, cancellationToken: stop).ResponseAsync
        );
    }

    protected override void Print(ParseResult args, Instance instance, FrontierResponse response)
    {
        var uncapped = response.Points[^1];
        var own = response.Points.FirstOrDefault(point =>
            instance.HasMaxLossProbability
            && point.HasMaxLossProbability
            && point.MaxLossProbability == instance.MaxLossProbability
        );
        string[] Row(FrontierPoint point) =>
            [
                point.HasMaxLossProbability ? Words.Limit(point.MaxLossProbability) : "none",
                Words.Chance(point.LossProbability),
                Words.Amount(point.ExpectedReward),
                uncapped.ExpectedReward > 0 ? Words.Chance(point.ExpectedReward / uncapped.ExpectedReward) : "",
                ReferenceEquals(point, own ?? uncapped) ? "← the plan of solve" : "",
            ];

        args.Output().WriteLine("For the plan of any row, give its cap to solve as --max-loss-probability.");
        args.Output().Table([">Cap", ">Chance of a loss", ">Expected reward", ">Of the most", ""], response.Points.Select(Row));
    }
}
