namespace Rspd.Views.Figures.Charts;

/// <summary>The size of a chart, and the titles and ticks of its axes.</summary>
public sealed class ChartFrame
{
    internal const double FullWidth = 960;
    internal const double HalfWidth = 470;
    internal const double Height = 300;

    // The edges of the plot. The margins around it hold the ticks and the titles.
    internal const double Left = 62;
    internal const double Top = 12;
    internal const double Bottom = Height - BottomMargin;
    internal const double FullWidthRight = FullWidth - RightMargin;
    internal const double HalfWidthRight = HalfWidth - RightMargin;

    private const double BottomMargin = 44;
    private const double RightMargin = 24;

    internal ChartFrame(double width, string xTitle, List<Tick> xTicks, string yTitle, List<Tick> yTicks)
    {
        Width = width;
        XTitle = xTitle;
        XTicks = xTicks;
        YTitle = yTitle;
        YTicks = yTicks;
    }

    internal double Width { get; }

    internal double Right => Width - RightMargin;

    internal string XTitle { get; }

    internal List<Tick> XTicks { get; }

    internal string YTitle { get; }

    internal List<Tick> YTicks { get; }
}
