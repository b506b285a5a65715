using System.CommandLine;
using System.Globalization;
using Rspd.Commands;

namespace Rspd.Cli;

/// <summary>Flags that take one number, and have no default.</summary>
internal static class NumberOptions
{
    public static Option<double?> Number(string name, string description) =>
        new Option<double?>(name) { Description = description, HelpName = "X" }.ParsedBy(
            text => double.TryParse(text, NumberStyles.Float, null, out var value) && double.IsFinite(value) ? value : null,
            "it must be a number, such as 0.5 or 2e-5"
        );

    public static Option<int?> Whole(string name, string description) =>
        new Option<int?>(name) { Description = description, HelpName = "N" }.ParsedBy(
            text => int.TryParse(text, out var value) ? value : null,
            "it must be a whole number"
        );
}
