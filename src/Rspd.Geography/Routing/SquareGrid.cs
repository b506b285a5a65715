namespace Rspd.Geography.Routing;

/// <summary>Square cells over a square round the depot, numbered row by row from the south-west.</summary>
/// <param name="HalfWidthM">From the depot to each side.</param>
/// <param name="Side">The number of cells along each side.</param>
internal readonly record struct SquareGrid(double HalfWidthM, int Side)
{
    public double CellM { get; } = 2 * HalfWidthM / Side;

    public int CellCount => Side * Side;

    /// <summary>The column of an x, or the row of a y. It may lie outside the grid.</summary>
    public int IndexOf(double metres) => (int)Math.Floor((metres + HalfWidthM) / CellM);

    /// <summary>The x at which a column begins, or the y of a row.</summary>
    public double StartOf(int index) => (index * CellM) - HalfWidthM;

    public bool Has(int column, int row) => (uint)column < Side && (uint)row < Side;

    public int Cell(int column, int row) => (row * Side) + column;

    /// <summary>A point near the cell's centre. It is a little off, so that no border at a round number runs through it.</summary>
    public Vector Middle(int column, int row) => new(StartOf(column) + (0.5013 * CellM), StartOf(row) + (0.4979 * CellM));
}
