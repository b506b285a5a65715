using System.CommandLine;
using Rspd.Commands;
using Rspd.Messages;
using Rspd.V1;

namespace Rspd.Cli.Missions;

internal sealed class ListCommand : MissionCommand
{
    private readonly Option<string[]> _states = ListOptions.Words(
        "--state",
        "Only missions in these states.",
        [.. Enum.GetValues<MissionState>().Where(state => state != MissionState.Unspecified).Select(Words.InWords)]
    );
    private readonly Option<string> _drone = new Option<string>("--drone")
    {
        Description = "Only missions that this drone has joined.",
        HelpName = "ID",
    }.AcceptNames();

    public ListCommand()
        : base("list", "Lists the missions.", takesId: false) => this.AddAll(_states, _drone);

    protected override async Task RunAsync(ParseResult args, MissionService.MissionServiceClient missions, CancellationToken stop)
    {
        var states = args.GetValue(_states) ?? [];
        var request = new ListMissionsRequest
        {
            States = { states.Select(state => Enum.Parse<MissionState>(state, ignoreCase: true)) },
            DroneId = args.GetValue(_drone) ?? "",
        };
        var all = new ListMissionsResponse();
        do
        {
            var page = await missions.ListMissionsAsync(request, WithDeadline(stop));
            all.Missions.AddRange(page.Missions.Where(request.Admits));
            request.PageToken = page.NextPageToken;
        } while (request.PageToken.Length > 0);

        var isFiltered = request.States.Count > 0 || request.DroneId.Length > 0;
        Print(args, all, output => MissionView.Print(output, all.Missions, isFiltered));
    }
}
