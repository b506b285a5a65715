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
        var output = args.Output();
        var explanation = response.Explanation;
        var isFleet = instance.Fleet is { DroneCount: > 1 };
        output.WriteLine($"{explanation.Package.Id.Printable()} {Decision(explanation, isFleet)}.\n");

        var threshold = Words.Amount(explanation.HasThreshold, explanation.Threshold);
        List<Fact> facts =
        [
            new Fact("Ratio", Ratio(explanation)),
            new Fact("Threshold", $"{threshold} (the loss cost, and what the drone would earn later)"),
            new Fact("First flies", explanation.HasFirstFlyingEpoch ? $"in epoch {explanation.FirstFlyingEpoch}" : "never"),
        ];
        if (!args.GetValue(_skipFlipPoints))
        {
            var label = Flies(explanation) ? "It would wait" : "It would fly";
            facts.Add(new Fact(label, RewardFlipPoint(explanation)));
            facts.Add(new Fact(label, RiskFlipPoint(explanation)));
        }

        output.WriteFacts(facts);
    }

    private static bool Flies(Explanation explanation) => explanation.HasTripNumber;

    private static string Decision(Explanation explanation, bool isFleet)
    {
        if (explanation.Reason == Reason.WorthTheRisk)
        {
            var ofDrone = isFleet ? $" of drone {explanation.AssignmentNumber}" : "";
            return $"flies in epoch {explanation.Epoch}, as trip {explanation.TripNumber}{ofDrone}: it is worth the risk";
        }

        var reason = explanation.Reason switch
        {
            Reason.NotWorthTheRisk => "it is not worth the risk",
            Reason.Tied => "it would gain just what it risks",
            Reason.OverBudget => "the budget has no room for it",
            _ => $"it is offered in epochs {Window(explanation.Package)}",
        };
        return $"does not fly in epoch {explanation.Epoch}: {reason}";
    }

    private static string Window(Package package) =>
        Words.Epochs(Math.Max(1, package.FirstEpoch), package.HasLastEpoch ? package.LastEpoch : null);

    private static string Ratio(Explanation explanation) =>
        explanation.HasRatio
            ? $"{Words.Amount(explanation.Ratio)} (its expected reward over its chance of a loss)"
            : "infinite: it is risk-free";

    private static string RewardFlipPoint(Explanation explanation)
    {
        if (!explanation.HasFlipReward)
        {
            return "at no reward";
        }

        var side = Flies(explanation) ? "under" : "over";
        return $"at a reward {side} {explanation.FlipReward:G6} (now {explanation.Package.Reward:G6})";
    }

    private static string RiskFlipPoint(Explanation explanation)
    {
        if (explanation.FlipLegLoss is null)
        {
            return "at no risk that it could have";
        }

        var package = explanation.Package;
        var current = package.LegLoss ?? new LegLoss { Outbound = 1 - package.LegSurvival, Inbound = 1 - package.LegSurvival };
        var side = Flies(explanation) ? "over" : "under";
        return $"at a trip loss {side} {TripLoss(explanation.FlipLegLoss)} (now {TripLoss(current)})";
    }

    private static string TripLoss(LegLoss loss)
    {
        var percent = 100 * Planning.Risk.FromLegLosses(loss.Outbound, loss.Inbound).TripLoss;
        return $"{percent:G6}%";
    }
}
