using Rspd.Api;
using Rspd.Planning;
using Rspd.V1;
using Instance = Rspd.V1.Instance;
using Package = Rspd.V1.Package;

namespace Rspd.Geography.Scenarios;

/// <summary>From a scenario to its instance: the one way, for a file, a new mission and a change alike.</summary>
public static class ScenarioAssessment
{
    private const int MaxRewardRuleLength = 10_000;

    public static bool HasOwnRisk(this Package package) => package.RiskCase != Package.RiskOneofCase.None;

    public static bool HasGeography(this Scenario scenario) => scenario.Geography?.CalculateSize() > 0;

    /// <summary>Whether it says nothing that its instance does not.</summary>
    public static bool IsOnlyInstance(this Scenario scenario) =>
        !scenario.HasGeography()
        && scenario is { RewardRule: "", FormerSites.Count: 0, HasRiskFactor: false }
        && scenario.Instance.Packages.All(site => site.Category.Length == 0);

    /// <summary>The valid instance that follows from the scenario, which is left as it is.</summary>
    /// <exception cref="InvalidInputException">It names every field that is wrong.</exception>
    public static AssessRiskResponse Assess(this Scenario scenario, int maxPackages, CancellationToken cancellation)
    {
        Check(scenario);
        var assessed = ByOwnFigures(scenario, maxPackages, cancellation);
        KeptRoutes.CheckListedZones(scenario, assessed.Instance);
        RiskFactor.Apply(assessed.Instance, scenario.RiskFactorOrDefault());
        return assessed;
    }

    /// <summary>For a valid instance that is all of its scenario.</summary>
    /// <exception cref="InvalidInputException">A trip meets closed airspace that the instance lists.</exception>
    public static AssessedScenario OfGiven(Instance instance)
    {
        var scenario = new Scenario { Instance = instance };
        KeptRoutes.CheckListedZones(scenario, instance);
        return new AssessedScenario(scenario, instance);
    }

    private static AssessRiskResponse ByOwnFigures(Scenario scenario, int maxPackages, CancellationToken cancellation)
    {
        var instance = scenario.Instance.Clone();
        foreach (var package in instance.Packages)
        {
            package.Category = "";
        }

        if (scenario.HasGeography() || NeedsRates(instance))
        {
            return RiskAssessment.Assess(instance, scenario.Geography ?? new(), maxPackages, cancellation);
        }

        // Building the model is what checks it.
        _ = instance.ToModel();
        return new AssessRiskResponse { Instance = instance };
    }

    private static bool NeedsRates(Instance instance) =>
        instance.Packages.Any(package => !package.HasOwnRisk() && package.Location is not null);

    private static void Check(Scenario scenario)
    {
        var check = new RequestCheck()
            .Text("reward_rule", scenario.RewardRule, MaxRewardRuleLength)
            .RiskFactor(RiskFactor.Field, scenario.RiskFactorOrDefault());
        foreach (var (index, site) in scenario.Instance.Packages.Index().Where(site => site.Item.Category.Length > 0))
        {
            check.Text($"packages[{index}].category", site.Category, Limits.MaxIdLength);
        }

        check.Done();
    }
}
