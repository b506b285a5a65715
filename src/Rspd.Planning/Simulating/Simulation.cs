namespace Rspd.Planning;

/// <summary>What many simulated missions earned, each net of losses and discounted to epoch 1.</summary>
public sealed class Simulation
{
    private const int Bins = 20;

    private readonly double[] _rewards;

    internal Simulation(double[] rewards, int runsWithLoss)
    {
        Array.Sort(_rewards = rewards);
        var mean = MeanReward = rewards.Average();

        // Deviations are scaled before they are squared, so that no valid instance overflows.
        var range = rewards[^1] - rewards[0];
        var squares = range == 0 ? 0 : rewards.Sum(reward => Math.Pow((reward - mean) / range, 2));
        Margin = 1.959964 * range * Math.Sqrt(squares / (RunCount - 1) / RunCount);
        BelowZeroProbability = (double)rewards.Count(reward => reward < 0) / RunCount;
        LossProbability = (double)runsWithLoss / RunCount;

        var counts = new int[range == 0 ? 1 : Bins];
        foreach (var reward in rewards)
        {
            counts[range == 0 ? 0 : Math.Min(Bins - 1, (int)((reward - rewards[0]) / range * Bins))]++;
        }

        Histogram =
        [
            .. counts.Select(
                (count, bin) =>
                    new HistogramBin(
                        rewards[0] + (range * bin / counts.Length),
                        rewards[0] + (range * (bin + 1) / counts.Length),
                        count
                    )
            ),
        ];
    }

    /// <summary>The number of missions.</summary>
    public int RunCount => _rewards.Length;

    /// <summary>Their mean reward.</summary>
    public double MeanReward { get; }

    /// <summary>
    /// Half the width of the mean's 95% confidence interval. It is too narrow if the runs met only a few losses.
    /// </summary>
    public double Margin { get; }

    /// <summary>The share of them that ended below zero.</summary>
    public double BelowZeroProbability { get; }

    /// <summary>The share of them that lost a drone.</summary>
    public double LossProbability { get; }

    /// <summary>Twenty bins of one width from the least reward to the greatest, or one if all are equal.</summary>
    public IReadOnlyList<HistogramBin> Histogram { get; }

    /// <summary>The least reward that at least this percentage of the missions, from 0 to 100, did not exceed.</summary>
    public double Percentile(double percent) =>
        percent is >= 0 and <= 100
            ? _rewards[Math.Max(0, (int)Math.Ceiling(percent * RunCount / 100) - 1)]
            : throw new ArgumentOutOfRangeException(nameof(percent), percent, "It must be from 0 to 100.");
}

/// <summary>
/// How many missions earned from <paramref name="Low"/> up to <paramref name="High"/>, which only the last bin includes.
/// </summary>
/// <param name="Low">The bin's lower edge.</param>
/// <param name="High">The bin's upper edge.</param>
/// <param name="Count">The missions in it.</param>
public sealed record HistogramBin(double Low, double High, int Count);
