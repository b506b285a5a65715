namespace Rspd.Geography.Ground;

/// <summary>The south-western corner of the cell (X, Y), and the step from it that leads away from the marked cells.</summary>
internal readonly record struct MaskCorner(int X, int Y, int OutX, int OutY);

/// <summary>Square cells, some of them marked. X runs east and Y north.</summary>
internal sealed class CellMask
{
    private const int East = 0;

    // For east, north, west and south: the step, and the cell on the left of one who leaves a corner that way.
    private static readonly (int X, int Y)[] Steps = [(1, 0), (0, 1), (-1, 0), (0, -1)];
    private static readonly (int X, int Y)[] CellsOnLeft = [(0, 0), (-1, 0), (-1, -1), (0, -1)];

    private readonly int _width;
    private readonly int _height;
    private readonly bool[] _isMarked;

    /// <summary>With no cell marked.</summary>
    public CellMask(int width, int height)
    {
        _width = width;
        _height = height;
        _isMarked = new bool[width * height];
    }

    private bool this[int x, int y] => (uint)x < _width && (uint)y < _height && _isMarked[(y * _width) + x];

    public Span<bool> Row(int y) => _isMarked.AsSpan(y * _width, _width);

    /// <summary>Cells of twice the width, each marked if any part of it is.</summary>
    public CellMask Halved()
    {
        var halved = new CellMask((_width + 1) / 2, (_height + 1) / 2);
        for (var cell = 0; cell < _isMarked.Length; cell++)
        {
            var (y, x) = Math.DivRem(cell, _width);
            halved.Row(y / 2)[x / 2] |= _isMarked[cell];
        }

        return halved;
    }

    /// <summary>The outlines, with the marked cells on their left. Cells that touch at a corner are joined.</summary>
    /// <returns>Null if they have too many corners.</returns>
    public List<List<MaskCorner>>? Rings(int maxEdgeCells, int maxCorners)
    {
        List<List<MaskCorner>> rings = [];
        var isSouthSideDrawn = new bool[_isMarked.Length];
        var cornerCount = 0;
        for (var cell = 0; cell < _isMarked.Length && cornerCount <= maxCorners; cell++)
        {
            if (_isMarked[cell] && !isSouthSideDrawn[cell] && (cell < _width || !_isMarked[cell - _width]))
            {
                rings.Add(Trace(cell % _width, cell / _width, maxEdgeCells, isSouthSideDrawn));
                cornerCount += rings[^1].Count;
            }
        }

        return cornerCount <= maxCorners ? rings : null;
    }

    private static int LeftOf(int direction) => (direction + 1) % Steps.Length;

    private static int RightOf(int direction) => (direction + Steps.Length - 1) % Steps.Length;

    private List<MaskCorner> Trace(int startX, int startY, int maxEdgeCells, bool[] isSouthSideDrawn)
    {
        List<MaskCorner> ring = [];
        var x = startX;
        var y = startY;
        var direction = East;
        var edgeCells = 0;
        do
        {
            if (direction == East)
            {
                isSouthSideDrawn[(y * _width) + x] = true;
            }

            x += Steps[direction].X;
            y += Steps[direction].Y;
            edgeCells++;
            var next = DirectionFrom(x, y, direction);
            if (next != direction || edgeCells == maxEdgeCells)
            {
                var before = Steps[RightOf(direction)];
                var after = Steps[RightOf(next)];
                ring.Add(new MaskCorner(x, y, Math.Sign(before.X + after.X), Math.Sign(before.Y + after.Y)));
                edgeCells = 0;
            }

            direction = next;
        } while (x != startX || y != startY || direction != East);

        return ring;
    }

    private int DirectionFrom(int x, int y, int arrival)
    {
        bool HasMarkOnLeft(int direction) => this[x + CellsOnLeft[direction].X, y + CellsOnLeft[direction].Y];

        if (HasMarkOnLeft(RightOf(arrival)))
        {
            return RightOf(arrival);
        }

        return HasMarkOnLeft(arrival) ? arrival : LeftOf(arrival);
    }
}
