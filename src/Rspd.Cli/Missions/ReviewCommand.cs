using System.CommandLine;
using Grpc.Core;
using Rspd.Commands;
using Rspd.Files.Plans;
using Rspd.Messages;
using Rspd.V1;
using Rspd.Views;

namespace Rspd.Cli.Missions;

internal sealed class ReviewCommand : ServerCommand
{
    private const int MaxRows = 60;

    private readonly Argument<string[]> _ids = new("ID") { Description = "The missions' ids.", Arity = ArgumentArity.OneOrMore };
    private readonly Option<double?> _prior = NumberOptions.Number(
        "--prior-losses",
        "How many losses' worth of evidence your own risk figures stand for. Default: 1."
    );
    private readonly ReportOption _report = new("Also write the review as one HTML file that prints.");

    public ReviewCommand()
        : base("review", "Sets what was planned beside what happened, and checks the risk figures against the losses.", "csv")
    {
        Arguments.Add(_ids);
        this.AddAll(_prior, _report);
    }

    protected override async Task RunAsync(ParseResult args, ChannelBase channel, CancellationToken stop)
    {
        var response = await ReviewAsync(args, new MissionService.MissionServiceClient(channel), stop);
        await _report.WriteAsync(args, () => Pages.ReviewAsync(response), stop);
        if (Format(args) == "csv")
        {
            ReviewCsv.Write(args.Output(), response);
            return;
        }

        Print(args, response, output => PrintTables(output, response));
    }

    private static IEnumerable<Fact> Facts(List<LabelledLine> lines) => lines.Select(line => new Fact(line.Label, line.Text));

    private static void PrintTables(TextWriter output, ReviewMissionsResponse response)
    {
        foreach (var review in response.Missions)
        {
            output.WriteFacts([new Fact("Mission", $"{review.MissionId}, {review.State.InWords()}"), .. Facts(review.Summary())]);
            foreach (var table in review.Tables().Select(titled => titled.Table))
            {
                output.Table(table.Headings, table.Rows.Take(MaxRows));
                if (table.Rows.Count > MaxRows)
                {
                    output.WriteLine($"  For the other {table.Rows.Count - MaxRows:N0} rows, add --format csv or --report FILE.");
                }
            }

            output.WriteLine();
        }

        if (response.Missions.Count > 1)
        {
            output.WriteLine($"The {response.Missions.Count} missions together:");
        }

        output.WriteFacts(Facts(response.Evidence.Lines()));
        output.WriteLine($"\n{response.Finding()}");
    }

    private async Task<ReviewMissionsResponse> ReviewAsync(
        ParseResult args,
        MissionService.MissionServiceClient missions,
        CancellationToken stop
    )
    {
        var request = new ReviewMissionsRequest { MissionIds = { args.GetRequiredValue(_ids) } };
        request.With(ReviewMissionsRequest.PriorLossCountFieldNumber, args.GetValue(_prior));
        try
        {
            return await missions.ReviewMissionsAsync(request, cancellationToken: stop);
        }
        catch (RpcException refusal) when (refusal.StatusCode == StatusCode.InvalidArgument)
        {
            var detail = refusal.Status.Detail.Replace("prior_loss_count:", $"{_prior.Name}:");
            throw new RpcException(new Status(StatusCode.InvalidArgument, detail));
        }
    }
}
