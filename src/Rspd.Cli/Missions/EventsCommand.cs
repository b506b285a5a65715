using System.CommandLine;
using Rspd.V1;

namespace Rspd.Cli.Missions;

internal sealed class EventsCommand() : MissionCommand("events", "Prints a mission's log, one event to a line.")
{
    private const int PageSize = 1000;

    protected override async Task RunAsync(ParseResult args, MissionService.MissionServiceClient missions, CancellationToken stop)
    {
        var request = new ListEventsRequest { MissionId = Id(args), PageSize = PageSize };
        do
        {
            var page = await missions.ListEventsAsync(request, WithDeadline(stop));
            foreach (var entry in page.Events)
            {
                Print(args, entry);
            }

            request.PageToken = page.NextPageToken;
        } while (request.PageToken.Length > 0);
    }
}
