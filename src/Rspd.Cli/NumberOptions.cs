using System.CommandLine;
using System.Globalization;
using Rspd.Commands;
using Rspd.Planning;

namespace Rspd.Cli;

/// <summary>Flags that take one number, and have no default.</summary>
internal static class NumberOptions
{
    public static readonly string RiskFactorRule =
        $"it must be a number from {StressCase.MinFactor} to {StressCase.MaxFactor}, such as 2";

    public static Option<double?> Number(string name, string description) =>
        new Option<double?>(name) { Description = description, HelpName = "X" }.ParsedBy(
            ParseNumber,
            "it must be a number, such as 0.5 or 2e-5"
        );

    public static Option<int?> Whole(string name, string description) =>
        new Option<int?>(name) { Description = description, HelpName = "N" }.ParsedBy(
            text => int.TryParse(text, out var value) ? value : null,
            "it must be a whole number"
        );

    public static Option<double?> Chance(string name, string description) =>
        new Option<double?>(name) { Description = description, HelpName = "0.1|10%" }.ParsedBy(
            ParseChance,
            "it must be a chance from 0 to 1, such as 0.1, or a percentage, such as 10%"
        );

    public static Option<double?> RiskFactor(string name, string description) =>
        new Option<double?>(name) { Description = description, HelpName = "X" }.ParsedBy(ParseRiskFactor, RiskFactorRule);

    public static double? ParseRiskFactor(string text) =>
        ParseNumber(text) is { } factor && factor >= StressCase.MinFactor && factor <= StressCase.MaxFactor ? factor : null;

    private static double? ParseNumber(string text) =>
        double.TryParse(text, NumberStyles.Float, null, out var value) && double.IsFinite(value) ? value : null;

    private static double? ParseChance(string text)
    {
        var chance = text.EndsWith('%') ? ParsePercent(text[..^1]) : ParseNumber(text);
        return chance is >= 0 and <= 1 ? chance : null;
    }

    /// <summary>By way of decimal digits, so that 0.7% is the very number that 0.007 is.</summary>
    private static double? ParsePercent(string text) =>
        decimal.TryParse(text, NumberStyles.Float, null, out var percent) ? ParseNumber($"{percent / 100}") : null;
}
