using System.CommandLine;
using Grpc.Core;
using Rspd.Commands;
using Rspd.Messages;
using Rspd.V1;

namespace Rspd.Cli.Missions;

internal sealed class WatchCommand : MissionCommand
{
    // The server says something every ten seconds.
    private static readonly TimeSpan MaxSilence = TimeSpan.FromSeconds(30);
    private static readonly TimeSpan Retry = TimeSpan.FromSeconds(1);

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
        var (standing, hasWorked, isWorking) = ("", false, false);
        while (true)
        {
            using var patience = CancellationTokenSource.CreateLinkedTokenSource(stop);
            patience.CancelAfter(MaxSilence);
            try
            {
                using var call = missions.WatchMission(request, cancellationToken: patience.Token);
                await foreach (var news in call.ResponseStream.ReadAllAsync(patience.Token))
                {
                    standing = Show(args, news, standing);
                    (request.AfterPosition, hasWorked, isWorking) = (request.AfterPosition + news.Events.Count, true, true);
                    patience.CancelAfter(MaxSilence);
                }

                return;
            }
            catch (RpcException failure)
                when (hasWorked
                    && !stop.IsCancellationRequested
                    && failure.StatusCode is StatusCode.Unavailable or StatusCode.Cancelled or StatusCode.Internal
                )
            {
                args.Error()
                    .Write(
                        isWorking ? $"Out of contact with the server after event {request.AfterPosition}. Trying again.\n" : ""
                    );
                isWorking = false;
                await Task.Delay(Retry, stop);
            }
        }
    }

    /// <summary>
    /// Prints the news, with the mission's standing if that differs from the one shown before. Returns the standing.
    /// </summary>
    private string Show(ParseResult args, WatchMissionResponse news, string shown)
    {
        var standing = news.Mission is { } mission
            ? string.Join(
                "; ",
                mission
                    .Drones.Select(drone =>
                        $"{drone.Id} is {drone.Role.InWords()}, {drone.Contact.InWords()}{(drone.Telemetry is { Status: [_, ..] status } ? $" ({status.Printable()})" : "")}"
                    )
                    .Prepend($"The mission is {mission.State.InWords()}")
            )
            : shown;
        if (IsJson(args))
        {
            args.Output().JsonLine(news);
            return standing;
        }

        news.Events.ToList().ForEach(entry => Print(args, entry));
        args.Output().Write(standing == shown ? "" : $"{standing}.\n");
        return standing;
    }
}
