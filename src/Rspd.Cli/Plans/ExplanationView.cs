using Rspd.Commands;
using Rspd.Messages;
using Rspd.V1;

namespace Rspd.Cli.Plans;

/// <summary>Why a package flies or waits, as a person reads it.</summary>
internal static class ExplanationView
{
    public static void Print(
        TextWriter output,
        Explanation explanation,
        string decision,
        string firstFlightLabel,
        bool showsFlipPoints
    )
    {
        output.WriteLine($"{explanation.Package.Id.Printable()} {decision}.\n");

        var threshold = Words.Amount(explanation.HasThreshold, explanation.Threshold);
        List<Fact> facts =
        [
            new Fact("Ratio", Ratio(explanation)),
            new Fact("Threshold", $"{threshold} (the loss cost, and what the drone would earn later)"),
            new Fact("Threshold under the cap", explanation.HasCapThreshold ? CapThreshold(explanation) : null),
            new Fact(firstFlightLabel, explanation.HasFirstFlyingEpoch ? $"in epoch {explanation.FirstFlyingEpoch}" : "never"),
        ];
        if (showsFlipPoints)
        {
            var label = Flies(explanation) ? "It would wait" : "It would fly";
            facts.Add(new Fact(label, RewardFlipPoint(explanation)));
            facts.Add(new Fact(label, RiskFlipPoint(explanation)));
        }

        output.WriteFacts([.. facts, .. RouteView.Facts(explanation.Package)]);
    }

    public static string Decision(Explanation explanation, string ofDrone)
    {
        if (explanation.Reason == Reason.WorthTheRisk)
        {
            return $"flies in epoch {explanation.Epoch}, as trip {explanation.TripNumber}{ofDrone}: it is worth the risk";
        }

        var reason = explanation.Reason switch
        {
            Reason.NotWorthTheRisk => "it is not worth the risk",
            Reason.Tied => "it would gain just what it risks",
            Reason.OverBudget => "the budget has no room for it",
            Reason.OverCap => "it is worth the risk, but the cap on the chance of loss has no room for it",
            Reason.TooRisky => $"its trip loss of {TripLoss(LegLossOf(explanation.Package))} is over the limit on a trip",
            _ when explanation.Unreachable is { } site => $"it {site.InWords().Printable()}",
            _ => $"it is offered in epochs {Window(explanation.Package)}",
        };
        return $"does not fly in epoch {explanation.Epoch}: {reason}";
    }

    private static bool Flies(Explanation explanation) => explanation.HasTripNumber;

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
            return "at no reward that it could have";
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

        var current = LegLossOf(explanation.Package);
        var side = Flies(explanation) ? "over" : "under";
        return $"at a trip loss {side} {TripLoss(explanation.FlipLegLoss)} (now {TripLoss(current)})";
    }

    private static string CapThreshold(Explanation explanation) =>
        $"{Words.Amount(explanation.CapThreshold)} (trips at or below it fly only as far as the others leave some of the cap)";

    private static LegLoss LegLossOf(Package package) =>
        package.LegLoss ?? new LegLoss { Outbound = 1 - package.LegSurvival, Inbound = 1 - package.LegSurvival };

    private static string TripLoss(LegLoss loss)
    {
        var percent = 100 * RouteView.TripLoss(loss);
        return $"{percent:G6}%";
    }
}
