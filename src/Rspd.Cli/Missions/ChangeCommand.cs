using System.CommandLine;
using Rspd.Commands;
using Rspd.V1;

namespace Rspd.Cli.Missions;

/// <summary>A command that changes a mission, and prints it as it then stands.</summary>
internal sealed class ChangeCommand : MissionCommand
{
    private readonly Option<string> _note = new("--note") { Description = "Words for the mission's log.", HelpName = "TEXT" };
    private readonly Func<Call, Task<Mission>> _change;

    private ChangeCommand(string name, string description, Func<Call, Task<Mission>> change, params Option[] options)
        : base(name, description)
    {
        _change = change;
        this.AddAll([.. options, _note]);
    }

    public static ChangeCommand Hold() =>
        new("hold", "Keeps the drones at the depot until the mission is resumed.", async call =>
            (await call.Missions.HoldMissionAsync(new() { MissionId = call.Id, Note = call.Note }, Promptly(call.Stop))).Mission
        );

    public static ChangeCommand Resume() =>
        new("resume", "Ends a hold.", async call =>
            (await call.Missions.ResumeMissionAsync(new() { MissionId = call.Id, Note = call.Note }, Promptly(call.Stop))).Mission
        );

    public static ChangeCommand Cancel() =>
        new("cancel", "Ends a mission for good.", async call =>
            (await call.Missions.CancelMissionAsync(new() { MissionId = call.Id, Note = call.Note }, Promptly(call.Stop))).Mission
        );

    public static ChangeCommand ReportLoss()
    {
        var drone = DroneOption();
        var epoch = new Option<long>("--epoch")
        {
            Description = "The epoch of the loss, if the drone flew on unheard. Default: the last that it was heard in.",
            HelpName = "N",
        };
        return new(
            "report-loss",
            "Declares a drone lost, so that a spare can take over.",
            async call =>
                (
                    await call.Missions.ReportLossAsync(
                        new()
                        {
                            MissionId = call.Id,
                            DroneId = call.Args.GetRequiredValue(drone),
                            Epoch = call.Args.GetValue(epoch),
                            Note = call.Note,
                        },
                        Promptly(call.Stop)
                    )
                ).Mission,
            drone,
            epoch
        );
    }

    public static ChangeCommand Reinstate()
    {
        var drone = DroneOption();
        return new(
            "reinstate",
            "Withdraws the report of a loss.",
            async call =>
                (
                    await call.Missions.ReinstateDroneAsync(
                        new()
                        {
                            MissionId = call.Id,
                            DroneId = call.Args.GetRequiredValue(drone),
                            Note = call.Note,
                        },
                        Promptly(call.Stop)
                    )
                ).Mission,
            drone
        );
    }

    public static ChangeCommand Update()
    {
        var etag = new Option<string>("--etag")
        {
            Description = "Refuse if the mission has been updated since it had this etag. Default: the etag that it has now.",
        };
        var input = new InstanceInput(isOptional: true);
        var command = new ChangeCommand(
            "update",
            "Replaces the instance with FILE, or changes it by flags, and replans.",
            UpdateAsync,
            etag
        );
        input.AddTo(command);
        return command;

        async Task<Mission> UpdateAsync(Call call)
        {
            var current = await call.Missions.GetMissionAsync(
                new() { MissionId = call.Id, IncludeInstance = true },
                Promptly(call.Stop)
            );
            var request = new UpdateMissionRequest
            {
                MissionId = call.Id,
                Instance = input.Read(call.Args, current.Instance.Clone()),
                Etag = call.Args.GetValue(etag) ?? current.Mission.Etag,
                Note = call.Note,
            };
            return request.Instance.Equals(current.Instance) && !input.HasFile(call.Args)
                ? throw new Planning.InvalidInputException(
                    "update",
                    "nothing would change; give a FILE, or a flag such as --epochs"
                )
                : (await call.Missions.UpdateMissionAsync(request, cancellationToken: call.Stop)).Mission;
        }
    }

    protected override async Task RunAsync(
        ParseResult args,
        MissionService.MissionServiceClient missions,
        CancellationToken stop
    ) => Print(args, await _change(new Call(args, missions, Id(args), args.GetValue(_note) ?? "", stop)));

    private static Option<string> DroneOption() =>
        new("--drone")
        {
            Description = "The drone's id.",
            Required = true,
            HelpName = "ID",
        };

    private sealed record Call(
        ParseResult Args,
        MissionService.MissionServiceClient Missions,
        string Id,
        string Note,
        CancellationToken Stop
    );
}
