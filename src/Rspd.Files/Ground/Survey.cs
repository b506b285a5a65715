namespace Rspd.Files.Ground;

/// <summary>Takes some heights of one row, in metres above sea level. A void is NaN.</summary>
internal delegate void RowHandler(int row, int firstColumn, ReadOnlySpan<float> heights);

/// <summary>A rectangle of a survey's samples.</summary>
internal readonly record struct SampleBlock(int Row, int Column, int RowCount, int ColumnCount);

/// <summary>The heights of one file, which are read only when they are needed.</summary>
/// <param name="name">What to call it in messages.</param>
/// <param name="placement">Where its samples lie.</param>
internal abstract class Survey(string name, Placement placement)
{
    public string Name => name;

    public Placement Placement => placement;

    /// <summary>Hands over the rows of at least the blocks that are wanted.</summary>
    public abstract void Read(Func<SampleBlock, bool> isWanted, RowHandler handle);
}
