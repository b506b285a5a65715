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

    public Package[] Packages(int phase, int level)
    {
        var list = this[phase, level].List.Span;
        var packages = new Package[list.Length];
        var count = 0;
        foreach (var index in list)
        {
            if (instance.Packages[index].IsOfferedIn(FirstEpoch(phase)))
            {
                packages[count++] = instance.Packages[index];
            }
        }

        return count == packages.Length ? packages : packages[..count];
    }

    /// <summary>Adds the phase before those already there, with one move for each level.</summary>
    public void Prepend(long firstEpoch, ReadOnlySpan<Move> moves)
    {
        Work.RequireEntries(_moves.Count + moves.Length, "The plan", "Use fewer packages, windows or spares.");
        _firstEpochs.Add(firstEpoch);
        _moves.AddRange(moves);
    }
}
