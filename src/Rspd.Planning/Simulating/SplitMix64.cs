namespace Rspd.Planning;

/// <summary>
/// One run's own stream of random numbers. The framework's seeded generator is slow to start, gives related streams for
/// related seeds, and does not promise the same numbers in its next version.
/// </summary>
internal struct SplitMix64(long seed, int run)
{
    // 2⁶⁴ over the golden ratio.
    private const ulong Increment = 0x9E3779B97F4A7C15;
    private const int FractionBits = 52;

    private ulong _state = Mix(Mix((ulong)seed) + (ulong)run);

    /// <summary>Uniform, and strictly between 0 and 1.</summary>
    public double NextUniform()
    {
        _state += Increment;
        var fraction = Mix(_state) >> (64 - FractionBits);
        return Math.ScaleB(fraction + 0.5, -FractionBits);
    }

    /// <summary>Exponential, with mean 1.</summary>
    public double NextExponential() => -Math.Log(NextUniform());

    // The shifts and multipliers are those that define the generator.
    private static ulong Mix(ulong bits)
    {
        bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9;
        bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EB;
        return bits ^ (bits >> 31);
    }
}
