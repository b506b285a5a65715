namespace Rspd.Planning;

/// <summary>Removes the number of epochs from the running time of <see cref="Algorithm1"/>.</summary>
internal static class EpochSkipping
{
    /// <summary>The number of epochs, going back from this one, in which a list stays best. At least 1.</summary>
    /// <remarks>
    /// While the list is flown, each epoch moves the threshold c = β·(1 − Q) times as far as the one after it. If the first
    /// move is d, then t moves come to d·(1 + c + … + cᵗ⁻¹), and one logarithm gives the t at which that leaves the range
    /// in which the list is best.
    /// </remarks>
    /// <param name="list">The best list of this epoch, h.</param>
    /// <param name="threshold">The threshold of this epoch.</param>
    /// <param name="recurrence">The recurrence for V under that list.</param>
    /// <param name="value">V(h+1).</param>
    /// <param name="maxEpochs">The most to return.</param>
    public static long CountWhileBest(
        in BestList list,
        double threshold,
        ScalarRecurrence recurrence,
        double value,
        long maxEpochs
    )
    {
        var firstMove = recurrence.Discount * recurrence.Change(value);
        if (firstMove == 0)
        {
            return maxEpochs;
        }

        var edge = firstMove > 0 ? Ties.HighestThreshold(list) : Ties.LowestThreshold(list);
        var seriesSum = (edge - threshold) / firstMove;
        var moves = seriesSum < 1 ? 0 : GeometricSeries.TermsToReach(recurrence.Decay, seriesSum);
        if (moves < maxEpochs)
        {
            return Math.Min(maxEpochs - 1, (long)moves) + 1;
        }

        return maxEpochs;
    }
}
