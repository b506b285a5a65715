using Rspd.Api;
using Rspd.Planning;
using Rspd.V1;
using Instance = Rspd.V1.Instance;

namespace Rspd.Geography.Scenarios;

/// <summary>A scenario's factor on its risks. It comes last, as no route of least hazard changes with it.</summary>
public static class RiskFactor
{
    public const string Field = "risk_factor";

    public static double RiskFactorOrDefault(this Scenario? scenario) =>
        scenario is { HasRiskFactor: true } ? scenario.RiskFactor : 1;

    /// <summary>Multiplies the hazards of a valid instance.</summary>
    internal static void Apply(Instance instance, double factor)
    {
        if (factor == 1)
        {
            return;
        }

        foreach (var package in instance.Packages)
        {
            package.LegLoss = Times(package.ToModel().Risk, factor);
            if (package.Route is { StraightLegLoss: { } straight })
            {
                // A site's windows may share one route.
                package.Route = package.Route.Clone();
                package.Route.StraightLegLoss = Times(Risk.FromLegLosses(straight.Outbound, straight.Inbound), factor);
            }
        }
    }

    private static LegLoss Times(Risk risk, double factor)
    {
        var scaled = risk.Times(factor);
        return new LegLoss { Outbound = scaled.OutboundLoss, Inbound = scaled.InboundLoss };
    }
}
