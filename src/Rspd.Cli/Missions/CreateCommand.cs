using System.CommandLine;
using Rspd.V1;

namespace Rspd.Cli.Missions;

internal sealed class CreateCommand : MissionCommand
{
    private readonly InstanceInput _input;
    private readonly Option<string> _id = new Option<string>("--id") { Description = "A name for the mission.", Required = true }.AcceptNames();

    public CreateCommand()
        : base("create", "Plans an instance and opens it to drones.", takesId: false)
    {
        _input = new InstanceInput(this);
        this.AddAll(_id);
    }

    protected override async Task RunAsync(ParseResult args, MissionService.MissionServiceClient missions, CancellationToken stop)
    {
        var request = new CreateMissionRequest { MissionId = args.GetRequiredValue(_id), Instance = _input.Read(args) };
        Print(args, (await missions.CreateMissionAsync(request, cancellationToken: stop)).Mission);
    }
}
