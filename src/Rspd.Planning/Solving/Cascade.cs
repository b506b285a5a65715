using System.Numerics;

namespace Rspd.Planning;

/// <summary>
/// A row of levels. In each epoch a level loses a share of what it holds and gains shares of those before it, everything is
/// discounted, and an inflow is added: x → M·x + inflow. The worth of each airframe follows this backward in time, and
/// the chance of each number of losses follows it forward. Any number of epochs takes O(log) matrix products.
/// </summary>
internal sealed class Cascade(int levels, double discount, int reach = 1)
{
    private readonly double[] _losses = new double[levels];

    // By level, and by how far before it the giving level is, less one.
    private readonly double[,] _shares = new double[levels, reach];

    // Entry j holds M^t and 1 + M + ... + M^(t-1) for t = 2^j, as lower triangles.
    private readonly List<(double[,] Power, double[,] Sum)> _doublings = [];

    /// <summary>Up to this many epochs, stepping is cheaper than building the matrices.</summary>
    public long StepLimit => levels * levels / reach;

    /// <summary>Sets the share that a level loses in each epoch, all of which goes to the next.</summary>
    public void SetLoss(int level, double loss)
    {
        SetLeaving(level, loss);
        SetShare(level, level + 1, loss);
    }

    public void SetLeaving(int level, double loss)
    {
        _losses[level] = loss;
        _doublings.Clear();
    }

    /// <summary>Sets the share of one level that another, within reach after it, gains in each epoch.</summary>
    public void SetShare(int from, int to, double share)
    {
        if (to < levels)
        {
            _shares[to, to - from - 1] = share;
        }
    }

    /// <summary>The share of a level's content that is gone after one epoch.</summary>
    public double Leak(int level) => Math.Min(1, 1 - discount + (discount * _losses[level]));

    /// <summary>What a level receives in one epoch from the levels before it.</summary>
    public double Received(ReadOnlySpan<double> state, int level)
    {
        var received = 0.0;
        for (var back = 0; back < reach && back < level; back++)
        {
            received += _shares[level, back] * state[level - back - 1];
        }

        return discount * received;
    }

    /// <summary>Where a level settles if those before it have. 0 if it never leaks.</summary>
    public double Limit(ReadOnlySpan<double> state, ReadOnlySpan<double> inflow, int level) =>
        Leak(level) == 0 ? 0 : (inflow[level] + Received(state, level)) / Leak(level);

    /// <summary>How much a level changes in the next epoch.</summary>
    public double Change(ReadOnlySpan<double> state, ReadOnlySpan<double> inflow, int level) =>
        inflow[level] + Received(state, level) - (Leak(level) * state[level]);

    public void Advance(Span<double> state, ReadOnlySpan<double> inflow, long epochs)
    {
        if (levels == 1)
        {
            var (power, sum) = Geometric.Series(Leak(0), epochs);
            state[0] = (power * state[0]) + (sum * inflow[0]);
        }
        else if (epochs <= StepLimit && _doublings.Count == 0)
        {
            for (; epochs > 0; epochs--)
            {
                for (var level = levels - 1; level >= 0; level--)
                {
                    state[level] += Change(state, inflow, level);
                }
            }
        }
        else
        {
            for (; epochs > 0; epochs &= epochs - 1)
            {
                Jump(state, inflow, Doubling(BitOperations.TrailingZeroCount(epochs)));
            }
        }
    }

    private void Jump(Span<double> state, ReadOnlySpan<double> inflow, (double[,] Power, double[,] Sum) by)
    {
        for (var to = levels - 1; to >= 0; to--)
        {
            var total = 0.0;
            for (var from = 0; from <= to; from++)
            {
                total += (by.Power[to, from] * state[from]) + (by.Sum[to, from] * inflow[from]);
            }

            state[to] = total;
        }
    }

    private (double[,] Power, double[,] Sum) Doubling(int exponent)
    {
        while (_doublings.Count <= exponent)
        {
            var (power, sum) = (new double[levels, levels], new double[levels, levels]);
            for (var to = 0; to < levels; to++)
            {
                // Squaring would compound the rounding of 1 - leak. Off the diagonal nothing is subtracted, so nothing is lost.
                (power[to, to], sum[to, to]) = Geometric.Series(Leak(to), Math.ScaleB(1, _doublings.Count));
                for (var from = 0; from < to; from++)
                {
                    (power[to, from], sum[to, from]) =
                        _doublings.Count > 0
                            ? Doubled(_doublings[^1], to, from)
                            : (to - from <= reach ? discount * _shares[to, to - from - 1] : 0, 0);
                }
            }

            _doublings.Add((power, sum));
        }

        return _doublings[exponent];
    }

    private static (double Power, double Sum) Doubled((double[,] Power, double[,] Sum) half, int to, int from)
    {
        var (power, sum) = (0.0, half.Sum[to, from]);
        for (var via = from; via <= to; via++)
        {
            power += half.Power[to, via] * half.Power[via, from];
            sum += half.Power[to, via] * half.Sum[via, from];
        }

        return (power, sum);
    }
}
