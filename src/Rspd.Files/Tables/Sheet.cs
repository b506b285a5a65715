namespace Rspd.Files.Tables;

/// <summary>
/// One way to see a file as a table: a sheet of a workbook, a text cut at one separator, or a list of features.
/// </summary>
/// <param name="Name">The sheet's name, in a workbook.</param>
/// <param name="Rows">Read afresh each time that they are enumerated. The headings are one of them, and the sites have higher numbers.</param>
internal sealed record Sheet(string? Name, IEnumerable<Row> Rows)
{
    /// <summary>What a row is called in messages.</summary>
    public string RowWord { get; init; } = "row";

    /// <summary>What lies between the cells, in a text.</summary>
    public char? Separator { get; init; }

    /// <summary>Whether a person laid it out in rows, and may have put titles above the headings and units below them.</summary>
    public bool IsSpreadsheet { get; init; } = true;
}
