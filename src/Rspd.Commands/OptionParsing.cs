using System.CommandLine;
using System.CommandLine.Parsing;
using Rspd.Messages;

namespace Rspd.Commands;

/// <summary>Declares options whose bad values are all refused in one form: the flag, the text given, and the rule.</summary>
public static class OptionParsing
{
    public static void AddAll(this Command command, params IEnumerable<Option> options)
    {
        foreach (var option in options)
        {
            command.Options.Add(option);
        }
    }

    /// <summary>Reads an option's value with a function that gives null for bad text.</summary>
    public static Option<T> ParsedBy<T>(this Option<T> option, Func<string, T?> parse, string rule)
    {
        option.Arity = ArgumentArity.ExactlyOne;
        option.CustomParser = result =>
        {
            if (parse(result.Tokens[0].Value) is { } value)
            {
                return value;
            }

            Refuse(result, option, rule);
            return default;
        };
        return option;
    }

    /// <summary>Reads a number or a word, and refuses it by the rule if it is not one or fails the test.</summary>
    public static Option<T> Accept<T>(this Option<T> option, Func<T, bool> isRight, string rule)
        where T : IParsable<T>
    {
        option.CustomParser = result =>
        {
            var text = result.Tokens[0].Value;

            // .NET takes a comma for a thousands separator, and would read 1,5 as 15.
            var isNumberWithComma = typeof(T) != typeof(string) && text.Contains(',');
            if (!isNumberWithComma && T.TryParse(text, null, out var value) && isRight(value))
            {
                return value;
            }

            Refuse(result, option, rule);
            return default;
        };
        return option;
    }

    public static Option<string> AcceptNames(this Option<string> option) => option.Accept(Names.IsValid, Names.Rule);

    private static void Refuse(ArgumentResult result, Option option, string rule) =>
        result.AddError($"{option.Name} is \"{result.Tokens[0].Value}\"; {rule}.");
}
