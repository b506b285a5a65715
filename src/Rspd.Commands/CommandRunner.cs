using System.CommandLine;
using System.CommandLine.Parsing;
using Rspd.Device;
using Rspd.Messages;

namespace Rspd.Commands;

public enum ExitCode
{
    Done = 0,
    Failed = 1,
    BadInput = 2,
}

/// <summary>The manners that <c>rspd</c> and <c>rspd-device</c> share. Both compile this file.</summary>
public static class CommandRunner
{
    /// <summary>
    /// Runs a command. Results go to the output; a failure goes to the error stream as plain words, never as a stack trace.
    /// </summary>
    public static async Task<int> RunAsync(
        RootCommand root,
        Func<string[]> args,
        TextWriter output,
        TextWriter error,
        Func<Exception, (ExitCode Code, string Message)?> explain,
        CancellationToken stop
    )
    {
        ExitCode code;
        string message;
        try
        {
            var parsed = root.Parse(
                args() is [_, ..] given ? given : ["--help"],
                new ParserConfiguration { ResponseFileTokenReplacer = null }
            );
            if (parsed.Errors.Count == 0)
            {
                return await parsed.InvokeAsync(
                    new InvocationConfiguration
                    {
                        Output = output,
                        Error = error,
                        EnableDefaultExceptionHandler = false,
                    },
                    stop
                );
            }

            (code, message) = (
                ExitCode.BadInput,
                string.Join('\n', parsed.Errors.Select(problem => problem.Message).Distinct().Append("See --help."))
            );
        }
        catch (Exception failure)
        {
            (code, message) = explain(failure)
                ?? (
                    failure is DeviceException { IsBadInput: true } ? ExitCode.BadInput : ExitCode.Failed,
                    failure is OperationCanceledException ? "Cancelled." : failure.Message
                );
        }

        await error.WriteLineAsync(string.Join('\n', message.Split('\n').Select(Words.Printable)));
        return (int)code;
    }

    public static TextWriter Output(this ParseResult args) => args.InvocationConfiguration.Output;

    public static TextWriter Error(this ParseResult args) => args.InvocationConfiguration.Error;

    /// <summary>Prints labelled values, one to a line. A null value is left out.</summary>
    public static void Facts(this TextWriter output, params IEnumerable<(string Label, string? Value)> facts)
    {
        var shown = facts.Where(fact => fact.Value is not null).ToList();
        var width = shown.Max(fact => fact.Label.Length) + 2;
        shown.ForEach(fact => output.WriteLine($"{fact.Label.PadRight(width)}{fact.Value}".Printable()));
    }

    public static void WriteFacts(this TextWriter output, params IEnumerable<Fact> facts) =>
        output.Facts(facts.Select(fact => (fact.Label, fact.Value)));

    public static void AddAll(this Command command, params IEnumerable<Option> options) =>
        options.ToList().ForEach(command.Options.Add);

    /// <summary>Reads an option's value with a function that gives null for bad text.</summary>
    public static Option<T> ParsedBy<T>(this Option<T> option, Func<string, T?> parse, string rule)
    {
        option.Arity = ArgumentArity.ExactlyOne;
        option.CustomParser = result => parse(result.Tokens[0].Value) is { } value ? value : Refuse<T>(result, option, rule);
        return option;
    }

    /// <summary>Reads a number or a word, and refuses it by the rule if it is not one or fails the test.</summary>
    public static Option<T> Accept<T>(this Option<T> option, Func<T, bool> isRight, string rule)
        where T : IParsable<T>
    {
        option.CustomParser = result =>
            T.TryParse(result.Tokens[0].Value, null, out var value)
            && (value is string || !result.Tokens[0].Value.Contains(','))
            && isRight(value)
                ? value
                : Refuse<T>(result, option, rule);
        return option;
    }

    public static Option<string> AcceptNames(this Option<string> option) => option.Accept(Names.IsValid, Names.Rule);

    private static T? Refuse<T>(ArgumentResult result, Option option, string rule)
    {
        result.AddError($"{option.Name} is \"{result.Tokens[0].Value}\"; {rule}.");
        return default;
    }
}
