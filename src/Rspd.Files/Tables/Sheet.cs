using Rspd.Files.Projections;
using Rspd.Planning;

namespace Rspd.Files.Tables;

/// <summary>
/// One way to see a file as a table: a sheet of a workbook, a text cut at one separator, or a list of features.
/// </summary>
/// <param name="Name">The sheet's name, in a workbook.</param>
/// <param name="Rows">Read afresh each time that they are enumerated. The headings are one of them, and the sites have higher numbers.</param>
internal sealed record Sheet(string? Name, IEnumerable<Row> Rows)
{
    /// <summary>The headings of the two columns that give the place of a layer's shapes.</summary>
    public const string ShapeLatitude = "geometry latitude";

    /// <inheritdoc cref="ShapeLatitude"/>
    public const string ShapeLongitude = "geometry longitude";

    /// <summary>What the file says that those two columns are measured in.</summary>
    public CoordinateSystem? System { get; init; }

    /// <summary>Roughly counts the rows that are not blank, if that is far quicker than to read them.</summary>
    public Func<int>? CountRows { get; init; }

    /// <summary>What a row is called in messages.</summary>
    public string RowWord { get; init; } = "row";

    /// <summary>What lies between the cells, in a text.</summary>
    public char? Separator { get; init; }

    /// <summary>Whether a person laid it out in rows, and may have put titles above the headings and units below them.</summary>
    public bool IsSpreadsheet { get; init; } = true;

    /// <summary>The first rows that are not blank. A text that is cut at the wrong separator may trip before it has so many.</summary>
    public List<Row> FirstRows(int count, out InvalidInputException? fault)
    {
        List<Row> rows = [];
        fault = null;
        try
        {
            foreach (var row in Rows.Where(row => !row.IsBlank).Take(IsSpreadsheet ? count : 1))
            {
                rows.Add(row);
            }
        }
        catch (InvalidInputException refusal) when (Separator is not null)
        {
            fault = refusal;
        }

        return rows;
    }
}
