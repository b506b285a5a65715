using Rspd.Messages;
using Rspd.Planning;

namespace Rspd.Views.Figures;

/// <summary>The frame of a chart, with its marked values.</summary>
public sealed class ChartFrame
{
    internal const double Height = 300;
    internal const double Left = 62;
    internal const double Top = 12;
    internal const double Bottom = Height - 44;

    internal ChartFrame(
        double width,
        string xTitle,
        IEnumerable<(double At, string Text)> xTicks,
        string yTitle,
        IEnumerable<(double At, string Text)> yTicks
    ) => (Width, XTitle, XTicks, YTitle, YTicks) = (width, xTitle, [.. xTicks], yTitle, [.. yTicks]);

    internal double Width { get; }

    internal string XTitle { get; }

    internal List<(double At, string Text)> XTicks { get; }

    internal string YTitle { get; }

    internal List<(double At, string Text)> YTicks { get; }

    internal static double Right(double width) => width - 24;
}

/// <summary>The three charts of a plan, as shapes.</summary>
internal sealed class Charts(PlanFigures figures)
{
    private const double Wide = 960;
    private const double Narrow = 470;
    private const int Samples = 200;

    // Past this many epochs, all that happens is crowded into the last few, so they are counted back on a logarithmic scale.
    private const long LongHorizon = 2000;

    private readonly Plan _plan = figures.Plan;

    /// <summary>Null if there is nothing to draw: no package has a finite ratio, or the threshold is infinite.</summary>
    public (ChartFrame Frame, string Threshold, string Flown, string Unflown, List<Label> Labels)? Threshold { get; } =
        ThresholdChart(figures);

    public (ChartFrame Frame, string Line) Survival { get; } = SurvivalChart(figures);

    public (ChartFrame Frame, List<(Spot Corner, double Width, bool IsLoss)> Bars, double Expected)? Outcomes =>
        figures.Outcomes is { Histogram.Count: > 1 } runs ? OutcomeChart(runs) : null;

    private static IEnumerable<(double, string)> Marks(
        Axis axis,
        int most,
        double leastStep = 0,
        Func<double, string>? text = null
    ) => axis.Ticks(most, leastStep).Select(value => (Math.Round(axis[value], 1), (text ?? Axis.Brief)(value)));

    /// <summary>The last epoch to show: the horizon or, with none, a little past the last change.</summary>
    private static long Shown(PlanFigures figures) =>
        figures.Plan.Instance.Horizon.EpochCount ?? (long)Math.Max(10, 1.25 * figures.Segments[^1].FirstEpoch);

    private static (ChartFrame, string, string, string, List<Label>)? ThresholdChart(PlanFigures figures)
    {
        var (plan, last) = (figures.Plan, Shown(figures));
        var sites = figures.Sites.FindAll(site => site.Package.Ratio is > 0 and < double.PositiveInfinity);
        if (sites.Count == 0 || plan.Status == PlanStatus.Unbounded)
        {
            return null;
        }

        var (isFromEnd, never) = (plan.Instance.Horizon.EpochCount > LongHorizon, ChartFrame.Right(Wide) - 12);
        var end = sites.Exists(site => site.FirstEpoch is null) ? never - 50 : never;
        var x = isFromEnd
            ? new Axis(1, last, end, ChartFrame.Left + 12, IsLogarithmic: true)
            : new Axis(1, last, ChartFrame.Left + 12, end);
        double Along(long epoch) => x[isFromEnd ? last - epoch + 1 : epoch];
        var line = Enumerable
            .Range(0, Samples + 1)
            .Select(step => Math.Clamp((long)Math.Round(x.At((double)step / Samples)), 1, last))
            .Select(value => isFromEnd ? last - value + 1 : value)
            .Distinct()
            .Select(epoch => (Epoch: epoch, Value: plan.Threshold(epoch, plan.Instance.Fleet.Airframes)))
            .ToList();
        var values = sites
            .Select(site => site.Package.Ratio)
            .Concat(line.Select(point => point.Value))
            .Where(value => value > 0)
            .ToList();
        var y = new Axis(values.Min() / 1.25, values.Max() * 1.25, ChartFrame.Bottom, ChartFrame.Top, IsLogarithmic: true);
        Spot SpotOf(Site site) => new(site.FirstEpoch is { } first ? Along(first) : never, y[site.Package.Ratio]);

        var labeller = new Labeller(ChartFrame.Left, 0, Wide, ChartFrame.Bottom);
        var curve =
            line.Count > 1
                ? line.ConvertAll(point => new Spot(Along(point.Epoch), y[point.Value]))
                : [new(x.From, y[line[0].Value]), new(x.To, y[line[0].Value])];
        labeller.Avoid(curve);
        sites.Take(300).ToList().ForEach(site => labeller.Avoid(SpotOf(site)));
        sites.ForEach(site => labeller.Place(SpotOf(site), PlanFigures.NameOf(site.Package)));
        var frame = new ChartFrame(
            Wide,
            isFromEnd ? "Epochs left (logarithmic)" : "Epoch",
            Marks(x, 12, 1).Concat(end < never ? [(never, "never")] : []),
            "Ratio (logarithmic)",
            Marks(y, 7)
        );
        return (
            frame,
            Spot.Line(curve),
            Spot.Dots(sites.Where(site => site.FirstEpoch is not null).Select(SpotOf)),
            Spot.Dots(sites.Where(site => site.FirstEpoch is null).Select(SpotOf)),
            labeller.Labels
        );
    }

    private static (ChartFrame, string) SurvivalChart(PlanFigures figures)
    {
        double After(long epochs) =>
            epochs == 0 ? 1
            : figures.Plan.Segments(epochs).First() is var segment
                ? segment.Survival
                    * Math.Exp(
                        (epochs - segment.FirstEpoch + 1)
                            * (
                                segment.EpochLossProbability < 1e-8
                                    ? -segment.EpochLossProbability
                                    : Math.Log(1 - segment.EpochLossProbability)
                            )
                    )
            : 0;

        // A long mission is shown only until a loss is all but certain.
        var (horizon, last) = (
            figures.Plan.Instance.Horizon.EpochCount
                ?? (figures.Plan.LossProbability > 0.99 ? long.MaxValue / 2 : Shown(figures)),
            10L
        );
        while (last < horizon && After(last) > 0.01)
        {
            last += Math.Min(last, horizon - last);
        }

        last = Math.Min(last, horizon);
        var (x, y) = (
            new Axis(0, last, ChartFrame.Left, ChartFrame.Right(Narrow)),
            new Axis(0, 1, ChartFrame.Bottom, ChartFrame.Top)
        );
        var epochs = Enumerable
            .Range(0, (Samples / 2) + 1)
            .Select(step => Math.Min(last, (long)Math.Round(x.At(2.0 * step / Samples))))
            .Distinct();
        return (
            new ChartFrame(Narrow, "Epochs flown", Marks(x, 6, 1), "Chance of no loss yet", Marks(y, 5, text: Words.Chance)),
            Spot.Line(epochs.Select(epoch => new Spot(x[epoch], y[After(epoch)])))
        );
    }

    private (ChartFrame, List<(Spot, double, bool)>, double) OutcomeChart(Simulation runs)
    {
        var x = new Axis(runs.Histogram[0].Low, runs.Histogram[^1].High, ChartFrame.Left, ChartFrame.Right(Narrow));
        var y = new Axis(0, 1.1 * runs.Histogram.Max(bin => bin.Count) / runs.RunCount, ChartFrame.Bottom, ChartFrame.Top);
        return (
            new ChartFrame(
                Narrow,
                "Reward of the whole mission",
                Marks(x, 6),
                "Share of missions",
                Marks(y, 5, text: Words.Chance)
            ),
            [
                .. runs.Histogram.Select(bin =>
                    (
                        new Spot(x[bin.Low], y[(double)bin.Count / runs.RunCount]),
                        Math.Round(x[bin.High] - x[bin.Low] - 1.5, 1),
                        bin.High <= 0
                    )
                ),
            ],
            Math.Round(x[_plan.ExpectedReward], 1)
        );
    }
}
