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

    public override double Threshold(long epoch, int level) =>
        LossPrices.LowestThreshold(LossPrices.From(Instance, ValuesAfter(epoch), level), At(PhaseOf(epoch), level).Expectations);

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
