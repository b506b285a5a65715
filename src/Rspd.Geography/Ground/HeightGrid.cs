using System.Runtime.InteropServices;
using Rspd.V1;

namespace Rspd.Geography.Ground;

/// <summary>A place among a grid's columns and rows, whose points lie at whole numbers.</summary>
internal readonly record struct GridPoint(double Column, double Row);

/// <summary>The heights of a valid terrain. A cell lies between four points, and has the numbers of the north-western one.</summary>
public sealed class HeightGrid(Terrain terrain)
{
    public const int MaxPoints = 5_000_000;
    public const short MinHeightM = -500;
    public const short MaxHeightM = 9000;

    /// <summary>A point at which the survey has no height.</summary>
    public const short Void = short.MinValue;

    /// <summary>A point that no file covered.</summary>
    public const short NotGiven = short.MinValue + 1;

    public const double MetresPerDegree = 111_200;

    // A place this near to the grid's edge, in cells, is on it.
    private const double RoundingCells = 1e-6;

    private readonly short[] _heights = MemoryMarshal.Cast<byte, short>(terrain.Heights.Span).ToArray();
    private readonly int _rowCount = terrain.RowCount;
    private readonly int _width = terrain.ColumnCount;

    public Terrain Terrain => terrain;

    internal ReadOnlySpan<short> Heights => _heights;

    /// <summary>The metres between the samples that the heights rest on, or between its rows if that is more.</summary>
    public static double SpacingM(Terrain terrain) => Math.Max(terrain.SurveySpacingM, terrain.RowStepDeg * MetresPerDegree);

    /// <summary>The SRTM tile that holds a place, such as S16E035.</summary>
    public static string TileAt(Location place)
    {
        var south = (int)Math.Floor(place.LatitudeDeg);
        var west = (int)Math.Floor(place.LongitudeDeg);
        return $"{(south < 0 ? 'S' : 'N')}{Math.Abs(south):00}{(west < 0 ? 'W' : 'E')}{Math.Abs(west):000}";
    }

    /// <summary>Metres above sea level, blended from the four points round the place. Null unless all four are known.</summary>
    public double? HeightAt(double latitudeDeg, double longitudeDeg) => HeightAt(Place(latitudeDeg, longitudeDeg));

    internal double? HeightAt(GridPoint point)
    {
        var row = CellOf(point.Row, _rowCount);
        var column = CellOf(point.Column, _width);
        if (TopOf(row, column) < MinHeightM)
        {
            return null;
        }

        var heights = Heights[((row * _width) + column)..];
        var north = double.Lerp(heights[0], heights[1], point.Column - column);
        var south = double.Lerp(heights[_width], heights[_width + 1], point.Column - column);
        return double.Lerp(north, south, point.Row - row);
    }

    internal bool HasCell(int row, int column) => (uint)row < _rowCount - 1 && (uint)column < _width - 1;

    /// <summary>The highest of a cell's points, or else <see cref="Void"/> or <see cref="NotGiven"/>.</summary>
    internal int TopOf(int row, int column)
    {
        if (!HasCell(row, column))
        {
            return NotGiven;
        }

        var first = (row * _width) + column;
        int northWest = _heights[first];
        int northEast = _heights[first + 1];
        int southWest = _heights[first + _width];
        int southEast = _heights[first + _width + 1];
        var lowest = Math.Min(Math.Min(northWest, northEast), Math.Min(southWest, southEast));
        var highest = Math.Max(Math.Max(northWest, northEast), Math.Max(southWest, southEast));
        return lowest < MinHeightM ? lowest : highest;
    }

    internal GridPoint Place(Location place) => Place(place.LatitudeDeg, place.LongitudeDeg);

    internal GridPoint Place(double latitudeDeg, double longitudeDeg)
    {
        var halfWidthDeg = terrain.ColumnStepDeg * (terrain.ColumnCount - 1) / 2;
        var eastOfEdgeDeg = Math.IEEERemainder(longitudeDeg - terrain.WestDeg - halfWidthDeg, 360) + halfWidthDeg;
        return new GridPoint(eastOfEdgeDeg / terrain.ColumnStepDeg, (terrain.NorthDeg - latitudeDeg) / terrain.RowStepDeg);
    }

    internal Location Locate(GridPoint point) =>
        new()
        {
            LatitudeDeg = terrain.NorthDeg - (point.Row * terrain.RowStepDeg),
            LongitudeDeg = Math.IEEERemainder(terrain.WestDeg + (point.Column * terrain.ColumnStepDeg), 360),
        };

    private static int CellOf(double index, int pointCount)
    {
        var isOnGrid = index > -RoundingCells && index < pointCount - 1 + RoundingCells;
        return isOnGrid ? Math.Clamp((int)index, 0, pointCount - 2) : -1;
    }
}
