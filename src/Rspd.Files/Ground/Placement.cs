using NetTopologySuite.Geometries;
using Rspd.Files.Projections;

namespace Rspd.Files.Ground;

/// <summary>Where the samples of a survey lie: in degrees or, with a zone, in the metres of UTM.</summary>
/// <param name="First">The first sample's centre.</param>
/// <param name="ColumnStep">Eastward.</param>
/// <param name="RowStep">Southward.</param>
/// <param name="Samples">All of them.</param>
/// <param name="Zone">Null for degrees.</param>
internal sealed record Placement(Coordinate First, double ColumnStep, double RowStep, SampleBlock Samples, UtmZone? Zone = null)
{
    private const int PointsAlongSide = 8;

    /// <summary>Longitude as X and latitude as Y. Longitudes run on past ±180.</summary>
    public Coordinate Locate(double row, double column)
    {
        var x = First.X + (column * ColumnStep);
        var y = First.Y - (row * RowStep);
        return Zone?.ToDegrees(x, y) ?? new Coordinate(x, y);
    }

    /// <summary>The degrees from one row to the next, and from one column to the next, at the survey's middle.</summary>
    public (double Row, double Column) StepsDeg()
    {
        if (Zone is null)
        {
            return (Math.Abs(RowStep), Math.Abs(ColumnStep));
        }

        var row = Samples.RowCount / 2;
        var column = Samples.ColumnCount / 2;
        var middle = Locate(row, column);
        return (Math.Abs(Locate(row + 1, column).Y - middle.Y), Math.Abs(Locate(row, column + 1).X - middle.X));
    }

    /// <summary>The degrees that a block's samples span, moved by whole turns to lie near a longitude.</summary>
    public Envelope Bounds(SampleBlock block, double nearLongitudeDeg)
    {
        var bounds = new Envelope();
        var lastRow = block.Row + block.RowCount - 1;
        var lastColumn = block.Column + block.ColumnCount - 1;
        for (var point = 0.0; point <= PointsAlongSide; point++)
        {
            var row = double.Lerp(block.Row, lastRow, point / PointsAlongSide);
            var column = double.Lerp(block.Column, lastColumn, point / PointsAlongSide);
            bounds.ExpandToInclude(Locate(row, block.Column));
            bounds.ExpandToInclude(Locate(row, lastColumn));
            bounds.ExpandToInclude(Locate(block.Row, column));
            bounds.ExpandToInclude(Locate(lastRow, column));
        }

        bounds.Translate(360 * Math.Round((nearLongitudeDeg - bounds.Centre.X) / 360), 0);
        return bounds;
    }
}
