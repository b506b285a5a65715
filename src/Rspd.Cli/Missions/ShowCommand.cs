using System.CommandLine;
using Rspd.V1;

namespace Rspd.Cli.Missions;

internal sealed class ShowCommand() : MissionCommand("show", "Shows where a mission stands.")
{
    protected override async Task RunAsync(ParseResult args, MissionService.MissionServiceClient missions, CancellationToken stop)
    {
        var response = await missions.GetMissionAsync(new GetMissionRequest { MissionId = Id(args) }, WithDeadline(stop));
        Print(args, response.Mission);
    }
}
