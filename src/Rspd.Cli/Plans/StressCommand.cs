using System.CommandLine;
using Rspd.Api;
using Rspd.Commands;
using Rspd.Messages;
using Rspd.V1;

namespace Rspd.Cli.Plans;

internal sealed class StressCommand : PlannerCommand<StressResponse>
{
    private readonly Option<string> _plan = new("--plan")
    {
        Description = "A plan of your own, in the form that solve writes as JSON or CSV. Default: the plan of solve.",
        HelpName = "FILE",
    };
    private readonly Option<double[]> _factors = new Option<double[]>("--factors")
    {
        Description =
            $"The true risks, as multiples of the figures. Default: {string.Join(',', Planning.StressCase.UsualFactors)}.",
        HelpName = "X,Y",
    }.ParsedBy(ParseFactors, $"for each of them {NumberOptions.RiskFactorRule}");

    public StressCommand()
        : base("stress", "Says how the plan fares if the risk figures are wrong.") => this.AddAll(_plan, _factors);

    protected override Task<StressResponse> AskAsync(ParseResult args, Instance instance, CancellationToken stop)
    {
        var request = new StressRequest
        {
            Instance = instance,
            Plan = args.GetValue(_plan) is { } path ? ReadPlan(path) : null,
            RiskFactors = { args.GetValue(_factors) ?? [] },
        };
        return AskAsync(
            args,
            () => Task.Run(() => RiskCalls.Stress(request, stop)),
            planner => planner.StressAsync(request, cancellationToken: stop).ResponseAsync
        );
    }

    protected override void Print(ParseResult args, Instance instance, StressResponse response)
    {
        args.Output().WriteLine("The plan flown as it is, beside the best plan for the true risks within the same limits.");
        args.Output().Table(StressWords.Table(response.Cases));
    }

    private static double[]? ParseFactors(string text)
    {
        var factors = Array.ConvertAll(text.Split(','), NumberOptions.ParseRiskFactor);
        return factors.Contains(null) ? null : [.. factors.OfType<double>()];
    }
}
