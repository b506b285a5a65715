using Rspd.V1;

namespace Rspd.Messages;

/// <summary>How a plan fares under other risks, as people read it.</summary>
public static class StressWords
{
    public static TextTable Table(IEnumerable<StressCase> cases) =>
        new(
            ["True risks", ">This plan earns", ">Chance of a loss", ">The best plan earns", ">Its chance", "This plan breaks"],
            [.. cases.Select(Row)]
        );

    private static string[] Row(StressCase stress) =>
        [
            stress.RiskFactor == 1 ? "as given" : $"× {stress.RiskFactor}",
            Words.Amount(stress.HasExpectedReward, stress.ExpectedReward),
            Words.Chance(stress.LossProbability),
            Words.Amount(stress.HasBestReward, stress.BestReward),
            Words.Chance(stress.BestLossProbability),
            Breaches(stress),
        ];

    private static string Breaches(StressCase stress) =>
        stress switch
        {
            { BreaksCap: true, TooRiskyCount: > 0 } => "both limits",
            { BreaksCap: true } => "the cap",
            { TooRiskyCount: > 0 } => "the limit on a trip",
            _ => "no limit",
        };
}
