namespace Rspd.Planning;

/// <summary>Consecutive epochs in which the same packages are on offer.</summary>
/// <param name="FirstEpoch">The first of them.</param>
/// <param name="LastEpoch">The last of them, or <see cref="long.MaxValue"/> if there is no end.</param>
/// <param name="IsEndless">Whether this is the last period of an infinite horizon.</param>
/// <param name="BestChangedRank">The best rank whose window opens or closes right after these epochs.</param>
internal readonly record struct OfferPeriod(long FirstEpoch, long LastEpoch, bool IsEndless, int BestChangedRank)
{
    /// <summary>The best changed rank where no window opens or closes.</summary>
    public const int NoChange = int.MaxValue;

    public long EpochCount => EpochsThrough(LastEpoch);

    /// <summary>The number of epochs from the first up to this one, inclusive.</summary>
    public long EpochsThrough(long epoch) => epoch - FirstEpoch + 1;
}
