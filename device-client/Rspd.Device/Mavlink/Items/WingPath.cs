namespace Rspd.Device.Mavlink.Items;

/// <summary>
/// Fits a path to a VTOL, which needs a straight and level run at each end: to get onto its wing, to brake before it lands, or
/// to line up for a drop. It is only ever raised.
/// </summary>
internal static class WingPath
{
    /// <summary>The run that it gets if the path is straight for so long.</summary>
    public const double RunM = 400;

    // A QuadPlane that cruises at 32 m/s does not arm with less.
    private const double MinRunM = 200;
    private const double RunStepM = 50;

    // A bend that lies no farther than this from the run is flown straight.
    private const double MaxCutM = 20;

    /// <summary>Why the path cannot be flown on a wing. Null if it can.</summary>
    public static string? FindProblem(FlightPath path, ReleaseMethod release)
    {
        if (release == ReleaseMethod.Wing && path.LengthM < RunM)
        {
            return $"the site is {path.LengthM:0} m away, and a drop on the wing needs a run of {RunM} m";
        }

        var place = (FinalRunM(path), FinalRunM(path.Reversed())) switch
        {
            (null, _) => "site",
            (_, null) => "depot",
            _ => null,
        };
        return place is null ? null : $"the route bends within {MinRunM} m of the {place}, where a VTOL needs a straight run";
    }

    /// <summary>The path with level ends, and with no point within its final run but the last. It must have no problem.</summary>
    public static FlightPath Fit(FlightPath path)
    {
        var levelUntilM = Math.Min(RunM, path.LengthM);
        var runFromM = path.LengthM - (FinalRunM(path) ?? 0);
        var startHeightM = HighestBetween(path, 0, levelUntilM);
        var gradient = path.SteepestGradient;
        double AfterStart(double alongM) => startHeightM - (gradient * Math.Max(0, alongM - levelUntilM));

        var endHeightM = Math.Max(HighestBetween(path, runFromM, path.LengthM), AfterStart(runFromM));
        double BeforeEnd(double alongM) => endHeightM - (gradient * Math.Max(0, runFromM - alongM));

        PathPoint Raised(PathPoint point) =>
            point with
            {
                HeightM = Math.Max(point.HeightM, Math.Max(AfterStart(point.AlongM), BeforeEnd(point.AlongM))),
            };

        List<PathPoint> points = [.. path.Points.Where(point => point.AlongM < runFromM), path.At(runFromM), path.Points[^1]];
        if (gradient > 0 && levelUntilM < runFromM)
        {
            points.Insert(points.FindIndex(point => point.AlongM >= levelUntilM), path.At(levelUntilM));
        }

        return path with
        {
            Points = points.ConvertAll(Raised),
        };
    }

    /// <summary>The length of the straight run to the path's end. Null if there is too little.</summary>
    private static double? FinalRunM(FlightPath path)
    {
        for (var runM = RunM; runM >= MinRunM; runM -= RunStepM)
        {
            var start = path.At(Math.Max(0, path.LengthM - runM));
            var end = path.Points[^1].Location;
            var bends = path.Points.Where(point => point.AlongM > start.AlongM);
            if (bends.All(bend => LocalPlane.MetresFromLine(bend.Location, start.Location, end) <= MaxCutM))
            {
                return path.LengthM - start.AlongM;
            }
        }

        return null;
    }

    private static double HighestBetween(FlightPath path, double fromM, double toM) =>
        path
            .Points.Where(point => point.AlongM > fromM && point.AlongM < toM)
            .Concat([path.At(fromM), path.At(toM)])
            .Max(point => point.HeightM);
}
