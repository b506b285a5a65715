using System.CommandLine;
using Rspd.Commands;
using Rspd.V1;

namespace Rspd.Cli.Missions;

internal sealed class DeleteCommand() : MissionCommand("delete", "Removes a mission that has ended, and its log, for good.")
{
    protected override async Task RunAsync(ParseResult args, MissionService.MissionServiceClient missions, CancellationToken stop)
    {
        // A long log takes a while, so there is no deadline.
        var response = await missions.DeleteMissionAsync(new() { MissionId = Id(args) }, cancellationToken: stop);
        Print(args, response, _ => args.Error().WriteLine($"Deleted mission {Id(args)}."));
    }
}
