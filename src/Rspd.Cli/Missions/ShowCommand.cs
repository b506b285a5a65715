using System.CommandLine;
using Rspd.V1;

namespace Rspd.Cli.Missions;

internal sealed class ShowCommand() : MissionCommand("show", "Shows where a mission stands.")
{
    protected override async Task RunAsync(ParseResult args, MissionService.MissionServiceClient missions, CancellationToken stop)
    {
        var response = await missions.GetMissionAsync(new GetMissionRequest { MissionId = Id(args) }, WithDeadline(stop));

        // With no outlook, the server is of release 1.0 or is still solving.
        var mayFly =
            response.Mission is { Outlook: not null, State: MissionState.Waiting or MissionState.Running or MissionState.Held };
        if (IsJson(args) || !mayFly)
        {
            Print(args, response.Mission, output => MissionView.PrintInFull(output, response.Mission, plan: null));
            return;
        }

        var planned = await missions.GetEpochPlanAsync(new GetEpochPlanRequest { MissionId = Id(args) }, WithDeadline(stop));
        Print(args, planned, output => MissionView.PrintInFull(output, planned.Mission, planned.Plan));
    }
}
