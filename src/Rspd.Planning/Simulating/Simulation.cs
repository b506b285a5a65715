namespace Rspd.Planning;

/// <summary>What many simulated missions earned, each net of losses and discounted to epoch 1.</summary>
public sealed class Simulation
{
    private const int Bins = 20;

    // 95% of a normal distribution lies within this many standard deviations of its mean.
    private const double NormalQuantile95 = 1.959964;

    // Sorted, least first.
    private readonly double[] _rewards;

    internal Simulation(double[] rewards, int runsWithLoss)
    {
        Array.Sort(rewards);
        _rewards = rewards;
        MeanReward = rewards.Average();
        Margin = MarginOf(rewards, MeanReward);
        BelowZeroProbability = (double)rewards.Count(reward => reward < 0) / RunCount;
        LossProbability = (double)runsWithLoss / RunCount;
        Histogram = [.. HistogramOf(rewards)];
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
    public double Percentile(double percent)
    {
        if (percent is not (>= 0 and <= 100))
        {
            throw new ArgumentOutOfRangeException(nameof(percent), percent, "It must be from 0 to 100.");
        }

        var runs = (int)Math.Ceiling(percent * RunCount / 100);
        return _rewards[Math.Max(0, runs - 1)];
    }

    private static double MarginOf(double[] sorted, double mean)
    {
        var range = sorted[^1] - sorted[0];
        if (range == 0)
        {
            return 0;
        }

        // Deviations are scaled before they are squared, so that no valid instance overflows.
        var squares = sorted.Sum(reward => Math.Pow((reward - mean) / range, 2));
        return NormalQuantile95 * range * Math.Sqrt(squares / (sorted.Length - 1) / sorted.Length);
    }

    private static IEnumerable<HistogramBin> HistogramOf(double[] sorted)
    {
        var least = sorted[0];
        var range = sorted[^1] - least;
        var counts = new int[range == 0 ? 1 : Bins];
        foreach (var reward in sorted)
        {
            var bin = range == 0 ? 0 : (int)((reward - least) / range * Bins);
            counts[Math.Min(Bins - 1, bin)]++;
        }

        double LowerEdge(int bin) => least + (range * bin / counts.Length);
        return counts.Select((count, bin) => new HistogramBin(LowerEdge(bin), LowerEdge(bin + 1), count));
    }
}
