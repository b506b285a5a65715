using NetTopologySuite.Geometries;
using Rspd.Geography;
using Rspd.Geography.Ground;
using Rspd.Messages;
using Rspd.Planning;
using Rspd.V1;
using Location = Rspd.V1.Location;

namespace Rspd.Files.Ground;

/// <summary>The terrain round a depot, from SRTM tiles and GeoTIFFs.</summary>
public static class TerrainFile
{
    private const double MaxSamples = 500_000_000;
    private const double RoundingSteps = 1e-4;

    /// <param name="path">A file, or a folder of them.</param>
    /// <param name="depot">A valid place.</param>
    /// <param name="radiusKm">How far from it the ground is needed.</param>
    /// <param name="note">Takes a line that says what was read.</param>
    /// <param name="cancellation">Stops it.</param>
    /// <exception cref="InvalidInputException">It names the file and the cause.</exception>
    public static Terrain Read(string path, Location depot, double radiusKm, Action<string> note, CancellationToken cancellation)
    {
        var window = ZoneMap.Window(depot, radiusKm);
        Envelope PartOf(Survey survey) => BoundsOf(survey, window).Intersection(window);

        var all = SurveyFiles.Open(path);
        var surveys = all.FindAll(survey => !PartOf(survey).IsNull);
        if (surveys.Count == 0)
        {
            var first = BoundsOf(all[0], window);
            throw new InvalidInputException(
                path,
                $"has no ground at the depot, {depot.InWords()}, where the tile {HeightGrid.TileAt(depot)} is needed. {all[0].Name} "
                    + $"covers the latitudes {first.MinY:0.###} to {first.MaxY:0.###} and the longitudes {first.MinX:0.###} to {first.MaxX:0.###}"
            );
        }

        var bounds = surveys.Select(PartOf).Aggregate((a, b) => a.ExpandedBy(b));
        var sampleCount = surveys.Sum(survey =>
            PartOf(survey).Area / survey.Placement.StepsDeg().Row / survey.Placement.StepsDeg().Column
        );
        if (sampleCount > MaxSamples)
        {
            throw new InvalidInputException(
                path,
                $"has {sampleCount:N0} heights within {radiusKm:N0} km of the depot, and the limit is {MaxSamples:N0}. Lower the "
                    + "range, or make it coarser with: gdalwarp -t_srs EPSG:4326 -r max -tr 0.0005 0.0005 in.tif out.tif"
            );
        }

        var grid = GridFor(surveys, bounds);
        var builder = new TerrainBuilder(grid);
        foreach (var survey in surveys)
        {
            SurveyFiles.Guarded(survey.Name, () => builder.Add(survey, cancellation));
        }

        note(
            $"Took the ground within {radiusKm:N0} km of the depot from {Words.Counted(surveys.Count, "file")}, with "
                + $"{HeightGrid.SpacingM(grid):N0} m between heights."
        );
        return builder.Build();
    }

    /// <summary>A survey that goes right round the earth covers every longitude of the window.</summary>
    private static Envelope BoundsOf(Survey survey, Envelope window)
    {
        var bounds = survey.Placement.Bounds(survey.Placement.Samples, window.Centre.X);
        var goesRound = bounds.Width + (2 * survey.Placement.StepsDeg().Column) >= 360;
        return goesRound ? new Envelope(window.MinX, window.MaxX, bounds.MinY, bounds.MaxY) : bounds;
    }

    /// <summary>The finest survey's own points, or every second or third of them, as the limit on points demands.</summary>
    private static Terrain GridFor(List<Survey> surveys, Envelope bounds)
    {
        var steps = surveys.ConvertAll(survey => survey.Placement.StepsDeg());
        var finest = surveys[steps.IndexOf(steps.MinBy(step => step.Row * step.Column))].Placement;
        var anchor = finest.Locate(0, 0);
        anchor.X += 360 * Math.Round((bounds.Centre.X - anchor.X) / 360);
        var (rowStepDeg, columnStepDeg) = finest.StepsDeg();
        var factor = Math.Ceiling(RoutingRules.MinStepDeg / Math.Min(rowStepDeg, columnStepDeg));
        while (true)
        {
            var (north, rowCount) = Axis(anchor.Y, -factor * rowStepDeg, bounds.MaxY, bounds.MinY);
            var (west, columnCount) = Axis(anchor.X, factor * columnStepDeg, bounds.MinX, bounds.MaxX);
            if (rowCount * columnCount <= HeightGrid.MaxPoints)
            {
                return new Terrain
                {
                    NorthDeg = north,
                    WestDeg = west,
                    RowStepDeg = factor * rowStepDeg,
                    ColumnStepDeg = factor * columnStepDeg,
                    RowCount = (int)rowCount,
                    ColumnCount = (int)columnCount,
                    SurveySpacingM = Math.Round(steps.Max(step => step.Row) * HeightGrid.MetresPerDegree),
                };
            }

            factor++;
        }
    }

    /// <summary>The points that are whole steps from the anchor, and reach from one end to the other.</summary>
    private static (double First, double Count) Axis(double anchor, double step, double from, double to)
    {
        var first = Math.Floor(((from - anchor) / step) + RoundingSteps);
        var last = Math.Ceiling(((to - anchor) / step) - RoundingSteps);
        return (anchor + (first * step), Math.Max(2, last - first + 1));
    }
}
