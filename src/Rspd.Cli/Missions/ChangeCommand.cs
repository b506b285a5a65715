using System.CommandLine;
using Rspd.Commands;
using Rspd.V1;

namespace Rspd.Cli.Missions;

/// <summary>A command that changes a mission, and prints it as it then stands.</summary>
internal sealed class ChangeCommand : MissionCommand
{
    private readonly Option<string> _note = NoteOption();
    private readonly Func<Call, Task<Mission>> _change;

    private ChangeCommand(string name, string description, Func<Call, Task<Mission>> change, params Option[] options)
        : base(name, description)
    {
        _change = change;
        this.AddAll([.. options, _note]);
    }

    public static ChangeCommand Hold() => new("hold", "Keeps the drones at the depot until the mission is resumed.", HoldAsync);

    public static ChangeCommand Resume() => new("resume", "Ends a hold.", ResumeAsync);

    public static ChangeCommand Cancel() => new("cancel", "Ends a mission for good.", CancelAsync);

    public static ChangeCommand ReportLoss()
    {
        var drone = DroneOption();
        var epoch = new Option<long>("--epoch")
        {
            Description = "The epoch of the loss, if the drone flew on unheard. Default: the last that it was heard in.",
            HelpName = "N",
        };
        return new ChangeCommand(
            "report-loss",
            "Declares a drone lost, so that a spare can take over.",
            call => ReportLossAsync(call, drone, epoch),
            drone,
            epoch
        );
    }

    public static ChangeCommand Reinstate()
    {
        var drone = DroneOption();
        return new ChangeCommand(
            "reinstate",
            "Withdraws the report of a loss, or ends a stand-down.",
            call => ReinstateAsync(call, drone),
            drone
        );
    }

    public static ChangeCommand StandDown()
    {
        var drone = DroneOption();
        return new ChangeCommand(
            "stand-down",
            "Takes a drone out of service at no cost. A spare takes over once it has given up its lease.",
            call => StandDownAsync(call, drone),
            drone
        );
    }

    public static ChangeCommand Roster()
    {
        var roster = ListOptions.DroneIds("--roster", "The only drones that may join. Those that have joined stay.");
        var any = new Option<bool>("--any") { Description = "Let any drone join." };
        var command = new ChangeCommand(
            "roster",
            "Changes which drones may join.",
            call => SetRosterAsync(call, roster),
            roster,
            any
        );
        command.Validators.Add(result =>
        {
            var hasRoster = result.GetResult(roster) is not null;
            if (hasRoster == result.GetValue(any))
            {
                result.AddError("Give either --roster D1,D2 or --any.");
            }
        });
        return command;
    }

    protected override async Task RunAsync(ParseResult args, MissionService.MissionServiceClient missions, CancellationToken stop)
    {
        var call = new Call(args, missions, Id(args), args.GetValue(_note) ?? "", stop);
        var mission = await _change(call);
        Print(args, mission);
        Warn(args, mission);
    }

    private static async Task<Mission> HoldAsync(Call call)
    {
        var request = new HoldMissionRequest { MissionId = call.Id, Note = call.Note };
        var response = await call.Missions.HoldMissionAsync(request, WithDeadline(call.Stop));
        return response.Mission;
    }

    private static async Task<Mission> ResumeAsync(Call call)
    {
        var request = new ResumeMissionRequest { MissionId = call.Id, Note = call.Note };
        var response = await call.Missions.ResumeMissionAsync(request, WithDeadline(call.Stop));
        return response.Mission;
    }

    private static async Task<Mission> CancelAsync(Call call)
    {
        var request = new CancelMissionRequest { MissionId = call.Id, Note = call.Note };
        var response = await call.Missions.CancelMissionAsync(request, WithDeadline(call.Stop));
        return response.Mission;
    }

    private static async Task<Mission> ReportLossAsync(Call call, Option<string> drone, Option<long> epoch)
    {
        var request = new ReportLossRequest
        {
            MissionId = call.Id,
            DroneId = call.Args.GetRequiredValue(drone),
            Epoch = call.Args.GetValue(epoch),
            Note = call.Note,
        };
        var response = await call.Missions.ReportLossAsync(request, WithDeadline(call.Stop));
        return response.Mission;
    }

    private static async Task<Mission> ReinstateAsync(Call call, Option<string> drone)
    {
        var request = new ReinstateDroneRequest
        {
            MissionId = call.Id,
            DroneId = call.Args.GetRequiredValue(drone),
            Note = call.Note,
        };
        var response = await call.Missions.ReinstateDroneAsync(request, WithDeadline(call.Stop));
        return response.Mission;
    }

    private static async Task<Mission> StandDownAsync(Call call, Option<string> drone)
    {
        var request = new StandDownDroneRequest
        {
            MissionId = call.Id,
            DroneId = call.Args.GetRequiredValue(drone),
            Note = call.Note,
        };
        var response = await call.Missions.StandDownDroneAsync(request, WithDeadline(call.Stop));
        return response.Mission;
    }

    private static async Task<Mission> SetRosterAsync(Call call, Option<string[]> roster)
    {
        var request = new SetRosterRequest
        {
            MissionId = call.Id,
            Roster = { call.Args.GetValue(roster) ?? [] },
            Note = call.Note,
        };
        var response = await call.Missions.SetRosterAsync(request, WithDeadline(call.Stop));
        return response.Mission;
    }

    private static Option<string> DroneOption() =>
        new("--drone")
        {
            Description = "The drone's id.",
            Required = true,
            HelpName = "ID",
        };

    /// <summary>What every change needs: the command line, the server, the mission's id and the note for its log.</summary>
    private sealed record Call(
        ParseResult Args,
        MissionService.MissionServiceClient Missions,
        string Id,
        string Note,
        CancellationToken Stop
    );
}
