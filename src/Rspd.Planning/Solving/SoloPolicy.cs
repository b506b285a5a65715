namespace Rspd.Planning;

/// <summary>What one number of airframes flies during a phase.</summary>
/// <param name="Stakes">What the list stands to win and lose.</param>
/// <param name="List">As <see cref="Choice.List"/>.</param>
/// <param name="WorthAfter">The level's entry in <see cref="Worths"/> just after the phase.</param>
/// <param name="Continues">Whether the next phase flies the same list.</param>
internal readonly record struct Move(Stakes Stakes, ReadOnlyMemory<int> List, double WorthAfter, bool Continues);

/// <summary>
/// The policy of one drone at a time. Its lists are parts of one ranking, and are written out only when asked for.
/// </summary>
internal sealed class SoloPolicy(Ranking ranking) : Policy(ranking)
{
    private readonly List<Move> _moves = [];

    private Move this[int phase, int level] => _moves[(phase * Levels) + level];

    /// <summary>Adds the phase before those already there, with one move for each level.</summary>
    public void Prepend(long firstEpoch, ReadOnlySpan<Move> moves)
    {
        PrependPhase(firstEpoch);
        _moves.AddRange(moves);
    }

    public override bool Continues(int phase, int level) => this[phase, level].Continues;

    public override bool IsIdle(int phase, int level) => this[phase, level].List.IsEmpty;

    public override ReadOnlySpan<int> Indexes(int phase, int level) => this[phase, level].List.Span;

    public override (double Loss, double Reward) Odds(int phase, int level) =>
        (this[phase, level].Stakes.Loss, this[phase, level].Stakes.Gain(Instance.LossCost));

    public override double Threshold(long epoch, int level) => WorthsAfter(epoch).Threshold(level);

    public override double ValueAfter(long epoch, int level) => WorthsAfter(epoch).Value(level);

    public override Package[][] Lists(int phase, int level)
    {
        var list = this[phase, level].List.Span;
        var (packages, count, all, epoch) = (new Package[list.Length], 0, Instance.Packages, FirstEpoch(phase));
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

    public override Continuation From(Situation situation, Work work)
    {
        var (level, flown, worths) = (
            situation.AirframesLeft - 1,
            situation.FlownPackageIds.ToHashSet(),
            WorthsAfter(situation.Epoch)
        );
        var planned = Lists(PhaseOf(situation.Epoch), level).FirstOrDefault([]);
        var isOnPlan =
            flown.SetEquals(planned.Take(flown.Count).Select(package => package.Id))
            && situation.FlightSecondsUsed == planned.Take(flown.Count).Sum(package => (long)(package.RoundTripSeconds ?? 0));
        var rest =
            isOnPlan || !Instance.Budget.IsLimited
                ? Array.FindAll(planned, package => !flown.Contains(package.Id))
                : Repack(situation, flown, worths.Cutoff(level), work);
        return new Continuation(
            [rest],
            Stakes.Of(rest).Gain(worths.Threshold(level)) + (Instance.Discount * worths.Value(level))
        );
    }

    private Package[] Repack(Situation situation, HashSet<string> flown, double threshold, Work work)
    {
        var left = new Budget(
            Instance.Budget.DeliveryCount is { } trips ? Math.Max(0, trips - flown.Count) : null,
            Instance.Budget.FlightSeconds is { } seconds ? (int)Math.Max(-1, seconds - situation.FlightSecondsUsed) : null
        );
        var open = Enumerable
            .Range(0, Ranking.Count)
            .Where(rank => Ranking[rank].IsOfferedIn(situation.Epoch) && !flown.Contains(Ranking[rank].Id));
        return Array.ConvertAll(Knapsack.Solve(Ranking, open, threshold, left, work), rank => Ranking[rank]);
    }

    private Worths WorthsAfter(long epoch)
    {
        var (worths, phase) = (new Worths(Instance), PhaseOf(epoch));
        for (var level = 0; level < Levels; level++)
        {
            worths[level] = this[phase, level].WorthAfter;
            worths.Fly(level, this[phase, level].Stakes);
        }

        worths.Advance(EpochsAfter(epoch, phase));
        return worths;
    }
}
