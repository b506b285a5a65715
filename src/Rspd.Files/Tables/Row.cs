namespace Rspd.Files.Tables;

/// <summary>A row, with the number that its user sees.</summary>
internal sealed record Row(int Number, Cell[] Cells)
{
    /// <summary>Empty for a column that the row does not have.</summary>
    public Cell this[int column] => column >= 0 && column < Cells.Length ? Cells[column] : Cell.Empty;

    /// <summary>The index of each cell.</summary>
    public IEnumerable<int> Columns => Enumerable.Range(0, Cells.Length);

    public bool IsBlank => Array.TrueForAll(Cells, cell => cell.IsEmpty);
}
