using System.CommandLine;
using Rspd.V1;

namespace Rspd.Cli.Missions;

internal sealed class EventsCommand() : MissionCommand("events", "Prints a mission's log, one event to a line.")
{
    protected override async Task RunAsync(ParseResult args, MissionService.MissionServiceClient missions, CancellationToken stop)
    {
        var request = new ListEventsRequest { MissionId = Id(args), PageSize = 1000 };
        do
        {
            var page = await missions.ListEventsAsync(request, Promptly(stop));
            page.Events.ToList().ForEach(entry => Print(args, entry));
            request.PageToken = page.NextPageToken;
        } while (request.PageToken.Length > 0);
    }
}
