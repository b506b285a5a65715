namespace Rspd.Planning;

/// <summary>
/// The policy of one drone at a time. Its lists are parts of one ranking, and are written out only when asked for.
/// </summary>
internal sealed class SingleDronePolicy(Ranking ranking) : Policy(ranking)
{
    // By phase, and within it by level.
    private readonly List<PhaseList> _lists = [];

    /// <summary>Adds the phase before those already there, with one list for each level.</summary>
    public void Prepend(long firstEpoch, ReadOnlySpan<PhaseList> lists)
    {
        PrependPhase(firstEpoch);
        _lists.AddRange(lists);
    }

    public override bool Continues(int phase, int level) => At(phase, level).Continues;

    public override bool IsIdle(int phase, int level) => At(phase, level).Indexes.IsEmpty;

    public override ReadOnlySpan<int> Indexes(int phase, int level) => At(phase, level).Indexes.Span;

    public override double EpochLoss(int phase, int level) => At(phase, level).Expectation.Loss;

    public override double EpochReward(int phase, int level) => At(phase, level).Expectation.Gain(Instance.LossCost);

    public override double Threshold(long epoch, int level) => MarginalValuesAfter(epoch).Threshold(level);

    public override double[] ValuesAfter(long epoch) => [.. Enumerable.Range(0, Levels).Select(MarginalValuesAfter(epoch).Total)];

    public override Package[][] Lists(int phase, int level)
    {
        var list = PackagesFlown(phase, level);
        return list.Length == 0 ? [] : [list];
    }

    /// <summary>The rest of an epoch is the same problem, at the same threshold, over the packages not yet flown.</summary>
    public override Continuation From(Situation situation, Work work)
    {
        var level = situation.AirframesLeft - 1;
        var flown = situation.FlownPackageIds.ToHashSet();
        var values = MarginalValuesAfter(situation.Epoch);
        var threshold = values.Threshold(level);
        var planned = PackagesFlown(PhaseOf(situation.Epoch), level);

        Package[] rest;
        if (!Instance.Budget.IsLimited || IsStartOf(planned, flown, situation.FlightSecondsUsed))
        {
            rest = Array.FindAll(planned, package => !flown.Contains(package.Id));
        }
        else
        {
            rest = BestWithinBudgetLeft(situation, flown, Ties.Cutoff(threshold), work);
        }

        var value = Expectation.Of(rest).Gain(threshold) + (Instance.Discount * values.Total(level));
        return new Continuation([rest], value);
    }

    /// <summary>Whether what has been flown is the start of the planned list, and took the planned time.</summary>
    private static bool IsStartOf(Package[] planned, HashSet<string> flown, long secondsUsed)
    {
        var start = planned.Take(flown.Count);
        return flown.SetEquals(start.Select(package => package.Id)) && secondsUsed == Budget.SecondsOf(start);
    }

    private PhaseList At(int phase, int level) => _lists[(phase * Levels) + level];

    private Package[] PackagesFlown(int phase, int level)
    {
        var indexes = Indexes(phase, level);
        var packages = Instance.Packages;
        var epoch = FirstEpoch(phase);
        var list = new Package[indexes.Length];

        // Storing through a span avoids the type check of each store into an array.
        var slots = list.AsSpan();
        var count = 0;
        foreach (var index in indexes)
        {
            if (packages[index].IsOfferedIn(epoch))
            {
                slots[count] = packages[index];
                count++;
            }
        }

        return count == list.Length ? list : list[..count];
    }

    private Package[] BestWithinBudgetLeft(Situation situation, HashSet<string> flown, double threshold, Work work)
    {
        var budgetLeft = Instance.Budget.LeftAfter(flown.Count, situation.FlightSecondsUsed);
        var unflown = Enumerable
            .Range(0, Ranking.Count)
            .Where(rank => Ranking[rank].IsOfferedIn(situation.Epoch) && !flown.Contains(Ranking[rank].Id));
        var ranks = Knapsack.Solve(Ranking, unflown, threshold, budgetLeft, work);
        return Array.ConvertAll(ranks, rank => Ranking[rank]);
    }

    /// <summary>Only the values after each phase are kept, so those within one are worked back from its end.</summary>
    private MarginalValues MarginalValuesAfter(long epoch)
    {
        var phase = PhaseOf(epoch);
        var values = new MarginalValues(Instance);
        for (var level = 0; level < Levels; level++)
        {
            var list = At(phase, level);
            values[level] = list.ValueAfter;
            values.SetList(level, list.Expectation);
        }

        values.Advance(EpochsAfter(epoch, phase));
        return values;
    }
}
