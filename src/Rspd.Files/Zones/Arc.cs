using Rspd.Geography;
using Rspd.Planning;
using Rspd.V1;
using Location = Rspd.V1.Location;

namespace Rspd.Files.Zones;

/// <summary>Part of a circle on the ellipsoid, drawn as corners whose edges keep to one side of it.</summary>
internal sealed class Arc
{
    private const double EarthRadiusM = 6_371_000;
    private const double MaxLatitudeDeg = 89;

    // How far the edges may stray from the arc: the larger of a length and a share of the radius.
    private const double ToleranceM = 2;
    private const double ToleranceShare = 0.001;

    // Covers the error of Lambert's formula, which is about a part in a million.
    private const double SlackShare = 1e-5;

    // A line that is straight in latitude and longitude has a curvature of at most 1.09 tan(latitude) / (the Earth's radius).
    private const double MaxCurvatureFactor = 1.1;

    // Directions are on a sphere. The angle between two of them is up to 1/297 wider on the ellipsoid.
    private const double MaxStretch = 1.004;

    private const double MaxStep = Math.Tau / 8;

    private readonly Location _centre;
    private readonly double _radiusM;
    private readonly double _start;
    private readonly double _sweep;

    /// <summary>The most that an edge can curve, as a multiple of the arc's own curvature.</summary>
    private readonly double _edgeCurvature;

    /// <param name="centre">The circle's centre.</param>
    /// <param name="radiusM">Its radius along the ground.</param>
    /// <param name="start">The direction of the first point, as in <see cref="PolarPoint"/>.</param>
    /// <param name="sweep">In radians, up to a whole turn. Anticlockwise is positive.</param>
    /// <param name="place">Where it is in its file.</param>
    public Arc(Location centre, double radiusM, double start, double sweep, string place)
    {
        if (!Rings.IsOnEarth(centre))
        {
            throw new InvalidInputException(
                place,
                $"has a centre at latitude {centre.LatitudeDeg}, longitude {centre.LongitudeDeg}; it must be in WGS 84 degrees"
            );
        }

        if (radiusM <= 0)
        {
            throw new InvalidInputException(place, $"has a radius of {radiusM} m; it must be more than 0");
        }

        var farthestLatitudeDeg = Math.Abs(centre.LatitudeDeg) + double.RadiansToDegrees(radiusM / EarthRadiusM);
        if (farthestLatitudeDeg > MaxLatitudeDeg)
        {
            throw new InvalidInputException(place, $"has a radius of {radiusM} m, which reaches too near a pole to be drawn");
        }

        _centre = centre;
        _radiusM = radiusM;
        _start = start;
        _sweep = sweep;
        _edgeCurvature = MaxCurvatureFactor * Math.Tan(double.DegreesToRadians(farthestLatitudeDeg)) * radiusM / EarthRadiusM;
    }

    /// <summary>A polygon that contains the circle.</summary>
    public static Polygon Circle(Location centre, double radiusM, string place) =>
        new() { Rings = { Rings.Of(new Arc(centre, radiusM, 0, Math.Tau, place).Outside()) } };

    /// <summary>The corners between its ends, for edges that are tangents and never cut into the circle.</summary>
    public IEnumerable<Location> Outside()
    {
        var count = StepCount();
        var step = _sweep / count;
        var distanceM = (_radiusM + MarginM(step)) / Math.Cos(MaxStretch * step / 2);
        return Enumerable.Range(0, count).Select(index => PointAt(_start + ((index + 0.5) * step), distanceM));
    }

    /// <summary>The corners between its ends, for edges that are chords and never leave the circle.</summary>
    public IEnumerable<Location> Inside()
    {
        var count = StepCount();
        var step = _sweep / count;
        var distanceM = _radiusM - MarginM(step);
        return Enumerable.Range(0, count).Select(index => PointAt(_start + ((index + 0.5) * step), distanceM));
    }

    /// <summary>A chord over the angle s strays by r s² / 8, and its own curve can add to that on either side.</summary>
    private int StepCount()
    {
        var toleranceM = Math.Max(ToleranceM, ToleranceShare * _radiusM);
        var step = Math.Sqrt(8 * toleranceM / (_radiusM * (1 + (2 * _edgeCurvature))));
        return Math.Max(1, (int)Math.Ceiling(Math.Abs(_sweep) / Math.Min(step, MaxStep)));
    }

    private double MarginM(double step) => _radiusM * ((_edgeCurvature * step * step / 8) + SlackShare);

    private Location PointAt(double direction, double distanceM) => Travel.From(_centre, direction, distanceM);
}
