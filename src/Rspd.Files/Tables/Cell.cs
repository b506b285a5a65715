using System.Text.RegularExpressions;

namespace Rspd.Files.Tables;

/// <summary>One cell, without padding.</summary>
/// <param name="Text">What it holds.</param>
/// <param name="IsNumber">Whether the file itself marks it as a number, so that its decimal mark is a point.</param>
internal readonly partial record struct Cell(string Text, bool IsNumber = false)
{
    public static Cell Empty { get; } = new("");

    /// <summary>Whether it is merged with the cell above, whose value this is.</summary>
    public bool IsFromAbove { get; init; }

    /// <summary>What a number's format adds that changes its meaning: %, ‰ or the letter of a hemisphere. Or else '\0'.</summary>
    public char Suffix { get; init; }

    public bool IsEmpty => Text.Length == 0;

    /// <summary>Whether it is empty, or holds one of the ways in which people and programs say "no value".</summary>
    /// <remarks>Most cells end in a digit, and are spared the pattern.</remarks>
    public bool IsMissing => IsEmpty || (!char.IsAsciiDigit(Text[^1]) && NoValue().IsMatch(Text));

    public static Cell Of(string? text) => text is null ? Empty : new Cell(WhiteSpace().Replace(text, " ").Trim());

    public static Cell Of(double number) => new($"{number:R}", IsNumber: true);

    // Whatever stands for one plain space: several spaces, a tab, a line break, a no-break space or an invisible character.
    [GeneratedRegex(@"[\s\0\uFEFF\u200B]{2,}|[\t\n\r\0\u00A0\uFEFF\u200B]")]
    private static partial Regex WhiteSpace();

    // Such as #N/A, null, "not known", a database's \N, or nothing but dashes, dots and question marks.
    [GeneratedRegex(
        @"^(#?n/?a|n\.a\.|nan|null|none|nil|unknown|missing|not (available|known|applicable|recorded|found)|no data|tbd|\\N|[-–—?.]+)$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex NoValue();
}
