using Rspd.Messages;

namespace Rspd.Views.Figures;

/// <summary>A place in a drawing, in its own units, rounded to a tenth.</summary>
internal readonly record struct Spot
{
    public Spot(double x, double y) => (X, Y) = (Math.Round(x, 1), Math.Round(y, 1));

    public double X { get; }

    public double Y { get; }

    /// <summary>A path of dots, which round line ends draw. It is a fraction of the size of a circle for each.</summary>
    public static string Dots(IEnumerable<Spot> spots) =>
        string.Concat(spots.DistinctBy(spot => ((int)spot.X, (int)spot.Y)).Select(spot => $"M{spot}h0"));

    public static string Line(IEnumerable<Spot> spots) => $"M{string.Join('L', spots)}";

    public override string ToString() => $"{X} {Y}";
}

/// <summary>Text whose left end stands at a spot.</summary>
internal sealed record Label(Spot At, string Text, string Class);

/// <summary>
/// Puts labels beside their marks, first come first served, and leaves out those that would overlap another or a mark.
/// </summary>
internal sealed class Labeller(double left, double top, double right, double bottom)
{
    private const double LineHeight = 13;
    private const double Gap = 7;
    private const int MaxTries = 400;
    private const int MaxLetters = 26;

    private readonly List<(double Left, double Top, double Right, double Bottom)> _taken = [];
    private int _tries;

    public List<Label> Labels { get; } = [];

    public void Avoid(Spot mark, double radius = 4) =>
        _taken.Add((mark.X - radius, mark.Y - radius, mark.X + radius, mark.Y + radius));

    public void Avoid(List<Spot> line)
    {
        foreach (var (from, to) in line.Zip(line.Skip(1)))
        {
            var steps = Math.Ceiling(Math.Abs(to.X - from.X) / LineHeight);
            for (var step = 0; step < steps; step++)
            {
                Avoid(new Spot(double.Lerp(from.X, to.X, step / steps), double.Lerp(from.Y, to.Y, step / steps)), radius: 1);
            }
        }
    }

    public bool Place(Spot mark, string text, string cssClass = "", bool prefersLeft = false)
    {
        text = text.Length > MaxLetters ? text.Clipped(MaxLetters - 1) + "…" : text;
        var width = text.Sum(letter =>
            letter > '\u2E80' ? 14
            : char.IsUpper(letter) ? 9
            : 7.2
        );
        (double X, double Y)[] corners =
            ++_tries > MaxTries
                ? []
                :
                [
                    (Gap, -LineHeight / 2),
                    (-Gap - width, -LineHeight / 2),
                    (-width / 2, -Gap - LineHeight),
                    (-width / 2, Gap),
                    (5, -5 - LineHeight),
                    (5, 5),
                    (-5 - width, -5 - LineHeight),
                    (-5 - width, 5),
                ];
        foreach (
            var (x, y) in corners.Select(corner => (mark.X + (prefersLeft ? -corner.X - width : corner.X), mark.Y + corner.Y))
        )
        {
            if (
                x >= left
                && y >= top
                && x + width <= right
                && y + LineHeight <= bottom
                && !_taken.Exists(box => x < box.Right && x + width > box.Left && y < box.Bottom && y + LineHeight > box.Top)
            )
            {
                _taken.Add((x, y, x + width, y + LineHeight));

                // The width is a guess, so text to the left of its mark is hung by its right end.
                var isLeft = x + width <= mark.X;
                Labels.Add(
                    new Label(
                        new Spot(
                            isLeft ? x + width
                                : x < mark.X ? mark.X
                                : x,
                            y + LineHeight - 2.5
                        ),
                        text,
                        $"{cssClass} {(isLeft ? "end" : x < mark.X ? "middle" : "")}".Trim()
                    )
                );
                return true;
            }
        }

        return false;
    }
}

/// <summary>An axis: from values to places along it, with round values to mark.</summary>
internal sealed record Axis(double Low, double High, double From, double To, bool IsLogarithmic = false)
{
    public double this[double value] =>
        double.Lerp(
            From,
            To,
            Math.Clamp(Scaled(High) == Scaled(Low) ? 0.5 : (Scaled(value) - Scaled(Low)) / (Scaled(High) - Scaled(Low)), 0, 1)
        );

    /// <summary>1, 2 or 5 times a power of ten: the least such step that is at least this.</summary>
    public static double RoundStep(double least) =>
        Math.Pow(10, Math.Floor(Math.Log10(least))) is var power
            ? power
                * (least / power) switch
                {
                    <= 1 => 1,
                    <= 2 => 2,
                    <= 5 => 5,
                    _ => 10,
                }
            : 0;

    /// <summary>Such as 250, 12k, 3M or 1e12.</summary>
    public static string Brief(double value) =>
        Math.Abs(value) switch
        {
            0 => "0",
            >= 1e9 or < 1e-3 => $"{value:0.##e0}",
            >= 1e6 => $"{value / 1e6:0.##}M",
            >= 1e4 => $"{value / 1e3:0.##}k",
            _ => $"{value:0.###}",
        };

    /// <summary>The value at a share of the way along.</summary>
    public double At(double share) => IsLogarithmic ? Low * Math.Pow(High / Low, share) : double.Lerp(Low, High, share);

    public IEnumerable<double> Ticks(int most, double leastStep = 0)
    {
        if (IsLogarithmic && Math.Log10(High / Low) is var decades and > 1)
        {
            var (stride, multiples) = (
                (int)Math.Ceiling(decades / most),
                decades * 3 <= most ? new[] { 1, 2, 5 }
                : decades * 2 <= most ? [1, 3]
                : [1]
            );
            return Enumerable
                .Range((int)Math.Floor(Math.Log10(Low)), (int)decades + 2)
                .Where(power => power % stride == 0)
                .SelectMany(power => multiples.Select(multiple => multiple * Math.Pow(10, power)))
                .Where(value => value >= Low * 0.999 && value <= High * 1.001);
        }

        var step = Math.Max(leastStep, High > Low ? RoundStep((High - Low) / most) : 1);
        return Enumerable
            .Range(0, most + 1)
            .Select(index => (Math.Ceiling(Low / step) + index) * step)
            .Where(value => value <= High + (step / 1000));
    }

    private double Scaled(double value) => IsLogarithmic ? Math.Log(Math.Max(value, Low)) : value;
}
