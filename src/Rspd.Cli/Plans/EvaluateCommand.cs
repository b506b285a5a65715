using System.CommandLine;
using Rspd.Api;
using Rspd.Commands;
using Rspd.Messages;
using Rspd.V1;

namespace Rspd.Cli.Plans;

internal sealed class EvaluateCommand : PlannerCommand<EvaluateResponse>
{
    private const int MaxIdsNamed = 10;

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
        var output = args.Output();
        var evaluation = response.Evaluation;
        output.WriteFacts(
            new Fact("Expected reward", Words.Amount(evaluation.HasExpectedReward, evaluation.ExpectedReward)),
            new Fact("The plan of solve earns", Words.Amount(evaluation.HasBestReward, evaluation.BestReward)),
            new Fact(
                "Shortfall",
                evaluation is { HasShortfall: true, BreaksCap: false, TooRiskyCount: 0 }
                    ? Words.Amount(evaluation.Shortfall)
                    : null
            ),
            new Fact("Chance of losing a drone", Words.Chance(evaluation.LossProbability)),
            new Fact("Expected deliveries", Words.Amount(evaluation.HasExpectedDeliveries, evaluation.ExpectedDeliveries)),
            new Fact("The cap", instance.HasMaxLossProbability ? CapVerdict(instance, evaluation) : null),
            new Fact("The limit on a trip", instance.HasMaxTripLoss ? TripVerdict(instance, evaluation) : null)
        );

        var shown = evaluation.Segments.Take(PlanView.MaxRows).ToList();
        output.Table(
            [">Epochs", ">Trips", ">No loss before", ">Risk per epoch", ">Reward per epoch", ">Risk ratio"],
            shown.Select(SegmentRow)
        );
        if (evaluation.HasNextEpoch || evaluation.Segments.Count > shown.Count)
        {
            PlanView.PrintHowToSeeMore(output, shown[^1].LastEpoch);
        }

        var firstEpoch = Math.Max(1, args.GetValue(_startEpoch));
        foreach (var assignment in shown[0].Assignments)
        {
            output.Table(
                [$"How epoch {firstEpoch} can end", ">Deliveries", ">Chance", ">Reward"],
                assignment.Outcomes.Select(outcome => OutcomeRow(assignment, outcome))
            );
        }
    }

    private static string CapVerdict(Instance instance, Evaluation evaluation) =>
        $"{Words.Limit(instance.MaxLossProbability)}, {(evaluation.BreaksCap ? "which this plan BREAKS" : "kept")}";

    private static string TripVerdict(Instance instance, Evaluation evaluation)
    {
        var named = Words.Listed(evaluation.TooRiskyPackageIds.Take(MaxIdsNamed).Select(Words.InList), evaluation.TooRiskyCount);
        return $"{Words.Limit(instance.MaxTripLoss)}, {(evaluation.TooRiskyCount > 0 ? $"which this plan BREAKS with {named}" : "kept")}";
    }

    private static string[] SegmentRow(SegmentScore segment)
    {
        var tripCount = segment.Assignments.Sum(assignment => assignment.PackageIds.Count);
        return
        [
            Words.Epochs(segment.FirstEpoch, segment.HasLastEpoch ? segment.LastEpoch : null),
            $"{tripCount}",
            Words.Chance(segment.Survival),
            Words.Chance(segment.EpochLossProbability),
            Words.Amount(segment.EpochReward),
            segment.HasRiskRatio ? Words.Amount(segment.RiskRatio) : "no risk",
        ];
    }

    private static string[] OutcomeRow(AssignmentScore assignment, Outcome outcome) =>
        [
            DescribeFate(assignment, outcome),
            $"{outcome.DeliveryCount}",
            Words.Chance(outcome.Probability),
            Words.Amount(outcome.Reward),
        ];

    private static string DescribeFate(AssignmentScore assignment, Outcome outcome)
    {
        if (outcome.Fate == Fate.Home)
        {
            return "home";
        }

        if (outcome.DeliveryCount == 0)
        {
            return $"lost before {assignment.PackageIds[0]}";
        }

        var lastDelivered = assignment.PackageIds[outcome.DeliveryCount - 1];
        return $"lost after {lastDelivered}";
    }
}
