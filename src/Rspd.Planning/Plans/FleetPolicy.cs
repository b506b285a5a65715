namespace Rspd.Planning;

/// <summary>The policy of several drones at once.</summary>
internal sealed class FleetPolicy(Ranking ranking) : Policy(ranking)
{
    // A rank is a tenth the size of the entries that the limit counts, and an empty list is the size of one.
    private const int RanksPerEntry = 10;

    private readonly List<Phase> _phases = [];
    private double _sizeInRanks;

    /// <summary>Adds the phase before those already there. Both arrays are by level.</summary>
    public void Prepend(long firstEpoch, FleetLists[] lists, double[] valuesAfter)
    {
        for (var level = 0; level < Levels; level++)
        {
            var isAlreadyStored = PhaseCount > 0 && ReferenceEquals(lists[level], At(PhaseCount - 1, level));
            if (!isAlreadyStored)
            {
                _sizeInRanks += lists[level].Ranks.Sum(list => list.Length + RanksPerEntry);
            }
        }

        Work.RequireEntries(_sizeInRanks / RanksPerEntry, "The fleet's plan", "Use fewer packages, airframes or windows.");
        PrependPhase(firstEpoch);
        _phases.Add(new Phase([.. lists], valuesAfter));
    }

    public override bool Continues(int phase, int level) => phase > 0 && ReferenceEquals(At(phase, level), At(phase - 1, level));

    public override Package[][] Lists(int phase, int level) =>
        Array.ConvertAll(At(phase, level).Ranks, list => Array.ConvertAll(list, rank => Ranking[rank]));

    public override bool IsIdle(int phase, int level) => At(phase, level).Ranks.Length == 0;

    public override ReadOnlySpan<int> Indexes(int phase, int level) =>
        At(phase, level).Ranks.SelectMany(list => list).Select(rank => Ranking.Indexes[rank]).ToArray();

    public override double EpochLoss(int phase, int level) => At(phase, level).Total.AnyLoss;

    public override double EpochReward(int phase, int level) => At(phase, level).Total.NetReward(Instance.LossCost);

    /// <summary>Each drone has its own, as it depends on the others' risk. A package need pass only the lowest.</summary>
    public override double Threshold(long epoch, int level)
    {
        var prices = LossPrices.From(Instance, ValuesAfter(epoch), level);
        var lists = At(PhaseOf(epoch), level).Expectations;

        // The drones that stay home all have the same threshold, so one stands for them.
        var drones = Math.Min(prices.Length, lists.Length + 1);
        var lowest = double.PositiveInfinity;
        for (var drone = 0; drone < drones; drone++)
        {
            var others = new EpochExpectation([.. lists.Where((_, other) => other != drone)]);
            lowest = Math.Min(lowest, others.PriceOfAnotherLoss(prices));
        }

        return lowest;
    }

    public override Continuation From(Situation situation, Work work)
    {
        var level = situation.AirframesLeft - 1;
        var flown = situation.FlownPackageIds.ToHashSet();
        var planned = Lists(PhaseOf(situation.Epoch), level);
        var rest = Array.ConvertAll(planned, list => Array.FindAll(list, package => !flown.Contains(package.Id)));

        var values = ValuesAfter(situation.Epoch);
        var gain = EpochExpectation.Of(rest).Gain(LossPrices.From(Instance, values, level));
        return new Continuation(rest, gain + (Instance.Discount * values[level]));
    }

    /// <summary>Only the values after each phase are kept, so those within one are worked back from its end.</summary>
    public override double[] ValuesAfter(long epoch)
    {
        var phase = PhaseOf(epoch);
        var values = new FleetValues(Instance);
        for (var level = 0; level < Levels; level++)
        {
            values.ByLevel[level] = _phases[phase].ValuesAfter[level];
            values.SetLists(level, At(phase, level).Total);
        }

        values.Advance(EpochsAfter(epoch, phase));
        return values.ByLevel;
    }

    private FleetLists At(int phase, int level) => _phases[phase].Lists[level];

    private readonly record struct Phase(FleetLists[] Lists, double[] ValuesAfter);
}
