using NetTopologySuite.Geometries;
using Location = Rspd.V1.Location;

namespace Rspd.Geography.Ground;

/// <summary>Draws rings round the ground that is not known or is too high to cross, with that ground on their left.</summary>
internal static class BlockedGround
{
    /// <summary>With more than this, cells are joined two by two, which can only block more.</summary>
    private const int MaxCorners = 100_000;

    // A ring keeps this share of a cell from the blocked ones. An edge is so short that it curves by far less.
    private const double MarginCells = 0.05;
    private const double MaxEdgeDeg = 0.02;
    private const int MaxEdgeCells = 64;

    /// <summary>Of the cells in the window. One row of unknown cells stands for all that lies beyond each side of the grid.</summary>
    public static List<List<Location>> Rings(HeightRules rules, Envelope window)
    {
        var grid = rules.Grid;
        var terrain = grid.Terrain;
        var middle = grid.Place(window.Centre.Y, window.Centre.X);
        var (west, east) = CellsAround(middle.Column, window.Width / 2 / terrain.ColumnStepDeg, terrain.ColumnCount);
        var (north, south) = CellsAround(middle.Row, window.Height / 2 / terrain.RowStepDeg, terrain.RowCount);
        var mask = new CellMask(east - west + 1, south - north + 1);
        for (var row = north; row <= south; row++)
        {
            Mark(mask.Row(south - row), rules, row, west);
        }

        var maxEdgeCells = (int)Math.Clamp(MaxEdgeDeg / Math.Max(terrain.RowStepDeg, terrain.ColumnStepDeg), 1, MaxEdgeCells);
        var cellsPerSide = 1;
        while (true)
        {
            if (mask.Rings(Math.Max(1, maxEdgeCells / cellsPerSide), MaxCorners) is { } rings)
            {
                Location Locate(MaskCorner corner) =>
                    grid.Locate(
                        new GridPoint(
                            Column: west + (corner.X * cellsPerSide) + (corner.OutX * MarginCells),
                            Row: south + 1 - (corner.Y * cellsPerSide) - (corner.OutY * MarginCells)
                        )
                    );

                return rings.ConvertAll(ring => ring.ConvertAll(Locate));
            }

            mask = mask.Halved();
            cellsPerSide *= 2;
        }
    }

    /// <summary>A cell is blocked if any of its four points is.</summary>
    private static void Mark(Span<bool> cells, HeightRules rules, int row, int west)
    {
        var terrain = rules.Grid.Terrain;
        if (row < 0 || row >= terrain.RowCount - 1)
        {
            cells.Fill(true);
            return;
        }

        cells[0] = west < 0;
        cells[^1] |= west + cells.Length >= terrain.ColumnCount;
        var first = Math.Max(0, west);
        var count = Math.Min(terrain.ColumnCount, west + cells.Length + 1) - first;
        for (var pointRow = row; pointRow <= row + 1; pointRow++)
        {
            var heights = rules.Grid.Heights.Slice((pointRow * terrain.ColumnCount) + first, count);
            for (var index = 0; index < count; index++)
            {
                if (rules.Blocks(heights[index]))
                {
                    var cell = first + index - west;
                    cells[Math.Max(0, cell - 1)] = true;
                    cells[Math.Min(cells.Length - 1, cell)] = true;
                }
            }
        }
    }

    private static (int First, int Last) CellsAround(double middle, double halfWidth, int pointCount) =>
        (
            (int)Math.Clamp(Math.Floor(middle - halfWidth), -1, pointCount - 1),
            (int)Math.Clamp(middle + halfWidth, -1, pointCount - 1)
        );
}
