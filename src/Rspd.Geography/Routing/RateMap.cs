namespace Rspd.Geography.Routing;

/// <summary>The zones' rates and the walls on the plane, and the exact hazard of any straight line through them.</summary>
internal sealed class RateMap
{
    // What is left of a sum of rates, per metre, once each has been taken away again.
    private const double RoundingRate = 1e-16;

    private readonly Borders _borders;
    private readonly Cover[] _middles;

    public RateMap(IReadOnlyList<Outline> outlines)
    {
        Outlines = outlines;
        _borders = new Borders(outlines);
        var grid = _borders.Grid;
        _middles = new Cover[grid.CellCount];
        for (var row = 0; row < grid.Side; row++)
        {
            // West of the grid there is nothing.
            var cover = new Cover();
            for (var column = 0; column < grid.Side; column++)
            {
                cover = Follow(cover, grid.Middle(column - 1, row), grid.Middle(column, row));
                _middles[grid.Cell(column, row)] = cover;
            }
        }
    }

    public IReadOnlyList<Outline> Outlines { get; }

    public Bend BendAt(Vector point) => new(point, CoverAt(point).Rate);

    public Bend BendAt(Outline outline, double along) => BendAt(outline.GuideAt(along)) with { Outline = outline, Along = along };

    public bool IsWalledIn(Vector point) => CoverAt(point).Walls > 0;

    /// <summary>The closed zone whose outlines hold the point, if there is one.</summary>
    public ZoneArea? ClosedZoneAt(Vector point)
    {
        if (!IsWalledIn(point))
        {
            return null;
        }

        var outside = _borders.Grid.Middle(-1, -1);
        var byZone = Crossings(outside, point).GroupBy(crossing => crossing.Outline.Zone);
        return byZone.FirstOrDefault(zone => zone.Key is { IsClosed: true } && zone.Sum(crossing => crossing.Entering) > 0)?.Key;
    }

    /// <summary>In their order along the line.</summary>
    public BorderCrossing[] Crossings(Vector from, Vector to)
    {
        var crossings = _borders.Cross(from, to).ToArray();
        Array.Sort(crossings, (a, b) => a.Share.CompareTo(b.Share));
        return crossings;
    }

    /// <summary>The mean of the zones' rates along a line. It is infinite if the line crosses a wall.</summary>
    public double MeanRate(in Bend from, Vector to)
    {
        var rate = from.Rate;
        foreach (ref readonly var crossing in _borders.Cross(from.Point, to, stopAtWall: true))
        {
            if (crossing.Outline.Zone is not { IsClosed: false } zone)
            {
                return double.PositiveInfinity;
            }

            rate += crossing.Entering * zone.Rate * (1 - crossing.Share);
        }

        return rate < RoundingRate ? 0 : rate;
    }

    private Cover CoverAt(Vector point)
    {
        var grid = _borders.Grid;
        var column = grid.IndexOf(point.X);
        var row = grid.IndexOf(point.Y);
        return grid.Has(column, row) ? Follow(_middles[grid.Cell(column, row)], grid.Middle(column, row), point) : default;
    }

    /// <summary>What covers the end of a line, given what covers its start.</summary>
    private Cover Follow(Cover start, Vector from, Vector to)
    {
        var (rate, walls) = start;
        foreach (ref readonly var crossing in _borders.Cross(from, to))
        {
            rate += crossing.Entering * (crossing.Outline.Zone?.Rate ?? 0);
            walls += crossing.Outline.IsWall ? crossing.Entering : 0;
        }

        return new Cover(rate < RoundingRate ? 0 : rate, walls);
    }

    /// <summary>The sum of the rates at a point, and the number of walls that hold it.</summary>
    private readonly record struct Cover(double Rate, int Walls);
}
