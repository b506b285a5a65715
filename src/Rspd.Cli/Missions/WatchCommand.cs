using System.CommandLine;
using Rspd.Commands;
using Rspd.V1;

namespace Rspd.Cli.Missions;

internal sealed class WatchCommand : MissionCommand
{
    private readonly Option<long> _after = new("--after")
    {
        Description = "Start after the event at this position. Default: from the first.",
        HelpName = "N",
    };

    public WatchCommand()
        : base("watch", "Follows a mission until it ends, and carries on without gaps if the link drops.") => Options.Add(_after);

    protected override Task RunAsync(ParseResult args, MissionService.MissionServiceClient missions, CancellationToken stop)
    {
        var request = new WatchMissionRequest { MissionId = Id(args), AfterPosition = args.GetValue(_after) };
        var shownStatus = "";
        void Show(WatchMissionResponse response)
        {
            var status = response.Mission is null ? shownStatus : MissionView.StatusLine(response.Mission);
            PrintUpdate(args, response, newStatus: status == shownStatus ? null : status);
            shownStatus = status;
            request.AfterPosition += response.Events.Count;
        }

        return Watching.FollowAsync(
            cancellation => missions.WatchMission(request, cancellationToken: cancellation),
            Show,
            () => args.Error().Write($"Out of contact with the server after event {request.AfterPosition}. Trying again.\n"),
            stop
        );
    }

    private void PrintUpdate(ParseResult args, WatchMissionResponse response, string? newStatus)
    {
        if (IsJson(args))
        {
            args.Output().JsonLine(response);
            return;
        }

        foreach (var entry in response.Events)
        {
            Print(args, entry);
        }

        if (newStatus is not null)
        {
            args.Output().Write($"{newStatus}\n");
        }
    }
}
