using System.CommandLine;
using Rspd.Commands;
using Rspd.Messages;
using Rspd.V1;

namespace Rspd.Cli.Missions;

internal sealed class EventsCommand : MissionCommand
{
    private const int PageSize = 1000;

    private readonly Option<string[]> _kinds = ListOptions.Words("--kind", "Only events of these kinds.", EventDetails.KindNames);
    private readonly Option<string> _drone = new Option<string>("--drone")
    {
        Description = "Only events that concern this drone.",
        HelpName = "ID",
    }.AcceptNames();
    private readonly Option<long> _epoch = new Option<long>("--epoch")
    {
        Description = "Only events of this epoch.",
        HelpName = "N",
    }.Accept(epoch => epoch >= 1, "it must be a whole number, at least 1");

    public EventsCommand()
        : base("events", "Prints a mission's log, one event to a line.") => this.AddAll(_drone, _kinds, _epoch);

    protected override async Task RunAsync(ParseResult args, MissionService.MissionServiceClient missions, CancellationToken stop)
    {
        var request = new ListEventsRequest
        {
            MissionId = Id(args),
            PageSize = PageSize,
            DroneId = args.GetValue(_drone) ?? "",
            Kinds = { args.GetValue(_kinds) ?? [] },
            Epoch = args.GetValue(_epoch),
        };
        var hasPrinted = false;
        do
        {
            var page = await missions.ListEventsAsync(request, WithDeadline(stop));
            foreach (var entry in page.Events.Where(request.Admits))
            {
                Print(args, entry);
                hasPrinted = true;
            }

            request.PageToken = page.NextPageToken;
        } while (request.PageToken.Length > 0);

        var isFiltered = request.DroneId.Length > 0 || request.Kinds.Count > 0 || request.Epoch > 0;
        if (isFiltered && !hasPrinted)
        {
            args.Error().WriteLine("No event matches.");
        }
    }
}
