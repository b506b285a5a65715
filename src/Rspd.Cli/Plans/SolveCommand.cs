using System.CommandLine;
using System.Runtime.CompilerServices;
using Rspd.Import;
using Rspd.Server.Planner;
using Rspd.V1;

namespace Rspd.Cli.Plans;

internal sealed class SolveCommand : PlannerCommand<SolveResponse>
{
    private readonly Option<long> _startEpoch = StartEpochOption();

    public SolveCommand()
        : base("solve", "Computes the plan with the greatest expected reward.", "csv", "geojson") => this.AddAll(_startEpoch);

    protected override Task<SolveResponse> AskAsync(ParseResult args, Instance instance, CancellationToken stop) =>
        SolveAsync(args, new() { Instance = instance, StartEpoch = args.GetValue(_startEpoch), CompareHabits = Format(args) is "table" or "json" }, stop);

    protected override void Print(ParseResult args, Instance instance, SolveResponse response) => PlanView.Print(args.Output(), instance, response);

    protected override Task WriteAsync(ParseResult args, Instance instance, SolveResponse response, CancellationToken stop) => Format(args) switch
    {
        "csv" => PlanCsv.WriteAsync(args.Output(), instance, SegmentsAsync(args, instance, response.Plan, stop)),
        "geojson" => PlanGeoJson.WriteAsync(args.Output(), instance, SegmentsAsync(args, instance, response.Plan, stop)),
        _ => base.WriteAsync(args, instance, response, stop),
    };

    private Task<SolveResponse> SolveAsync(ParseResult args, SolveRequest request, CancellationToken stop) =>
        AskAsync(args, () => Task.Run(() => Answers.Solve(request, stop)), planner => planner.SolveAsync(request, cancellationToken: stop).ResponseAsync);

    /// <summary>The segments of the first page, and of all that follow.</summary>
    private async IAsyncEnumerable<Segment> SegmentsAsync(ParseResult args, Instance instance, Plan first, [EnumeratorCancellation] CancellationToken stop)
    {
        for (var page = first; page is not null; page = page.HasNextEpoch ? (await SolveAsync(args, new() { Instance = instance, StartEpoch = page.NextEpoch }, stop)).Plan : null)
        {
            foreach (var segment in page.Segments)
            {
                yield return segment;
            }
        }
    }
}
