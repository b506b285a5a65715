using System.Runtime.InteropServices;
using Google.Protobuf;
using NetTopologySuite.Geometries;
using Rspd.Geography.Ground;
using Rspd.V1;

namespace Rspd.Files.Ground;

/// <summary>
/// Lays surveys onto one grid, and never lowers the ground in doing so: each point takes the highest of the samples round it, so
/// that every cell's top is at least that of the samples which bear on it. A survey on the grid's own points is copied exactly.
/// </summary>
internal sealed class TerrainBuilder
{
    // Along so many samples, a row of UTM is straight in degrees to within a small part of a sample.
    private const int RunLength = 64;

    // A sample covers the points within half its step, and a little more, since UTM's rows are turned.
    private const double CoveredSteps = 0.6;
    private const double RoundingSteps = 1e-4;

    // In a survey's layer a void is the highest value, so that no height beside it hides it.
    private const short VoidInLayer = short.MaxValue;

    private readonly Terrain _terrain;
    private readonly Envelope _bounds;
    private readonly short[] _heights;
    private readonly short[] _layer;
    private readonly bool[] _isCovered;

    /// <param name="terrain">The grid, which is given its heights.</param>
    public TerrainBuilder(Terrain terrain)
    {
        _terrain = terrain;
        var eastDeg = terrain.WestDeg + ((terrain.ColumnCount - 1) * terrain.ColumnStepDeg);
        var southDeg = terrain.NorthDeg - ((terrain.RowCount - 1) * terrain.RowStepDeg);
        _bounds = new Envelope(terrain.WestDeg, eastDeg, southDeg, terrain.NorthDeg);
        _heights = new short[terrain.RowCount * terrain.ColumnCount];
        _layer = new short[_heights.Length];
        _isCovered = new bool[_heights.Length];
        Array.Fill(_heights, HeightGrid.NotGiven);
    }

    /// <summary>Where surveys overlap the higher counts, and a height in one fills a void in another.</summary>
    public void Add(Survey survey, CancellationToken cancellation)
    {
        var placement = survey.Placement;
        var stepsDeg = placement.StepsDeg();
        var rows = new Reach(stepsDeg.Row / _terrain.RowStepDeg, _terrain.RowCount);
        var columns = new Reach(stepsDeg.Column / _terrain.ColumnStepDeg, _terrain.ColumnCount);
        var wanted = _bounds.Copy();
        wanted.ExpandBy(stepsDeg.Column + _terrain.ColumnStepDeg, stepsDeg.Row + _terrain.RowStepDeg);
        var middleDeg = wanted.Centre.X;
        Array.Fill(_layer, short.MinValue);
        Array.Clear(_isCovered);

        void AddRow(int row, int firstColumn, ReadOnlySpan<float> heights)
        {
            cancellation.ThrowIfCancellationRequested();
            for (var start = 0; start < heights.Length; start += RunLength)
            {
                var from = placement.Locate(row, firstColumn + start);
                var to = placement.Locate(row, firstColumn + start + RunLength);
                var turnsDeg = 360 * Math.Round((middleDeg - from.X) / 360);
                from.X += turnsDeg;
                to.X += turnsDeg;
                if (wanted.Intersects(from, to))
                {
                    AddRun(heights[start..Math.Min(heights.Length, start + RunLength)], from, to, rows, columns);
                }
            }
        }

        bool IsWanted(SampleBlock block)
        {
            // One that spans half the earth may meet the grid on its far side.
            var bounds = placement.Bounds(block, middleDeg);
            return wanted.Intersects(bounds) || (bounds.Width > 180 && bounds.MinY <= wanted.MaxY && bounds.MaxY >= wanted.MinY);
        }

        survey.Read(IsWanted, AddRow);
        MergeLayer();
    }

    public Terrain Build()
    {
        _terrain.Heights = ByteString.CopyFrom(MemoryMarshal.AsBytes(_heights.AsSpan()));
        return _terrain;
    }

    private void AddRun(ReadOnlySpan<float> heights, Coordinate from, Coordinate to, Reach rows, Reach columns)
    {
        for (var index = 0; index < heights.Length; index++)
        {
            var row = (_terrain.NorthDeg - double.Lerp(from.Y, to.Y, (double)index / RunLength)) / _terrain.RowStepDeg;
            var column = (double.Lerp(from.X, to.X, (double)index / RunLength) - _terrain.WestDeg) / _terrain.ColumnStepDeg;
            var isKnown = heights[index] is >= HeightGrid.MinHeightM and <= HeightGrid.MaxHeightM;
            var height = isKnown ? (short)Math.Ceiling(heights[index]) : VoidInLayer;
            for (var pointRow = rows.First(row); pointRow <= rows.Last(row); pointRow++)
            {
                for (var pointColumn = columns.First(column); pointColumn <= columns.Last(column); pointColumn++)
                {
                    var point = (pointRow * _terrain.ColumnCount) + pointColumn;
                    _layer[point] = Math.Max(_layer[point], height);
                    _isCovered[point] |= rows.Covers(row, pointRow) && columns.Covers(column, pointColumn);
                }
            }
        }
    }

    private void MergeLayer()
    {
        for (var point = 0; point < _heights.Length; point++)
        {
            if (_layer[point] == VoidInLayer)
            {
                _heights[point] = _heights[point] == HeightGrid.NotGiven ? HeightGrid.Void : _heights[point];
            }
            else if (_isCovered[point])
            {
                _heights[point] = Math.Max(_heights[point], _layer[point]);
            }
        }
    }

    /// <summary>The grid's points that a sample bears on, along one axis.</summary>
    /// <param name="SampleStep">The survey's step, in steps of the grid.</param>
    /// <param name="PointCount">The grid's points on that axis.</param>
    private readonly record struct Reach(double SampleStep, int PointCount)
    {
        private readonly double _radius = Math.Max(0.5 + RoundingSteps, SampleStep - RoundingSteps);

        public int First(double sample) => Math.Max(0, (int)Math.Ceiling(sample - _radius));

        public int Last(double sample) => Math.Min(PointCount - 1, (int)Math.Floor(sample + _radius));

        public bool Covers(double sample, int point) => Math.Abs(sample - point) <= CoveredSteps * SampleStep;
    }
}
