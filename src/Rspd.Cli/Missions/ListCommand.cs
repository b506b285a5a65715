using System.CommandLine;
using Rspd.V1;

namespace Rspd.Cli.Missions;

internal sealed class ListCommand() : MissionCommand("list", "Lists the missions.", takesId: false)
{
    protected override async Task RunAsync(ParseResult args, MissionService.MissionServiceClient missions, CancellationToken stop)
    {
        var request = new ListMissionsRequest();
        var all = new ListMissionsResponse();
        do
        {
            var page = await missions.ListMissionsAsync(request, WithDeadline(stop));
            all.Missions.AddRange(page.Missions);
            request.PageToken = page.NextPageToken;
        } while (request.PageToken.Length > 0);

        Print(args, all, output => MissionView.Print(output, all.Missions));
    }
}
