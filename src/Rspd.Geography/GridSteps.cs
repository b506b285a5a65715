namespace Rspd.Geography;

/// <summary>The columns, or the rows, of a grid that a line passes, one after another.</summary>
internal struct GridSteps
{
    private readonly int _direction;
    private readonly double _sharePerCell;

    /// <param name="start">Where the line starts on this axis, measured from the start of cell 0.</param>
    /// <param name="change">How far it goes on this axis.</param>
    /// <param name="cellSize">In the same unit.</param>
    public GridSteps(double start, double change, double cellSize)
    {
        Index = (int)Math.Floor(start / cellSize);
        _direction = change > 0 ? 1 : -1;
        _sharePerCell = cellSize / Math.Abs(change);
        var border = (change > 0 ? Index + 1 : Index) * cellSize;
        Leaves = change == 0 ? double.PositiveInfinity : Math.Max(0, (border - start) / change);
    }

    public int Index { get; private set; }

    /// <summary>The share of the line at which it leaves this column or row.</summary>
    public double Leaves { get; private set; }

    /// <summary>Moves on to the line's next cell.</summary>
    public static void AdvanceNearer(ref GridSteps columns, ref GridSteps rows)
    {
        ref var nearer = ref columns.Leaves < rows.Leaves ? ref columns : ref rows;
        nearer.Advance();
    }

    private void Advance()
    {
        Index += _direction;
        Leaves += _sharePerCell;
    }
}
