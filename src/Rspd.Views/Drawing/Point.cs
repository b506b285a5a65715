namespace Rspd.Views.Drawing;

/// <summary>A place in a drawing, in the drawing's units. Y grows downward.</summary>
internal readonly record struct Point
{
    public Point(double x, double y)
    {
        X = Round(x);
        Y = Round(y);
    }

    public double X { get; }

    public double Y { get; }

    /// <summary>Rounds to a tenth of a unit, since more digits would only make the page larger.</summary>
    public static double Round(double length) => Math.Round(length, 1);

    /// <summary>The coordinates as an SVG path takes them.</summary>
    public override string ToString() => $"{X} {Y}";
}
