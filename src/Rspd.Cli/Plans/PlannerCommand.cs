using System.CommandLine;
using Google.Protobuf;
using Rspd.Commands;
using Rspd.Files;
using Rspd.Files.Plans;
using Rspd.Geography.Scenarios;
using Rspd.V1;

namespace Rspd.Cli.Plans;

/// <summary>A command that puts one question about an instance to the planner, here or on a server.</summary>
internal abstract class PlannerCommand<TResponse> : Command
    where TResponse : IMessage
{
    private readonly Remote _remote;
    private readonly Option<string> _format;

    protected PlannerCommand(string name, string description, params string[] otherFormats)
        : base(name, description)
    {
        var input = new InstanceInput().AddTo(this);
        _remote = new Remote(this, isOptional: true);
        _format = Display.FormatOption(otherFormats);
        Options.Add(_format);
        SetAction(
            async (args, stop) =>
            {
                var assessed = input.ReadForPlanning(args);
                if (_remote.IsGiven(args))
                {
                    await _remote.CallAsync(args, channel =>
                        OldServer.RequireRiskLimitsKnownAsync(new(channel), assessed.Instance, stop)
                    );
                }

                var response = await AskAsync(args, assessed.Instance, stop);
                await WriteAsync(args, assessed, response, stop);
            }
        );
    }

    protected static Option<long> StartEpochOption() =>
        new("--start-epoch") { Description = "List the epochs from this one on.", HelpName = "N" };

    protected static Plan ReadPlan(string path) => PlanFile.Read(InputFile.Open(path));

    protected abstract Task<TResponse> AskAsync(ParseResult args, Instance instance, CancellationToken stop);

    protected abstract void Print(ParseResult args, Instance instance, TResponse response);

    protected virtual Task WriteAsync(ParseResult args, AssessedScenario assessed, TResponse response, CancellationToken stop)
    {
        if (Format(args) == "json")
        {
            args.Output().Json(response);
        }
        else
        {
            Print(args, assessed.Instance, response);
        }

        return Task.CompletedTask;
    }

    protected string Format(ParseResult args) => args.GetRequiredValue(_format);

    /// <summary>Asks the server if one is given, and otherwise computes the same answer here.</summary>
    protected Task<TResponse> AskAsync(
        ParseResult args,
        Func<Task<TResponse>> here,
        Func<PlannerService.PlannerServiceClient, Task<TResponse>> there
    ) => _remote.IsGiven(args) ? _remote.CallAsync(args, channel => there(new(channel))) : here();
}
