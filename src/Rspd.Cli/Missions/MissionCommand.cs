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
    private readonly Argument<string> _id = new("ID") { Description = "The mission's id." };
    private readonly Option<string> _format = Display.FormatOption();

    protected MissionCommand(string name, string description, bool takesId = true)
        : base(name, description)
    {
        if (takesId)
        {
            Arguments.Add(_id);
        }

        Options.Add(_format);
        var remote = new Remote(this, isOptional: false);
        SetAction((args, stop) => remote.CallAsync(args, async channel =>
                {
                    await RunAsync(args, new MissionService.MissionServiceClient(channel), stop);
                    return (int)ExitCode.Done;
                }));
    }

    /// <summary>For a call that solves nothing, so that a server that has hung does not hang the tool.</summary>
    protected static CallOptions Promptly(CancellationToken stop) =>
        new(deadline: DateTime.UtcNow.AddSeconds(30), cancellationToken: stop);

    protected abstract Task RunAsync(ParseResult args, MissionService.MissionServiceClient missions, CancellationToken stop);

    protected string Id(ParseResult args) => args.GetRequiredValue(_id);

    protected bool IsJson(ParseResult args) => args.GetValue(_format) == "json";

    protected void Print(ParseResult args, IMessage json, Action<TextWriter> table)
    {
        if (IsJson(args))
        {
            args.Output().Json(json);
        }
        else
        {
            table(args.Output());
        }
    }

    protected void Print(ParseResult args, Mission mission) => Print(args, mission, output => MissionView.Print(output, mission));

    protected void Print(ParseResult args, Event entry)
    {
        if (IsJson(args))
        {
            args.Output().JsonLine(entry);
        }
        else
        {
            args.Output()
                .WriteLine(
                    $"{entry.Position, 6}  {entry.RecordTime.ToDateTimeOffset():u}  {(entry.DroneId.Length > 0 ? entry.DroneId : "-")}  {entry.Describe()}"
                );
        }
    }
}
