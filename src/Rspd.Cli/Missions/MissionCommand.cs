using System.CommandLine;
using Google.Protobuf;
using Grpc.Core;
using Rspd.Commands;
using Rspd.Messages;
using Rspd.V1;

namespace Rspd.Cli.Missions;

/// <summary>A command that talks to a server's missions.</summary>
internal abstract class MissionCommand : Command
{
    private static readonly TimeSpan CallTimeout = TimeSpan.FromSeconds(30);

    private readonly Argument<string> _id = new("ID") { Description = "The mission's id." };
    private readonly Option<string> _format = Display.FormatOption();
    private readonly Remote _remote;

    protected MissionCommand(string name, string description, bool takesId = true)
        : base(name, description)
    {
        if (takesId)
        {
            Arguments.Add(_id);
        }

        Options.Add(_format);
        _remote = new Remote(this, isOptional: false);
        SetAction(ConnectAndRunAsync);
    }

    /// <summary>For a call that solves nothing, so that a server that has hung does not hang the tool.</summary>
    protected static CallOptions WithDeadline(CancellationToken stop) =>
        new(deadline: DateTime.UtcNow + CallTimeout, cancellationToken: stop);

    protected static Option<string> NoteOption() =>
        new("--note") { Description = "Words for the mission's log.", HelpName = "TEXT" };

    protected abstract Task RunAsync(ParseResult args, MissionService.MissionServiceClient missions, CancellationToken stop);

    protected string Id(ParseResult args) => args.GetRequiredValue(_id);

    protected bool IsJson(ParseResult args) => args.GetValue(_format) == "json";

    protected void Print(ParseResult args, IMessage message, Action<TextWriter> printTable)
    {
        if (IsJson(args))
        {
            args.Output().Json(message);
        }
        else
        {
            printTable(args.Output());
        }
    }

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

    private Task<int> ConnectAndRunAsync(ParseResult args, CancellationToken stop)
    {
        return _remote.CallAsync(args, RunOverAsync);

        async Task<int> RunOverAsync(ChannelBase channel)
        {
            await RunAsync(args, new MissionService.MissionServiceClient(channel), stop);
            return (int)ExitCode.Done;
        }
    }
}
