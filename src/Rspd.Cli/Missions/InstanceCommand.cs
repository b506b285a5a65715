using System.CommandLine;
using Rspd.Commands;
using Rspd.V1;

namespace Rspd.Cli.Missions;

internal sealed class InstanceCommand() : MissionCommand("instance", "Prints the instance in force, as JSON.")
{
    protected override async Task RunAsync(ParseResult args, MissionService.MissionServiceClient missions, CancellationToken stop)
    {
        var response = await missions.GetMissionAsync(new() { MissionId = Id(args), IncludeInstance = true }, WithDeadline(stop));
        args.Output().Json(response.Instance);
    }
}
