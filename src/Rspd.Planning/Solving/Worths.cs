namespace Rspd.Planning;

/// <summary>
/// What each airframe adds to the value of the epochs still to come: level k holds V(k + 1 airframes) - V(k airframes).
/// It moves backward in time, as far as the same lists stay best.
/// </summary>
internal sealed class Worths(Instance instance)
{
    /// <summary>
    /// Thresholds this close to a ratio, relatively, count as equal to it, and then the package flies. Undiscounted, the
    /// threshold climbs toward the best ratio without reaching it; in doubles it does, which must not ground the drone.
    /// </summary>
    public const double Tie = 1e-13;

    private readonly double[] _worths = new double[instance.Fleet.Airframes];
    private readonly double[] _inflow = new double[instance.Fleet.Airframes];
    private readonly double[] _profits = new double[instance.Fleet.Airframes];
    private readonly Cascade _cascade = new(instance.Fleet.Airframes, instance.Discount);

    public double this[int level]
    {
        get => _worths[level];
        set => _worths[level] = value;
    }

    /// <summary>The value of the epochs to come, with the airframes up to this level.</summary>
    public double Value(int level) => _worths.Take(level + 1).Sum();

    /// <summary>What a loss forfeits in the epoch before: the loss cost, and what the airframe would have earned later.</summary>
    public double Threshold(int level) => instance.LossCost + (instance.Discount * _worths[level]);

    /// <summary>The threshold by which to choose a list, so that ties fly.</summary>
    public double Cutoff(int level) => Threshold(level) * (1 - (Tie / 2));

    /// <summary>Sets the list that a level flies. Levels are set in rising order.</summary>
    public void Fly(int level, Stakes stakes)
    {
        _profits[level] = stakes.Gain(instance.LossCost);
        _inflow[level] = _profits[level] - (level == 0 ? 0 : _profits[level - 1]);
        _cascade.SetLoss(level, stakes.Loss);
    }

    /// <summary>
    /// The worth of a level if its list, and those below it, were flown for ever. 0 if nothing ends the series.
    /// </summary>
    public double Limit(int level) => _cascade.Limit(_worths, _inflow, level);

    public void Advance(long epochs) => _cascade.Advance(_worths, _inflow, epochs);

    /// <summary>Advances through the epochs in which every choice stays best: at least 1 and at most the given number.</summary>
    public long AdvanceWhileBest(ReadOnlySpan<Choice> choices, long most, Work work)
    {
        if (choices.Length == 1)
        {
            work.Spend(1);
            var epochs = EpochsWhileBest(choices[0], most);
            Advance(epochs);
            return epochs;
        }

        var done = 0L;
        bool isBest;
        do
        {
            work.Spend(choices.Length);
            Advance(1);
            done++;
            isBest = StaysBest(choices, 0);
        } while (isBest && done < Math.Min(most, _cascade.StepLimit));

        // Gallop: double the jump while it is safe, then halve it down to one epoch.
        var (jump, isGrowing) = (1L, true);
        while (isBest && jump >= 1 && done < most)
        {
            work.Spend(Math.Pow(choices.Length, isGrowing ? 3 : 2));
            var isSafe = jump <= most - done && StaysBest(choices, jump);
            if (isSafe)
            {
                Advance(jump);
                done += jump;
            }

            isGrowing &= isSafe && jump <= most / 2;
            jump = isGrowing ? jump * 2 : jump / 2;
        }

        return done;
    }

    private static double Floor(in Choice choice) => choice.Low * (1 - Tie);

    private static double Ceiling(in Choice choice) => choice.High * (1 + Tie);

    /// <summary>
    /// With one airframe the threshold moves along a geometric series, so one logarithm tells when it leaves a range.
    /// </summary>
    private long EpochsWhileBest(in Choice choice, long most)
    {
        var change = instance.Discount * _cascade.Change(_worths, _inflow, 0);
        if (change == 0)
        {
            return most;
        }

        var room = ((change > 0 ? Ceiling(choice) : Floor(choice)) - Threshold(0)) / change;
        var further = room < 1 ? 0 : Geometric.TermsToReach(_cascade.Leak(0), room);
        return further < most ? Math.Min(most - 1, (long)further) + 1 : most;
    }

    /// <summary>
    /// Whether every threshold is sure to stay in its range for this many epochs. Changes pass through the cascade as
    /// amounts do, so following the rises and the falls apart bounds every epoch between, even where a threshold turns.
    /// </summary>
    private bool StaysBest(ReadOnlySpan<Choice> choices, long epochs)
    {
        Span<double> changes = stackalloc double[choices.Length];
        Span<double> moves = stackalloc double[choices.Length];
        foreach (var sign in (ReadOnlySpan<int>)[1, -1])
        {
            for (var level = 0; level < choices.Length; level++)
            {
                changes[level] = Math.Max(0, sign * _cascade.Change(_worths, _inflow, level));
            }

            moves.Clear();
            _cascade.Advance(moves, changes, epochs);
            for (var level = 0; level < choices.Length; level++)
            {
                var farthest = Threshold(level) + (sign * instance.Discount * moves[level]);
                if (farthest > Ceiling(choices[level]) || farthest < Floor(choices[level]))
                {
                    return false;
                }
            }
        }

        return true;
    }
}
