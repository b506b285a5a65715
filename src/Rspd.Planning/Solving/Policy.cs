namespace Rspd.Planning;

/// <summary>What one number of airframes flies during a phase.</summary>
/// <param name="Stakes">What the list stands to win and lose.</param>
/// <param name="List">As <see cref="Choice.List"/>.</param>
/// <param name="WorthAfter">The level's entry in <see cref="Worths"/> just after the phase.</param>
/// <param name="Continues">Whether the next phase flies the same list.</param>
internal readonly record struct Move(Stakes Stakes, ReadOnlyMemory<int> List, double WorthAfter, bool Continues);

/// <summary>
/// What to fly in every epoch with any number of airframes. The epochs fall into phases, in which no list changes.
/// Level k is for k + 1 airframes. Phases are numbered as they are found: from the last epoch back to the first.
/// </summary>
internal sealed class Policy(Instance instance)
{
    private readonly List<long> _firstEpochs = [];
    private readonly List<Move> _moves = [];

    public Instance Instance => instance;

    public int Levels { get; } = instance.Fleet.Airframes;

    public int PhaseCount => _firstEpochs.Count;

    public Move this[int phase, int level] => _moves[(phase * Levels) + level];

    public long FirstEpoch(int phase) => _firstEpochs[phase];

    public long LastEpoch(int phase) => phase == 0 ? instance.Horizon.LastEpoch : _firstEpochs[phase - 1] - 1;

    public bool IsEndless(int phase) => phase == 0 && instance.Horizon.IsInfinite;

    /// <summary>The number of epochs in a phase, which may be infinite.</summary>
    public double Length(int phase) => IsEndless(phase) ? double.PositiveInfinity : LastEpoch(phase) - FirstEpoch(phase) + 1;

    public int PhaseOf(long epoch)
    {
        var found = _firstEpochs.BinarySearch(epoch, Comparer<long>.Create((x, y) => y.CompareTo(x)));
        return found >= 0 ? found : ~found;
    }

    /// <summary>From a phase on, each run of phases in which a level flies the same lists, as its first and last phase.</summary>
    public IEnumerable<(int First, int Last)> Runs(int phase, int level)
    {
        for (var first = phase; phase >= 0; phase--)
        {
            if (!this[phase, level].Continues)
            {
                yield return (first, phase);
                first = phase - 1;
            }
        }
    }

    /// <summary>Whether a package flies in a phase, provided that it is offered then.</summary>
    public bool Ranks(int phase, int level, int index) => this[phase, level].List.Span.Contains(index);

    /// <summary>One list for each drone that flies.</summary>
    public Package[][] Lists(int phase, int level)
    {
        var list = this[phase, level].List.Span;
        var packages = new Package[list.Length];
        var count = 0;
        var (all, epoch) = (instance.Packages, FirstEpoch(phase));
        var slots = packages.AsSpan();
        foreach (var index in list)
        {
            if (all[index].IsOfferedIn(epoch))
            {
                slots[count++] = all[index];
            }
        }

        return count == 0 ? [] : [count == packages.Length ? packages : packages[..count]];
    }

    /// <summary>Adds the phase before those already there, with one move for each level.</summary>
    public void Prepend(long firstEpoch, ReadOnlySpan<Move> moves)
    {
        Work.RequireEntries(_moves.Count + moves.Length, "The plan", "Use fewer packages, windows or spares.");
        _firstEpochs.Add(firstEpoch);
        _moves.AddRange(moves);
    }
}
