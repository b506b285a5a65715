using System.CommandLine;
using Rspd.Device;
using Rspd.Messages;

namespace Rspd.Commands;

/// <summary>Runs a command of <c>rspd</c> or <c>rspd-device</c>, so that both report failures alike.</summary>
public static class CommandRunner
{
    /// <summary>
    /// Returns the exit code. Results go to the output; a failure goes to the error stream as plain words, never as a stack
    /// trace.
    /// </summary>
    /// <param name="root">The program's commands.</param>
    /// <param name="args">Gives the arguments. If it throws, that is reported like any other failure.</param>
    /// <param name="output">Takes results.</param>
    /// <param name="error">Takes progress, notes and failures.</param>
    /// <param name="explain">Describes the exceptions that only this program knows, and gives null for any other.</param>
    /// <param name="stop">Cancels the command.</param>
    public static async Task<int> RunAsync(
        RootCommand root,
        Func<string[]> args,
        TextWriter output,
        TextWriter error,
        Func<Exception, CommandFailure?> explain,
        CancellationToken stop
    )
    {
        CommandFailure failure;
        try
        {
            var parsed = Parse(root, args());
            if (parsed.Errors.Count == 0)
            {
                var configuration = new InvocationConfiguration
                {
                    Output = output,
                    Error = error,
                    EnableDefaultExceptionHandler = false,
                };
                return await parsed.InvokeAsync(configuration, stop);
            }

            failure = ExplainUsage(parsed);
        }
        catch (Exception exception)
        {
            failure = explain(exception) ?? ExplainByDefault(exception);
        }

        var lines = failure.Message.Split('\n').Select(Words.Printable);
        await error.WriteLineAsync(string.Join('\n', lines));
        return (int)failure.Code;
    }

    private static ParseResult Parse(RootCommand root, string[] args) =>
        root.Parse(args.Length > 0 ? args : ["--help"], new ParserConfiguration { ResponseFileTokenReplacer = null });

    private static CommandFailure ExplainUsage(ParseResult parsed)
    {
        // The library indents a list of choices with tabs.
        var problems = parsed.Errors.Select(problem => problem.Message.Replace("\n\t", "\n  ")).Distinct();
        return new(ExitCode.BadInput, string.Join('\n', problems.Append("See --help.")));
    }

    private static CommandFailure ExplainByDefault(Exception exception) =>
        exception switch
        {
            DeviceException { IsBadInput: true } => new(ExitCode.BadInput, exception.Message),
            OperationCanceledException => new(ExitCode.Failed, "Cancelled."),
            _ => new(ExitCode.Failed, exception.Message),
        };
}
