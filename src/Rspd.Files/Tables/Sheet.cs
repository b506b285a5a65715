using System.Text.RegularExpressions;

namespace Rspd.Files.Tables;

/// <summary>One cell, without padding.</summary>
/// <param name="Text">What it holds.</param>
/// <param name="IsNumber">Whether the file itself marks it as a number, so that its decimal mark is a point.</param>
public readonly partial record struct Cell(string Text, bool IsNumber = false)
{
    public static Cell Empty { get; } = new("");

    /// <summary>Whether it is empty, or holds one of the ways in which people and programs say "no value".</summary>
    public bool IsMissing => Text.Length == 0 || (!char.IsAsciiDigit(Text[^1]) && Missing().IsMatch(Text));

    public static Cell Of(string? text) => new(text is null ? "" : Gaps().Replace(text, " ").Trim());

    public static Cell Of(double number) => new($"{number:R}", IsNumber: true);

    [GeneratedRegex(@"[\s\0\uFEFF\u200B]{2,}|[\t\n\r\0\u00A0\uFEFF\u200B]")]
    private static partial Regex Gaps();

    [GeneratedRegex(
        @"^(#?n/?a|n\.a\.|nan|null|none|nil|unknown|missing|not (available|known|applicable|recorded|found)|no data|tbd|\\N|[-–—?.]+)$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Missing();
}

/// <summary>A row, with the number that its user sees.</summary>
public sealed record Row(int Number, Cell[] Cells)
{
    public Cell this[int column] => column >= 0 && column < Cells.Length ? Cells[column] : Cell.Empty;

    public bool IsBlank => Array.TrueForAll(Cells, cell => cell.Text.Length == 0);
}

/// <summary>
/// One way to see a file as a table: a sheet of a workbook, a text cut at one separator, or a list of features.
/// </summary>
/// <param name="Name">The sheet's name, in a workbook.</param>
/// <param name="Rows">Read afresh each time that they are enumerated.</param>
public sealed record Sheet(string? Name, IEnumerable<Row> Rows)
{
    /// <summary>What a row is called in messages.</summary>
    public string RowWord { get; init; } = "row";

    /// <summary>What lies between the cells, in a text.</summary>
    public char? Separator { get; init; }
}
