namespace Rspd.Views.Drawing;

/// <summary>The numbers that axes and scale bars are marked with.</summary>
internal static class RoundNumbers
{
    /// <summary>The least number that is at least this one, and is 1, 2 or 5 times a power of ten.</summary>
    public static double AtLeast(double value)
    {
        var power = Math.Pow(10, Math.Floor(Math.Log10(value)));
        var multiple = (value / power) switch
        {
            <= 1 => 1,
            <= 2 => 2,
            <= 5 => 5,
            _ => 10,
        };
        return power * multiple;
    }

    /// <summary>Such as 250, 12k, 3M or 1e12.</summary>
    public static string Abbreviate(double value) =>
        Math.Abs(value) switch
        {
            0 => "0",
            >= 1e9 or < 1e-3 => $"{value:0.##e0}",
            >= 1e6 => $"{value / 1e6:0.##}M",
            >= 1e4 => $"{value / 1e3:0.##}k",
            _ => $"{value:0.###}",
        };
}
