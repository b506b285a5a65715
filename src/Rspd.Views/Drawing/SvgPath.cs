namespace Rspd.Views.Drawing;

/// <summary>Writes the <c>d</c> attribute of an SVG path.</summary>
internal static class SvgPath
{
    /// <summary>
    /// Lines of no length, whose round ends show as dots, at most one to a square unit. That takes far less text than circles.
    /// </summary>
    public static string Dots(IEnumerable<Point> points)
    {
        var distinct = points.DistinctBy(point => ((int)point.X, (int)point.Y));
        return string.Concat(distinct.Select(point => $"M{point}h0"));
    }

    public static string Line(IEnumerable<Point> points) => "M" + string.Join('L', points);
}
