namespace Rspd.Planning;

/// <summary>
/// <see cref="ScalarRecurrence"/> for a vector with one level for each airframe: x → b + M·x, once in each epoch. Level k
/// keeps a share of its own content and receives shares of the levels below it, so M is lower triangular:
/// x(k) → b(k) + β·((1 − loss(k))·x(k) + Σ transfer(j, k)·x(j)), over j below k.
/// Values follow this backward in time, and the chance of each number of losses follows it forward.
/// </summary>
/// <param name="levels">The length of x.</param>
/// <param name="discount">β.</param>
/// <param name="bandwidth">The most levels that a transfer spans, which is the most losses in one epoch.</param>
internal sealed class LinearRecurrence(int levels, double discount, int bandwidth = 1)
{
    private readonly double[] _losses = new double[levels];

    // Entry [k, d − 1] is transfer(k − d, k).
    private readonly double[,] _transfers = new double[levels, bandwidth];

    // Built when first needed, and dropped when M changes.
    private MatrixPowers? _powers;

    public int Levels => levels;

    public double Discount => discount;

    /// <summary>Up to this many epochs, stepping is cheaper than building the powers of M.</summary>
    public long StepLimit => levels * levels / bandwidth;

    public void SetLoss(int level, double loss)
    {
        _losses[level] = loss;
        _powers = null;
    }

    /// <summary>Sets the share of one level that a higher one receives. A transfer past the last level is dropped.</summary>
    public void SetTransfer(int from, int to, double share)
    {
        if (to < levels)
        {
            _transfers[to, to - from - 1] = share;
            _powers = null;
        }
    }

    /// <summary>1 − M[k, k]: the share of a level's content that one epoch takes away.</summary>
    public double Decay(int level) => ScalarRecurrence.DecayOf(_losses[level], discount);

    /// <summary>M[to, from], below the diagonal.</summary>
    public double Coefficient(int from, int to) => to - from <= bandwidth ? discount * _transfers[to, to - from - 1] : 0;

    /// <summary>What a level receives in one epoch from the levels below it.</summary>
    public double Received(ReadOnlySpan<double> state, int level)
    {
        var received = 0.0;
        for (var distance = 1; distance <= bandwidth && distance <= level; distance++)
        {
            received += _transfers[level, distance - 1] * state[level - distance];
        }

        return discount * received;
    }

    /// <summary>The fixed point of a level, if those below it are at theirs. 0 if it does not decay.</summary>
    public double Limit(ReadOnlySpan<double> state, ReadOnlySpan<double> constants, int level)
    {
        var decay = Decay(level);
        return decay == 0 ? 0 : (constants[level] + Received(state, level)) / decay;
    }

    /// <summary>How much a level changes in one epoch.</summary>
    public double Change(ReadOnlySpan<double> state, ReadOnlySpan<double> constants, int level) =>
        constants[level] + Received(state, level) - (Decay(level) * state[level]);

    /// <summary>Applies the recurrence so many times. The state is x, and the constants are b.</summary>
    public void Advance(Span<double> state, ReadOnlySpan<double> constants, long epochs)
    {
        if (levels == 1)
        {
            state[0] = new ScalarRecurrence(constants[0], _losses[0], discount).Advance(state[0], epochs);
        }
        else if (epochs <= StepLimit && _powers is null)
        {
            Step(state, constants, epochs);
        }
        else
        {
            _powers ??= new MatrixPowers(this);
            _powers.Advance(state, constants, epochs);
        }
    }

    private void Step(Span<double> state, ReadOnlySpan<double> constants, long epochs)
    {
        for (var epoch = 0L; epoch < epochs; epoch++)
        {
            // From the top down, so that each level reads the old state of those below it.
            for (var level = levels - 1; level >= 0; level--)
            {
                state[level] += Change(state, constants, level);
            }
        }
    }
}
