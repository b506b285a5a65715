using System.CommandLine;
using Google.Protobuf;
using Grpc.Core;
using Rspd.Commands;

namespace Rspd.Cli;

/// <summary>A command that calls a server, and prints the answer as a table or as JSON.</summary>
internal abstract class ServerCommand : Command
{
    private static readonly TimeSpan CallTimeout = TimeSpan.FromSeconds(30);

    private readonly Option<string> _format;
    private readonly Remote _remote;

    protected ServerCommand(string name, string description, params string[] otherFormats)
        : base(name, description)
    {
        _format = Display.FormatOption(otherFormats);
        Options.Add(_format);
        _remote = new Remote(this, isOptional: false);
        SetAction((args, stop) => _remote.CallAsync(args, channel => RunAsync(args, channel, stop)));
    }

    /// <summary>For a call that solves nothing, so that a server that has hung does not hang the tool.</summary>
    protected static CallOptions WithDeadline(CancellationToken stop) =>
        new(deadline: DateTime.UtcNow + CallTimeout, cancellationToken: stop);

    protected static Option<string> NoteOption() =>
        new("--note") { Description = "Words for the mission's log.", HelpName = "TEXT" };

    protected abstract Task RunAsync(ParseResult args, ChannelBase channel, CancellationToken stop);

    protected bool IsJson(ParseResult args) => Format(args) == "json";

    protected string Format(ParseResult args) => args.GetRequiredValue(_format);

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
}
