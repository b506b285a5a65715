using System.Runtime.InteropServices;
using Rspd.Geography;
using Rspd.Geography.Ground;
using Rspd.V1;

namespace Rspd.Benchmarks;

/// <summary>
/// The plain way to route: Dijkstra's search over the terrain's points, each linked to its eight neighbours. It keeps no margin
/// from closed zones, sees the ground only at those points, and does not thin its waypoints, all of which favours it.
/// </summary>
internal sealed class GridSearch
{
    private readonly Terrain _terrain;
    private readonly float[] _ratesPerKm;
    private readonly float[] _hazards;
    private readonly int[] _parents;
    private readonly V1.Geography _geography;

    public GridSearch(Location depot, V1.Geography geography)
    {
        _geography = geography;
        _terrain = geography.Terrain;
        var heights = MemoryMarshal.Cast<byte, short>(_terrain.Heights.Span);
        var highestM = geography.MaxAltitudeM - geography.MinClearanceOrDefault();
        _ratesPerKm = new float[heights.Length];
        for (var point = 0; point < heights.Length; point++)
        {
            _ratesPerKm[point] = heights[point] > highestM ? float.PositiveInfinity : (float)geography.LossPerKm;
        }

        foreach (var zone in geography.Zones)
        {
            Paint(zone.Polygons[0].Rings[0], (float)zone.LossPerKm);
        }

        foreach (var zone in geography.NoFlyZones)
        {
            Paint(zone.Polygons[0].Rings[0], float.PositiveInfinity);
        }

        _hazards = new float[heights.Length];
        _parents = new int[heights.Length];
        Search(depot);
    }

    public double HazardTo(Location site) => _hazards[PointAt(site)];

    /// <summary>From the site back to the depot, at the lowest safe altitudes. Empty if there is no way.</summary>
    public List<(int Point, double AltitudeM)> RouteTo(Location site)
    {
        var heights = MemoryMarshal.Cast<byte, short>(_terrain.Heights.Span);
        var stepRiseM = _geography.MaxClimbOrDefault() / 100 * HeightGrid.SpacingM(_terrain);
        List<(int Point, double AltitudeM)> route = [];
        var altitudeM = double.MinValue;
        for (var point = PointAt(site); _hazards[point] is > 0 and < float.PositiveInfinity; point = _parents[point])
        {
            altitudeM = Math.Max(altitudeM - stepRiseM, heights[point] + _geography.MinClearanceOrDefault());
            route.Add((point, altitudeM));
        }

        for (var index = route.Count - 2; index >= 0; index--)
        {
            route[index] = (route[index].Point, Math.Max(route[index].AltitudeM, route[index + 1].AltitudeM - stepRiseM));
        }

        return route;
    }

    private double RowOf(Location place) => (_terrain.NorthDeg - place.LatitudeDeg) / _terrain.RowStepDeg;

    private double ColumnOf(Location place) => (place.LongitudeDeg - _terrain.WestDeg) / _terrain.ColumnStepDeg;

    private int PointAt(Location place) =>
        ((int)Math.Round(RowOf(place)) * _terrain.ColumnCount) + (int)Math.Round(ColumnOf(place));

    private void Paint(Ring ring, float ratePerKm)
    {
        var corners = ring.Corners.Select(corner => (Row: RowOf(corner), Column: ColumnOf(corner))).ToList();
        var edges = corners.Zip([.. corners.Skip(1), corners[0]], (from, to) => (From: from, To: to)).ToList();
        var lastRow = Math.Min(_terrain.RowCount - 1, corners.Max(corner => corner.Row));
        for (var row = (int)Math.Max(0, corners.Min(corner => corner.Row)); row <= lastRow; row++)
        {
            var crossings = edges
                .Where(edge => edge.From.Row > row != edge.To.Row > row)
                .Select(edge =>
                    double.Lerp(edge.From.Column, edge.To.Column, (row - edge.From.Row) / (edge.To.Row - edge.From.Row))
                );
            foreach (var span in crossings.Order().Chunk(2))
            {
                var lastColumn = Math.Min(_terrain.ColumnCount - 1, span[1]);
                for (var column = (int)Math.Max(0, Math.Ceiling(span[0])); column <= lastColumn; column++)
                {
                    _ratesPerKm[(row * _terrain.ColumnCount) + column] += ratePerKm;
                }
            }
        }
    }

    private void Search(Location depot)
    {
        var width = _terrain.ColumnCount;
        var steps = (
            from down in Enumerable.Range(-1, 3)
            from right in Enumerable.Range(-1, 3)
            where down != 0 || right != 0
            let km = Geodesy
                .Measure(
                    depot,
                    depot.LatitudeDeg - (down * _terrain.RowStepDeg),
                    depot.LongitudeDeg + (right * _terrain.ColumnStepDeg)
                )
                .Km
            select (Down: down, Right: right, Km: (float)km)
        ).ToArray();
        Array.Fill(_hazards, float.PositiveInfinity);
        _hazards[PointAt(depot)] = 0;
        PriorityQueue<int, float> queue = new([(PointAt(depot), 0)]);
        while (queue.TryDequeue(out var point, out var hazard))
        {
            if (hazard > _hazards[point])
            {
                continue;
            }

            var (row, column) = Math.DivRem(point, width);
            foreach (var (down, right, km) in steps)
            {
                if ((uint)(row + down) < _terrain.RowCount && (uint)(column + right) < width)
                {
                    var next = point + (down * width) + right;
                    var total = hazard + (km * (_ratesPerKm[point] + _ratesPerKm[next]) / 2);
                    if (total < _hazards[next])
                    {
                        _hazards[next] = total;
                        _parents[next] = point;
                        queue.Enqueue(next, total);
                    }
                }
            }
        }
    }
}
