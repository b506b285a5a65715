using System.Numerics;

namespace Rspd.Planning;

/// <summary>
/// Advances a <see cref="LinearRecurrence"/> over t epochs in O(log t) matrix products, by repeated squaring. After t epochs,
/// x is Mᵗ·x + (1 + M + … + Mᵗ⁻¹)·b. It holds only while the recurrence stays the same.
/// </summary>
internal sealed class MatrixPowers(LinearRecurrence recurrence)
{
    private readonly int _levels = recurrence.Levels;

    // Entry j is for 2ʲ epochs.
    private readonly List<Jump> _jumps = [];

    public void Advance(Span<double> state, ReadOnlySpan<double> constants, long epochs)
    {
        while (epochs > 0)
        {
            var exponent = BitOperations.TrailingZeroCount(epochs);
            while (_jumps.Count <= exponent)
            {
                _jumps.Add(NextJump());
            }

            Apply(_jumps[exponent], state, constants);
            epochs -= 1L << exponent;
        }
    }

    private void Apply(Jump jump, Span<double> state, ReadOnlySpan<double> constants)
    {
        // From the top down, so that each level reads the old state of those below it.
        for (var to = _levels - 1; to >= 0; to--)
        {
            var total = 0.0;
            for (var from = 0; from <= to; from++)
            {
                total += (jump.Power[to, from] * state[from]) + (jump.Sum[to, from] * constants[from]);
            }

            state[to] = total;
        }
    }

    private Jump NextJump()
    {
        var jump = new Jump(new double[_levels, _levels], new double[_levels, _levels]);
        var epochs = Math.ScaleB(1, _jumps.Count);
        for (var to = 0; to < _levels; to++)
        {
            // Squaring would compound the rounding of 1 − decay. Off the diagonal nothing is subtracted, so nothing is lost.
            var diagonal = GeometricSeries.Of(recurrence.Decay(to), epochs);
            jump.Power[to, to] = diagonal.Power;
            jump.Sum[to, to] = diagonal.Sum;
            for (var from = 0; from < to; from++)
            {
                if (_jumps.Count == 0)
                {
                    jump.Power[to, from] = recurrence.Coefficient(from, to);
                }
                else
                {
                    SetFromHalf(jump, _jumps[^1], from, to);
                }
            }
        }

        return jump;
    }

    /// <summary>Sets one entry of P² and of S + P·S, where P and S are the matrices of the jump half as long.</summary>
    private static void SetFromHalf(Jump jump, Jump half, int from, int to)
    {
        var power = 0.0;
        var sum = half.Sum[to, from];
        for (var via = from; via <= to; via++)
        {
            power += half.Power[to, via] * half.Power[via, from];
            sum += half.Power[to, via] * half.Sum[via, from];
        }

        jump.Power[to, from] = power;
        jump.Sum[to, from] = sum;
    }

    /// <summary>Mᵗ and 1 + M + … + Mᵗ⁻¹ for one t. Both are lower triangular.</summary>
    private readonly record struct Jump(double[,] Power, double[,] Sum);
}
