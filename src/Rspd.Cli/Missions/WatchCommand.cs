using System.CommandLine;
using Grpc.Core;
using Rspd.Commands;
using Rspd.V1;

namespace Rspd.Cli.Missions;

internal sealed class WatchCommand : MissionCommand
{
    // The server says something every ten seconds.
    private static readonly TimeSpan MaxSilence = TimeSpan.FromSeconds(30);
    private static readonly TimeSpan RetryDelay = TimeSpan.FromSeconds(1);

    private readonly Option<long> _after = new("--after")
    {
        Description = "Start after the event at this position. Default: from the first.",
        HelpName = "N",
    };

    public WatchCommand()
        : base("watch", "Follows a mission until it ends, and carries on without gaps if the link drops.") => Options.Add(_after);

    protected override async Task RunAsync(ParseResult args, MissionService.MissionServiceClient missions, CancellationToken stop)
    {
        var request = new WatchMissionRequest { MissionId = Id(args), AfterPosition = args.GetValue(_after) };
        var shownStatus = "";
        var hasConnected = false;
        var isInContact = false;
        while (true)
        {
            using var timeout = CancellationTokenSource.CreateLinkedTokenSource(stop);
            timeout.CancelAfter(MaxSilence);
            try
            {
                using var call = missions.WatchMission(request, cancellationToken: timeout.Token);
                await foreach (var response in call.ResponseStream.ReadAllAsync(timeout.Token))
                {
                    var status = response.Mission is null ? shownStatus : MissionView.StatusLine(response.Mission);
                    PrintUpdate(args, response, newStatus: status == shownStatus ? null : status);
                    shownStatus = status;
                    request.AfterPosition += response.Events.Count;
                    hasConnected = true;
                    isInContact = true;
                    timeout.CancelAfter(MaxSilence);
                }

                return;
            }
            catch (RpcException failure) when (hasConnected && !stop.IsCancellationRequested && IsLostContact(failure))
            {
                if (isInContact)
                {
                    args.Error().Write($"Out of contact with the server after event {request.AfterPosition}. Trying again.\n");
                }

                isInContact = false;
                await Task.Delay(RetryDelay, stop);
            }
        }
    }

    private static bool IsLostContact(RpcException failure) =>
        failure.StatusCode is StatusCode.Unavailable or StatusCode.Cancelled or StatusCode.Internal;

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
