using System.CommandLine;
using Rspd.Api;
using Rspd.Commands;
using Rspd.Messages;
using Rspd.V1;

namespace Rspd.Cli.Plans;

internal sealed class ExplainCommand : PlannerCommand<ExplainResponse>
{
    private readonly Option<string> _package = new("--package")
    {
        Description = "The package's id.",
        Required = true,
        HelpName = "ID",
    };
    private readonly Option<long> _epoch = new("--epoch")
    {
        Description = "The epoch.",
        DefaultValueFactory = _ => 1,
        HelpName = "N",
    };
    private readonly Option<bool> _skipFlipPoints = new("--skip-flip-points")
    {
        Description = "Do not search for what would change the decision.",
    };

    public ExplainCommand()
        : base("explain", "Says why a package flies or waits, and what would change that.") =>
        this.AddAll(_package, _epoch, _skipFlipPoints);

    protected override Task<ExplainResponse> AskAsync(ParseResult args, Instance instance, CancellationToken stop)
    {
        var request = new ExplainRequest
        {
            Instance = instance,
            PackageId = args.GetRequiredValue(_package),
            Epoch = args.GetValue(_epoch),
            SkipFlipPoints = args.GetValue(_skipFlipPoints),
        };
        return AskAsync(
            args,
            () => Task.Run(() => PlannerCalls.Explain(request, stop)),
            planner => planner.ExplainAsync(request, cancellationToken: stop).ResponseAsync
        );
    }

    protected override void Print(ParseResult args, Instance instance, ExplainResponse response)
    {
        var (why, package) = (response.Explanation, response.Explanation.Package);
        var verdict = why.Reason switch
        {
            Reason.WorthTheRisk =>
                $"flies in epoch {why.Epoch}, as trip {why.TripNumber}{(instance.Fleet?.DroneCount > 1 ? $" of drone {why.AssignmentNumber}" : "")}: it is worth the risk",
            Reason.NotWorthTheRisk => $"does not fly in epoch {why.Epoch}: it is not worth the risk",
            Reason.Tied => $"does not fly in epoch {why.Epoch}: it would gain just what it risks",
            Reason.OverBudget => $"does not fly in epoch {why.Epoch}: the budget has no room for it",
            _ =>
                $"does not fly in epoch {why.Epoch}: it is offered in epochs {Words.Epochs(Math.Max(1, package.FirstEpoch), package.HasLastEpoch ? package.LastEpoch : null)}",
        };
        var loss = package.LegLoss ?? new LegLoss { Outbound = 1 - package.LegSurvival, Inbound = 1 - package.LegSurvival };
        var (turn, searched) = (why.HasTripNumber ? "It would wait" : "It would fly", !args.GetValue(_skipFlipPoints));
        args.Output().WriteLine($"{package.Id.Printable()} {verdict}.\n");
        args.Output()
            .Facts(
                (
                    "Ratio",
                    why.HasRatio
                        ? $"{Words.Amount(why.Ratio)} (its expected reward over its chance of a loss)"
                        : "infinite: it is risk-free"
                ),
                (
                    "Threshold",
                    $"{Words.Amount(why.HasThreshold, why.Threshold)} (the loss cost, and what the drone would earn later)"
                ),
                ("First flies", why.HasFirstFlyingEpoch ? $"in epoch {why.FirstFlyingEpoch}" : "never"),
                (
                    turn,
                    !searched ? null
                    : why.HasFlipReward
                        ? $"at a reward {(why.HasTripNumber ? "under" : "over")} {why.FlipReward:G6} (now {package.Reward:G6})"
                    : "at no reward"
                ),
                (
                    turn,
                    !searched ? null
                    : why.FlipLegLoss is { } flip
                        ? $"at a trip loss {(why.HasTripNumber ? "over" : "under")} {TripLoss(flip)} (now {TripLoss(loss)})"
                    : "at no risk that it could have"
                )
            );
    }

    private static string TripLoss(LegLoss loss) =>
        $"{100 * Planning.Risk.FromLegLosses(loss.Outbound, loss.Inbound).TripLoss:G6}%";
}
