namespace Rspd.Planning;

/// <summary>
/// What to fly in every epoch with any number of airframes. The epochs fall into phases, in which no list changes.
/// Level k is for k + 1 airframes. Phases are numbered as they are found: from the last epoch back to the first.
/// </summary>
internal abstract class Policy(Ranking ranking)
{
    // Past this hazard, the chance of no loss is below the least double.
    private const double HazardOfCertainLoss = 746;

    private static readonly Comparer<long> Falling = Comparer<long>.Create((x, y) => y.CompareTo(x));

    private readonly List<long> _firstEpochs = [];

    public Instance Instance => ranking.Instance;

    public int Levels { get; } = ranking.Instance.Fleet.Airframes;

    /// <summary>The level at which no drone has been lost.</summary>
    public int TopLevel => Levels - 1;

    public int PhaseCount => _firstEpochs.Count;

    /// <summary>No policy has a greater value from epoch 1. Null if this one is the best by construction.</summary>
    public double? UpperBound { get; set; }

    protected Ranking Ranking => ranking;

    public long FirstEpoch(int phase) => _firstEpochs[phase];

    /// <summary>The last epoch of a phase, which may be the phase that is to be added next.</summary>
    public long LastEpoch(int phase) => phase == 0 ? Instance.Horizon.LastEpoch : _firstEpochs[phase - 1] - 1;

    public bool IsEndless(int phase) => phase == 0 && Instance.Horizon.IsInfinite;

    /// <summary>The phase that holds an epoch. Epoch 0, the one before the mission, counts with epoch 1.</summary>
    public int PhaseOf(long epoch)
    {
        var found = _firstEpochs.BinarySearch(Math.Max(1, epoch), Falling);
        return found >= 0 ? found : ~found;
    }

    /// <summary>From a phase on in time, each range of phases in which a level flies the same lists.</summary>
    public IEnumerable<PhaseRange> RangesOfSameLists(int startPhase, int level)
    {
        var earliest = startPhase;
        for (var phase = startPhase; phase >= 0; phase--)
        {
            if (!Continues(phase, level))
            {
                yield return new PhaseRange(earliest, Latest: phase);
                earliest = phase - 1;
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

    /// <summary>The chance of any loss in one epoch of a phase.</summary>
    public abstract double EpochLoss(int phase, int level);

    /// <summary>The expected reward of one epoch of a phase, net of the loss cost.</summary>
    public abstract double EpochReward(int phase, int level);

    /// <summary>The ratio that a package must pass in an epoch.</summary>
    public abstract double Threshold(long epoch, int level);

    /// <summary>V(h+1): the value of the epochs after epoch h. With h = 0 it is the value of the mission.</summary>
    public double ValueAfter(long epoch, int level) => ValuesAfter(epoch)[level];

    /// <summary>The same for every level.</summary>
    public abstract double[] ValuesAfter(long epoch);

    /// <summary>The ratio at which a trip earns its share of a cap. Null where no cap keeps any trip down.</summary>
    public virtual double? CapThreshold(long epoch, int level) => null;

    /// <summary>
    /// The way on from a situation that is within the instance. Lists that are fixed only lose what has been flown.
    /// </summary>
    public virtual Continuation From(Situation situation, Work work)
    {
        var level = situation.AirframesLeft - 1;
        var flown = situation.FlownPackageIds.ToHashSet();
        var planned = Lists(PhaseOf(situation.Epoch), level);
        var rest = Array.ConvertAll(planned, list => Array.FindAll(list, package => !flown.Contains(package.Id)));

        var values = ValuesAfter(situation.Epoch);
        var gain = EpochExpectation.Of(rest).Gain(LossPrices.From(Instance, values, level));
        return new Continuation(rest, gain + (Instance.Discount * values[level]));
    }

    /// <summary>−ln of the chance of no loss from one epoch through another: the paper's equation (3), as a sum.</summary>
    public double HazardOf(long firstEpoch, long lastEpoch, int level)
    {
        var hazard = 0.0;
        for (var phase = PhaseOf(firstEpoch); phase >= 0 && hazard < HazardOfCertainLoss; phase--)
        {
            var first = Math.Max(firstEpoch, FirstEpoch(phase));
            if (first > lastEpoch)
            {
                break;
            }

            var epochs = Instance.Horizon.Length(first, Math.Min(lastEpoch, LastEpoch(phase)));
            hazard += Hazard.OfEpochs(EpochLoss(phase, level), epochs);
        }

        return hazard;
    }

    /// <summary>How many epochs of its phase come after this one. In the endless phase nothing changes, so none count.</summary>
    protected long EpochsAfter(long epoch, int phase) => IsEndless(phase) ? 0 : LastEpoch(phase) - epoch;

    protected void PrependPhase(long firstEpoch)
    {
        Work.RequireEntries((PhaseCount + 1.0) * Levels, "The plan", "Use fewer packages, windows or spares.");
        _firstEpochs.Add(firstEpoch);
    }

    /// <summary>Consecutive phases. The earliest in time has the highest number.</summary>
    public readonly record struct PhaseRange(int Earliest, int Latest);
}
