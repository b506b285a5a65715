using System.CommandLine;
using Rspd.V1;

namespace Rspd.Cli.Missions;

internal sealed class ListCommand() : MissionCommand("list", "Lists the missions.", takesId: false)
{
    protected override async Task RunAsync(ParseResult args, MissionService.MissionServiceClient missions, CancellationToken stop)
    {
        var (all, token) = (new ListMissionsResponse(), "");
        do
        {
            var page = await missions.ListMissionsAsync(new() { PageToken = token }, Promptly(stop));
            all.Missions.AddRange(page.Missions);
            token = page.NextPageToken;
        } while (token.Length > 0);

        Print(args, all, output => MissionView.Print(output, all.Missions));
    }
}
