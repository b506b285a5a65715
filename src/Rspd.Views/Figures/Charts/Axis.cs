using Rspd.Views.Drawing;

namespace Rspd.Views.Figures.Charts;

/// <summary>Maps values to positions in a drawing, and chooses round values to mark.</summary>
/// <param name="Low">The least value.</param>
/// <param name="High">The greatest value.</param>
/// <param name="LowPosition">Where the least is drawn.</param>
/// <param name="HighPosition">Where the greatest is drawn.</param>
/// <param name="IsLogarithmic">If so, <paramref name="Low"/> is above zero.</param>
internal sealed record Axis(double Low, double High, double LowPosition, double HighPosition, bool IsLogarithmic = false)
{
    // Rounding must not drop a tick that falls on an end, so a tick may pass it by this share of the end's value or, on a
    // linear axis, by one part in so many of a step.
    private const double EndTolerance = 0.001;
    private const double PartsOfStep = 1000;

    /// <summary>A value beyond an end is drawn at that end. If the ends are equal, every value is drawn halfway.</summary>
    public double PositionOf(double value)
    {
        var low = Scaled(Low);
        var high = Scaled(High);
        var share = high == low ? 0.5 : (Scaled(value) - low) / (high - low);
        return double.Lerp(LowPosition, HighPosition, Math.Clamp(share, 0, 1));
    }

    /// <summary>The value at a share of the way along, from 0 to 1.</summary>
    public double ValueAt(double share) => IsLogarithmic ? Low * Math.Pow(High / Low, share) : double.Lerp(Low, High, share);

    /// <summary>Round values that cut the axis into at most about so many intervals.</summary>
    public List<Tick> Ticks(int maxIntervals, Func<double, string> format, double minStep = 0)
    {
        var spansDecades = IsLogarithmic && Math.Log10(High / Low) > 1;
        var values = spansDecades ? LogarithmicValues(maxIntervals) : LinearValues(maxIntervals, minStep);
        return [.. values.Select(value => new Tick(Point.Round(PositionOf(value)), format(value)))];
    }

    /// <summary>Which multiples of each power of ten there is room to mark.</summary>
    private static int[] Multiples(double decades, int maxIntervals)
    {
        if (decades * 3 <= maxIntervals)
        {
            return [1, 2, 5];
        }

        return decades * 2 <= maxIntervals ? [1, 3] : [1];
    }

    private IEnumerable<double> LogarithmicValues(int maxIntervals)
    {
        var decades = Math.Log10(High / Low);
        var stride = (int)Math.Ceiling(decades / maxIntervals);
        var multiples = Multiples(decades, maxIntervals);
        var firstExponent = (int)Math.Floor(Math.Log10(Low));

        // Either end may lie partway through a decade.
        var exponentCount = (int)decades + 2;
        return Enumerable
            .Range(firstExponent, exponentCount)
            .Where(exponent => exponent % stride == 0)
            .SelectMany(exponent => multiples.Select(multiple => multiple * Math.Pow(10, exponent)))
            .Where(value => value >= Low * (1 - EndTolerance) && value <= High * (1 + EndTolerance));
    }

    private IEnumerable<double> LinearValues(int maxIntervals, double minStep)
    {
        var roundStep = High > Low ? RoundNumbers.AtLeast((High - Low) / maxIntervals) : 1;
        var step = Math.Max(minStep, roundStep);
        var firstMultiple = Math.Ceiling(Low / step);
        return Enumerable
            .Range(0, maxIntervals + 1)
            .Select(index => (firstMultiple + index) * step)
            .Where(value => value <= High + (step / PartsOfStep));
    }

    private double Scaled(double value) => IsLogarithmic ? Math.Log(Math.Max(value, Low)) : value;
}
