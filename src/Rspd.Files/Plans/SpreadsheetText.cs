using Rspd.Messages;

namespace Rspd.Files.Plans;

/// <summary>A leading apostrophe keeps a spreadsheet from running a name as a formula.</summary>
internal static class SpreadsheetText
{
    public static string Escape(string name)
    {
        var needsApostrophe = name.TrimStart() is ['=' or '+' or '-' or '@' or '\'', ..];
        return needsApostrophe ? $"'{name.Printable()}" : name.Printable();
    }

    /// <summary>Takes off only an apostrophe that <see cref="Escape"/> would have put on.</summary>
    public static string Unescape(string cell)
    {
        var isEscaped = cell.StartsWith('\'') && Escape(cell[1..]) == cell;
        return isEscaped ? cell[1..] : cell;
    }
}
