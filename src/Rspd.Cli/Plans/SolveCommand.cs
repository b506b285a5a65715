using System.CommandLine;
using System.Runtime.CompilerServices;
using Rspd.Api;
using Rspd.Commands;
using Rspd.Files.Plans;
using Rspd.Geography.Scenarios;
using Rspd.V1;
using Rspd.Views;
using Rspd.Views.Figures;

namespace Rspd.Cli.Plans;

internal sealed class SolveCommand : PlannerCommand<SolveResponse>
{
    private readonly Option<long> _startEpoch = StartEpochOption();
    private readonly ReportOption _report = new("Also write the plan as one HTML file that works offline.");

    public SolveCommand()
        : base("solve", "Computes the plan with the greatest expected reward.", "csv", "geojson") =>
        this.AddAll(_startEpoch, _report);

    protected override Task<SolveResponse> AskAsync(ParseResult args, Instance instance, CancellationToken stop)
    {
        var request = new SolveRequest
        {
            Instance = instance,
            StartEpoch = args.GetValue(_startEpoch),
            CompareHabits = Format(args) is "table" or "json",
            CompareCaps = Format(args) is "table",
        };
        return SolveAsync(args, request, stop);
    }

    protected override void Print(ParseResult args, Instance instance, SolveResponse response) =>
        PlanView.Print(args.Output(), instance, response);

    protected override async Task WriteAsync(
        ParseResult args,
        AssessedScenario assessed,
        SolveResponse response,
        CancellationToken stop
    )
    {
        var instance = assessed.Instance;
        await _report.WriteAsync(args, () => ReportAsync(assessed, stop), stop);
        switch (Format(args))
        {
            case "csv":
                await PlanCsv.WriteAsync(args.Output(), instance, SegmentsAsync(args, instance, response.Plan, stop));
                break;
            case "geojson":
                await PlanGeoJson.WriteAsync(args.Output(), instance, SegmentsAsync(args, instance, response.Plan, stop));
                break;
            default:
                await base.WriteAsync(args, assessed, response, stop);
                break;
        }
    }

    /// <summary>A response holds too little of the plan for a report, so this solves here even if a server is given.</summary>
    private static async Task<string> ReportAsync(AssessedScenario assessed, CancellationToken stop)
    {
        var (scenario, instance) = assessed;
        var plan = await Task.Run(() => Planning.Planner.Solve(instance.ToModel(), stop), stop);
        var figures = await Task.Run(
            () => new PlanFigures(plan, instance, scenario.Geography, stop) { RiskFactor = scenario.RiskFactorOrDefault() },
            stop
        );
        return await Pages.ReportAsync(figures);
    }

    private Task<SolveResponse> SolveAsync(ParseResult args, SolveRequest request, CancellationToken stop) =>
        AskAsync(
            args,
            () => Task.Run(() => PlannerCalls.Solve(request, stop)),
            planner => planner.SolveAsync(request, cancellationToken: stop).ResponseAsync
        );

    /// <summary>The segments of the first page, and of all that follow.</summary>
    private async IAsyncEnumerable<Segment> SegmentsAsync(
        ParseResult args,
        Instance instance,
        Plan firstPage,
        [EnumeratorCancellation] CancellationToken stop
    )
    {
        var page = firstPage;
        while (page is not null)
        {
            foreach (var segment in page.Segments)
            {
                yield return segment;
            }

            if (!page.HasNextEpoch)
            {
                yield break;
            }

            var response = await SolveAsync(args, new SolveRequest { Instance = instance, StartEpoch = page.NextEpoch }, stop);
            page = response.Plan;
        }
    }
}
