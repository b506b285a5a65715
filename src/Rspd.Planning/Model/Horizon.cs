namespace Rspd.Planning;

/// <summary>How long a mission lasts. The default value means "not given", which an <see cref="Instance"/> refuses.</summary>
public readonly record struct Horizon
{
    private Horizon(long? epochCount)
    {
        EpochCount = epochCount;
        IsInfinite = epochCount is null;
    }

    /// <summary>A mission with no last epoch.</summary>
    public static Horizon Infinite { get; } = new(null);

    /// <summary>The number of epochs, or null if there is no last one.</summary>
    public long? EpochCount { get; }

    /// <summary>Whether there is no last epoch.</summary>
    public bool IsInfinite { get; }

    internal long LastEpoch => EpochCount ?? long.MaxValue;

    /// <summary>A mission of epochs 1 to <paramref name="count"/>, which is at least 1.</summary>
    public static Horizon Epochs(long count) => new(count);

    /// <summary>Whether the epochs that run through <paramref name="lastEpoch"/> in fact have no end.</summary>
    internal bool IsEndless(long lastEpoch) => IsInfinite && lastEpoch == long.MaxValue;

    /// <summary>The number of epochs from one through another, which may be infinite.</summary>
    internal double Length(long firstEpoch, long lastEpoch) =>
        IsEndless(lastEpoch) ? double.PositiveInfinity : lastEpoch - firstEpoch + 1;
}
