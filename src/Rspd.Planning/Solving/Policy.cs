namespace Rspd.Planning;

/// <summary>
/// What to fly in every epoch with any number of airframes. The epochs fall into phases, in which no list changes.
/// Level k is for k + 1 airframes. Phases are numbered as they are found: from the last epoch back to the first.
/// </summary>
internal abstract class Policy(Ranking ranking)
{
    private static readonly Comparer<long> Falling = Comparer<long>.Create((x, y) => y.CompareTo(x));

    private readonly List<long> _firstEpochs = [];

    public Instance Instance => ranking.Instance;

    public int Levels { get; } = ranking.Instance.Fleet.Airframes;

    public int PhaseCount => _firstEpochs.Count;

    /// <summary>No policy has a greater value from epoch 1. Null if this one is the best by construction.</summary>
    public double? UpperBound { get; set; }

    protected Ranking Ranking => ranking;

    public long FirstEpoch(int phase) => _firstEpochs[phase];

    public long LastEpoch(int phase) => phase == 0 ? Instance.Horizon.LastEpoch : _firstEpochs[phase - 1] - 1;

    public bool IsEndless(int phase) => phase == 0 && Instance.Horizon.IsInfinite;

    /// <summary>The number of epochs in a phase, which may be infinite.</summary>
    public double Length(int phase) => IsEndless(phase) ? double.PositiveInfinity : LastEpoch(phase) - FirstEpoch(phase) + 1;

    public int PhaseOf(long epoch) =>
        _firstEpochs.BinarySearch(Math.Max(1, epoch), Falling) is var found && found >= 0 ? found : ~found;

    /// <summary>From a phase on, each run of phases in which a level flies the same lists, as its first and last phase.</summary>
    public IEnumerable<(int First, int Last)> Runs(int phase, int level)
    {
        for (var first = phase; phase >= 0; phase--)
        {
            if (!Continues(phase, level))
            {
                yield return (first, phase);
                first = phase - 1;
            }
        }
    }

    /// <summary>Whether the next phase in time flies the same lists.</summary>
    public abstract bool Continues(int phase, int level);

    /// <summary>One list for each drone that flies.</summary>
    public abstract Package[][] Lists(int phase, int level);

    public abstract bool IsIdle(int phase, int level);

    /// <summary>
    /// The positions in <see cref="Instance.Packages"/> of what flies in a phase, provided that it is offered then.
    /// </summary>
    public abstract ReadOnlySpan<int> Indexes(int phase, int level);

    /// <summary>One epoch's chance of any loss, and its expected reward net of the loss cost.</summary>
    public abstract (double Loss, double Reward) Odds(int phase, int level);

    /// <summary>The ratio that a package must pass in an epoch.</summary>
    public abstract double Threshold(long epoch, int level);

    /// <summary>The value of the epochs after this one, which may be 0.</summary>
    public abstract double ValueAfter(long epoch, int level);

    /// <summary>The way on from a situation that is within the instance.</summary>
    public abstract Continuation From(Situation situation, Work work);

    /// <summary>How many epochs of its phase come after this one. In the endless phase nothing changes, so none count.</summary>
    protected long EpochsAfter(long epoch, int phase) => IsEndless(phase) ? 0 : LastEpoch(phase) - epoch;

    protected void PrependPhase(long firstEpoch)
    {
        Work.RequireEntries((PhaseCount + 1.0) * Levels, "The plan", "Use fewer packages, windows or spares.");
        _firstEpochs.Add(firstEpoch);
    }
}
