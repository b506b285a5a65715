namespace Rspd.Planning;

/// <summary>
/// <see cref="EpochSkipping"/> for <see cref="SpareInduction"/>. With spares the thresholds drive each other and can turn,
/// so no formula says when one leaves its range, and an exponential search finds it.
/// </summary>
internal static class SpareEpochSkipping
{
    private const int Rising = 1;
    private const int Falling = -1;

    /// <summary>
    /// Advances the values through the epochs in which every level's list stays best, and returns how many those were: from 1
    /// to <paramref name="maxEpochs"/>.
    /// </summary>
    public static long AdvanceWhileBest(MarginalValues values, ReadOnlySpan<BestList> lists, long maxEpochs, Work work)
    {
        // A short phase ends before the matrices for a jump would pay for themselves.
        var singleSteps = Math.Min(maxEpochs, values.Recurrence.StepLimit);
        var done = 0L;
        while (done < singleSteps)
        {
            work.Spend(lists.Length);
            values.Advance(1);
            done++;
            if (!StaysBest(values, lists, epochs: 0))
            {
                return done;
            }
        }

        // Double the jump while it is safe, and then halve it down to one epoch.
        var jump = 1L;
        var isDoubling = true;
        while (jump >= 1 && done < maxEpochs)
        {
            // A longer jump multiplies two matrices. A shorter one applies a matrix that is already there.
            work.Spend(isDoubling ? Math.Pow(lists.Length, 3) : Math.Pow(lists.Length, 2));
            var isSafe = jump <= maxEpochs - done && StaysBest(values, lists, jump);
            if (isSafe)
            {
                values.Advance(jump);
                done += jump;
            }

            isDoubling = isDoubling && isSafe && jump <= maxEpochs / 2;
            jump = isDoubling ? jump * 2 : jump / 2;
        }

        return done;
    }

    /// <summary>
    /// Whether every threshold is in its list's range, and is sure to stay there for this many more epochs. Changes follow
    /// the same recurrence as values, so summing the rises and the falls apart bounds every epoch between.
    /// </summary>
    private static bool StaysBest(MarginalValues values, ReadOnlySpan<BestList> lists, long epochs) =>
        StaysInRange(values, lists, epochs, Rising) && StaysInRange(values, lists, epochs, Falling);

    private static bool StaysInRange(MarginalValues values, ReadOnlySpan<BestList> lists, long epochs, int direction)
    {
        Span<double> firstChanges = stackalloc double[lists.Length];
        for (var level = 0; level < lists.Length; level++)
        {
            firstChanges[level] = Math.Max(0, direction * values.Change(level));
        }

        Span<double> totalChanges = stackalloc double[lists.Length];
        totalChanges.Clear();
        values.Recurrence.Advance(totalChanges, firstChanges, epochs);
        for (var level = 0; level < lists.Length; level++)
        {
            var farthest = values.Threshold(level) + (direction * values.Recurrence.Discount * totalChanges[level]);
            if (farthest > Ties.HighestThreshold(lists[level]) || farthest < Ties.LowestThreshold(lists[level]))
            {
                return false;
            }
        }

        return true;
    }
}
