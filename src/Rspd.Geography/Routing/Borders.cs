using System.Runtime.InteropServices;

namespace Rspd.Geography.Routing;

/// <summary>Where a line crosses an outline.</summary>
/// <param name="Outline">The outline.</param>
/// <param name="Corner">The corner at which the crossed edge starts.</param>
/// <param name="Share">How far along the line, from 0 to 1.</param>
/// <param name="Entering">1 if the line enters the area there, and −1 if it leaves.</param>
internal readonly record struct BorderCrossing(Outline Outline, int Corner, double Share, int Entering);

/// <summary>The edges of outlines, listed in each cell of a grid that they touch, so that a line meets only those near it.</summary>
internal sealed class Borders
{
    private const int MinSide = 8;
    private const int MaxSide = 512;
    private const double RoundingM = 0.001;

    private readonly Buckets<Edge> _edges;
    private readonly List<BorderCrossing> _crossings = [];

    public Borders(IReadOnlyList<Outline> outlines)
    {
        var corners = outlines.SelectMany(outline => outline.Corners).ToList();
        var farthestM = corners.Select(corner => Math.Max(Math.Abs(corner.X), Math.Abs(corner.Y))).DefaultIfEmpty().Max();
        Grid = new SquareGrid(farthestM + 1, Math.Clamp((int)Math.Sqrt(corners.Count), MinSide, MaxSide));
        List<(int, Edge)> entries = [];
        foreach (var outline in outlines)
        {
            foreach (var (index, corner) in outline.Corners.Index())
            {
                var edge = new Edge(corner, outline.Corners[outline.Next(index)], outline, index);
                entries.AddRange(CellsTouched(edge).Select(cell => (cell, edge)));
            }
        }

        _edges = new Buckets<Edge>(Grid.CellCount, entries);
    }

    /// <summary>It holds every outline.</summary>
    public SquareGrid Grid { get; }

    /// <summary>The crossings of a line, in no order. They are overwritten by the next call.</summary>
    /// <remarks>An edge may be listed in several of the line's cells. It counts in the one where the line meets it.</remarks>
    public ReadOnlySpan<BorderCrossing> Cross(Vector from, Vector to, bool stopAtWall = false)
    {
        _crossings.Clear();
        var grid = Grid;
        var line = to - from;
        var columns = new GridSteps(from.X - grid.StartOf(0), line.X, grid.CellM);
        var rows = new GridSteps(from.Y - grid.StartOf(0), line.Y, grid.CellM);
        var enters = 0.0;
        while (enters < 1)
        {
            var leaves = double.MinNative(columns.Leaves, rows.Leaves);
            var edges = grid.Has(columns.Index, rows.Index) ? _edges[grid.Cell(columns.Index, rows.Index)] : [];
            foreach (ref readonly var edge in edges)
            {
                // A corner on the line counts as lying to its right, so that exactly one of its edges is crossed, or neither.
                var startsOnLeft = line.Cross(edge.From - from) > 0;
                if (startsOnLeft == line.Cross(edge.To - from) > 0)
                {
                    continue;
                }

                var side = edge.To - edge.From;
                var share = (edge.From - from).Cross(side) / line.Cross(side);
                if (share >= enters && share < leaves && share < 1)
                {
                    _crossings.Add(new BorderCrossing(edge.Outline, edge.Corner, share, startsOnLeft ? 1 : -1));
                    if (stopAtWall && edge.Outline.IsWall)
                    {
                        return CollectionsMarshal.AsSpan(_crossings);
                    }
                }
            }

            enters = leaves;
            GridSteps.AdvanceNearer(ref columns, ref rows);
        }

        return CollectionsMarshal.AsSpan(_crossings);
    }

    private IEnumerable<int> CellsTouched(Edge edge)
    {
        var south = edge.From.Y < edge.To.Y ? edge.From : edge.To;
        var north = edge.From.Y < edge.To.Y ? edge.To : edge.From;
        double XAt(double y, Vector ifLevel) =>
            north.Y > south.Y ? south.Toward(north, Math.Clamp((y - south.Y) / (north.Y - south.Y), 0, 1)).X : ifLevel.X;

        for (var row = Grid.IndexOf(south.Y - RoundingM); row <= Grid.IndexOf(north.Y + RoundingM); row++)
        {
            var enters = XAt(Grid.StartOf(row) - RoundingM, south);
            var leaves = XAt(Grid.StartOf(row + 1) + RoundingM, north);
            var lastColumn = Grid.IndexOf(Math.Max(enters, leaves) + RoundingM);
            for (var column = Grid.IndexOf(Math.Min(enters, leaves) - RoundingM); column <= lastColumn; column++)
            {
                yield return Grid.Cell(column, row);
            }
        }
    }

    private readonly record struct Edge(Vector From, Vector To, Outline Outline, int Corner);
}
