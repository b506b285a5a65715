using System.CommandLine;
using Rspd.V1;

namespace Rspd.Cli.Missions;

internal sealed class ShowCommand() : MissionCommand("show", "Shows where a mission stands.")
{
    protected override async Task RunAsync(
        ParseResult args,
        MissionService.MissionServiceClient missions,
        CancellationToken stop
    ) => Print(args, (await missions.GetMissionAsync(new() { MissionId = Id(args) }, Promptly(stop))).Mission);
}
