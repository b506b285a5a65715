using System.CommandLine;
using System.Runtime.CompilerServices;
using Rspd.Api;
using Rspd.Commands;
using Rspd.Files.Plans;
using Rspd.V1;
using Rspd.Views;
using Rspd.Views.Figures;

namespace Rspd.Cli.Plans;

internal sealed class SolveCommand : PlannerCommand<SolveResponse>
{
    private readonly Option<long> _startEpoch = StartEpochOption();
    private readonly Option<string> _report = new("--report")
    {
        Description = "Also write the plan as one HTML file that works offline.",
        HelpName = "FILE",
    };

    public SolveCommand()
        : base("solve", "Computes the plan with the greatest expected reward.", "csv", "geojson") =>
        this.AddAll(_startEpoch, _report);

    protected override Task<SolveResponse> AskAsync(ParseResult args, Instance instance, CancellationToken stop) =>
        SolveAsync(
            args,
            new()
            {
                Instance = instance,
                StartEpoch = args.GetValue(_startEpoch),
                CompareHabits = Format(args) is "table" or "json",
            },
            stop
        );

    protected override void Print(ParseResult args, Instance instance, SolveResponse response) =>
        PlanView.Print(args.Output(), instance, response);

    protected override async Task WriteAsync(ParseResult args, Instance instance, SolveResponse response, CancellationToken stop)
    {
        if (args.GetValue(_report) is { } path)
        {
            new RequestCheck()
                .That(
                    Directory.Exists(Path.GetDirectoryName(Path.GetFullPath(path))),
                    "--report",
                    $"{path} is in a folder that does not exist"
                )
                .Done();
            var figures = await Task.Run(
                () => new PlanFigures(Planning.Planner.Solve(instance.ToModel(), stop), instance.AssessedZones, stop),
                stop
            );
            await File.WriteAllTextAsync(path, await Pages.ReportAsync(figures), stop);
            args.Error().WriteLine($"Wrote the report to {path}");
        }

        await (
            Format(args) switch
            {
                "csv" => PlanCsv.WriteAsync(args.Output(), instance, SegmentsAsync(args, instance, response.Plan, stop)),
                "geojson" => PlanGeoJson.WriteAsync(args.Output(), instance, SegmentsAsync(args, instance, response.Plan, stop)),
                _ => base.WriteAsync(args, instance, response, stop),
            }
        );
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
        Plan first,
        [EnumeratorCancellation] CancellationToken stop
    )
    {
        for (
            var page = first;
            page is not null;
            page = page.HasNextEpoch
                    ? (await SolveAsync(args, new() { Instance = instance, StartEpoch = page.NextEpoch }, stop)).Plan
                    : null
        )
        {
            foreach (var segment in page.Segments)
            {
                yield return segment;
            }
        }
    }
}
