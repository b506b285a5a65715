using System.CommandLine;
using Grpc.Core;
using Rspd.Commands;
using Rspd.Messages;
using Rspd.V1;

namespace Rspd.Cli.Missions;

/// <summary>A command that talks to a server's missions.</summary>
internal abstract class MissionCommand : ServerCommand
{
    private readonly Argument<string> _id = new("ID") { Description = "The mission's id." };

    protected MissionCommand(string name, string description, bool takesId = true)
        : base(name, description)
    {
        if (takesId)
        {
            Arguments.Add(_id);
        }
    }

    protected sealed override Task RunAsync(ParseResult args, ChannelBase channel, CancellationToken stop) =>
        RunAsync(args, new MissionService.MissionServiceClient(channel), stop);

    protected abstract Task RunAsync(ParseResult args, MissionService.MissionServiceClient missions, CancellationToken stop);

    protected string Id(ParseResult args) => args.GetRequiredValue(_id);

    protected void Print(ParseResult args, Mission mission) => Print(args, mission, output => MissionView.Print(output, mission));

    /// <summary>For a command that has just made the plan that the warnings are about.</summary>
    protected static void Warn(ParseResult args, Mission mission)
    {
        foreach (var warning in mission.Warnings)
        {
            args.Error().WriteLine($"Warning: {warning.Printable()}");
        }
    }

    protected void Print(ParseResult args, Event entry)
    {
        if (IsJson(args))
        {
            args.Output().JsonLine(entry);
        }
        else
        {
            MissionView.Print(args.Output(), entry);
        }
    }
}
