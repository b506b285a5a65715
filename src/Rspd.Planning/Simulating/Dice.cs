namespace Rspd.Planning;

/// <summary>
/// One run's own stream of chance, by the SplitMix64 generator. The framework's seeded generator is slow to start, gives
/// related streams for related seeds, and does not promise the same numbers in its next version.
/// </summary>
internal struct Dice(long seed, int run)
{
    private ulong _state = Mix(Mix((ulong)seed) + (ulong)run);

    /// <summary>Strictly between 0 and 1.</summary>
    public double Uniform() => Math.ScaleB((Mix(_state += 0x9E3779B97F4A7C15) >> 12) + 0.5, -52);

    public double Exponential() => -Math.Log(Uniform());

    private static ulong Mix(ulong bits)
    {
        bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9;
        bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EB;
        return bits ^ (bits >> 31);
    }
}
