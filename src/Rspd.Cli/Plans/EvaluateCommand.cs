using System.CommandLine;
using Rspd.Api;
using Rspd.Commands;
using Rspd.Messages;
using Rspd.V1;

namespace Rspd.Cli.Plans;

internal sealed class EvaluateCommand : PlannerCommand<EvaluateResponse>
{
    private readonly Option<string> _plan = new("--plan")
    {
        Description = "The plan, in the form that solve writes as JSON or CSV.",
        Required = true,
        HelpName = "FILE",
    };
    private readonly Option<long> _startEpoch = StartEpochOption();

    public EvaluateCommand()
        : base("evaluate", "Scores your own plan exactly.") => this.AddAll(_plan, _startEpoch);

    protected override Task<EvaluateResponse> AskAsync(ParseResult args, Instance instance, CancellationToken stop)
    {
        var request = new EvaluateRequest
        {
            Instance = instance,
            Plan = ReadPlan(args.GetRequiredValue(_plan)),
            StartEpoch = args.GetValue(_startEpoch),
        };
        return AskAsync(
            args,
            () => Task.Run(() => PlannerCalls.Evaluate(request, stop)),
            planner => planner.EvaluateAsync(request, cancellationToken: stop).ResponseAsync
        );
    }

    protected override void Print(ParseResult args, Instance instance, EvaluateResponse response)
    {
        var (output, score) = (args.Output(), response.Evaluation);
        output.Facts(
            ("Expected reward", Words.Amount(score.HasExpectedReward, score.ExpectedReward)),
            ("The plan of solve earns", Words.Amount(score.HasBestReward, score.BestReward)),
            ("Shortfall", score.HasShortfall ? Words.Amount(score.Shortfall) : null),
            ("Chance of losing a drone", Words.Chance(score.LossProbability)),
            ("Expected deliveries", Words.Amount(score.HasExpectedDeliveries, score.ExpectedDeliveries))
        );
        var shown = score.Segments.Take(PlanView.MaxRows).ToList();
        output.Table(
            [">Epochs", ">Trips", ">No loss before", ">Risk per epoch", ">Reward per epoch", ">Risk ratio"],
            shown.Select(segment =>
                new[]
                {
                    Words.Epochs(segment.FirstEpoch, segment.HasLastEpoch ? segment.LastEpoch : null),
                    $"{segment.Assignments.Sum(assignment => assignment.PackageIds.Count)}",
                    Words.Chance(segment.Survival),
                    Words.Chance(segment.EpochLossProbability),
                    Words.Amount(segment.EpochReward),
                    segment.HasRiskRatio ? Words.Amount(segment.RiskRatio) : "no risk",
                }
            )
        );
        PlanView.PrintMore(output, score.HasNextEpoch || score.Segments.Count > shown.Count, shown[^1].LastEpoch);
        foreach (var assignment in shown[0].Assignments)
        {
            output.Table(
                [$"How epoch {Math.Max(1, args.GetValue(_startEpoch))} can end", ">Deliveries", ">Chance", ">Reward"],
                assignment.Outcomes.Select(outcome =>
                    new[]
                    {
                        outcome.Fate == Fate.Home ? "home"
                        : outcome.DeliveryCount == 0 ? $"lost before {assignment.PackageIds[0]}"
                        : $"lost after {assignment.PackageIds[outcome.DeliveryCount - 1]}",
                        $"{outcome.DeliveryCount}",
                        Words.Chance(outcome.Probability),
                        Words.Amount(outcome.Reward),
                    }
                )
            );
        }
    }
}
