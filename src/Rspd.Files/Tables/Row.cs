namespace Rspd.Files.Tables;

/// <summary>A row, with the number that its user sees.</summary>
internal sealed record Row(int Number, Cell[] Cells)
{
    /// <summary>Whether its user does not see it, as when a filter hides it.</summary>
    public bool IsHidden { get; init; }

    /// <summary>What its place stands for, in a layer.</summary>
    public ShapeKind Shape { get; init; }

    /// <summary>What is wrong with its shape, in a layer.</summary>
    public string? Fault { get; init; }

    /// <summary>Empty for a column that the row does not have.</summary>
    public Cell this[int column] => column >= 0 && column < Cells.Length ? Cells[column] : Cell.Empty;

    /// <summary>The index of each cell.</summary>
    public IEnumerable<int> Columns => Enumerable.Range(0, Cells.Length);

    public bool IsBlank => Array.TrueForAll(Cells, cell => cell.IsEmpty);
}
