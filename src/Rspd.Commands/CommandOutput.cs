using System.CommandLine;
using Rspd.Messages;

namespace Rspd.Commands;

/// <summary>Where a command writes, and how it lays out labelled values.</summary>
public static class CommandOutput
{
    private const int SpacesAfterLabel = 2;

    /// <summary>For results.</summary>
    public static TextWriter Output(this ParseResult args) => args.InvocationConfiguration.Output;

    /// <summary>For progress, notes and failures.</summary>
    public static TextWriter Error(this ParseResult args) => args.InvocationConfiguration.Error;

    /// <summary>Prints the facts that have a value, one to a line. At least one must have.</summary>
    public static void WriteFacts(this TextWriter output, params IEnumerable<Fact> facts)
    {
        var shown = facts.Where(fact => fact.Value is not null).ToList();
        var width = shown.Max(fact => fact.Label.Length) + SpacesAfterLabel;
        foreach (var fact in shown)
        {
            var line = fact.Label.PadRight(width) + fact.Value;
            output.WriteLine(line.Printable());
        }
    }
}
