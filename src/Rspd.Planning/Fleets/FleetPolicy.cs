namespace Rspd.Planning;

/// <summary>One epoch's lists, as rising ranks: none empty, and ordered by their first trip.</summary>
internal sealed class Lineup
{
    public Lineup(Ranking ranking, IEnumerable<int[]> lists)
    {
        Lists = [.. lists.Where(list => list.Length > 0).OrderBy(list => list[0])];
        Stakes = Array.ConvertAll(Lists, list => ranking.StakesOf(list));
        Odds = new EpochOdds(Stakes);
    }

    public int[][] Lists { get; }

    public Stakes[] Stakes { get; }

    public EpochOdds Odds { get; }

    public bool IsSameAs(Lineup other) =>
        ReferenceEquals(this, other)
        || (
            Lists.Length == other.Lists.Length
            && Lists.Zip(other.Lists).All(pair => pair.First.AsSpan().SequenceEqual(pair.Second))
        );
}

/// <summary>The policy of several drones at once.</summary>
internal sealed class FleetPolicy(Ranking ranking) : Policy(ranking)
{
    private readonly List<(Lineup[] Lineups, double[] ValuesAfter)> _phases = [];
    private double _trips;

    public void Prepend(long firstEpoch, Lineup[] lineups, double[] valuesAfter)
    {
        // Ranks are a tenth the size of the entries that the limit counts.
        _trips += lineups
            .Where((lineup, level) => PhaseCount == 0 || lineup != _phases[^1].Lineups[level])
            .Sum(lineup => lineup.Lists.Sum(list => list.Length + 10));
        Work.RequireEntries(_trips / 10, "The fleet's plan", "Use fewer packages, airframes or windows.");
        PrependPhase(firstEpoch);
        _phases.Add(([.. lineups], valuesAfter));
    }

    public override bool Continues(int phase, int level) => phase > 0 && At(phase, level) == At(phase - 1, level);

    public override Package[][] Lists(int phase, int level) =>
        Array.ConvertAll(At(phase, level).Lists, list => Array.ConvertAll(list, rank => Ranking[rank]));

    public override bool IsIdle(int phase, int level) => At(phase, level).Lists.Length == 0;

    public override ReadOnlySpan<int> Indexes(int phase, int level) =>
        At(phase, level).Lists.SelectMany(list => list).Select(rank => Ranking.Indexes[rank]).ToArray();

    public override (double Loss, double Reward) Odds(int phase, int level) =>
        (At(phase, level).Odds.AnyLoss, At(phase, level).Odds.NetReward(Instance.LossCost));

    /// <summary>Each drone has its own, as it depends on the others' risk. A package need pass only the lowest.</summary>
    public override double Threshold(long epoch, int level)
    {
        var (prices, stakes) = (FleetValues.Prices(Instance, ValuesAfter(epoch), level), At(PhaseOf(epoch), level).Stakes);
        return Enumerable
            .Range(0, Math.Min(prices.Length, stakes.Length + 1))
            .Min(drone => new EpochOdds([.. stakes.Where((_, other) => other != drone)]).PriceOfAnother(prices));
    }

    public override double ValueAfter(long epoch, int level) => ValuesAfter(epoch)[level];

    public override Continuation From(Situation situation, Work work)
    {
        var (level, flown, values) = (
            situation.AirframesLeft - 1,
            situation.FlownPackageIds.ToHashSet(),
            ValuesAfter(situation.Epoch)
        );
        var rest = Array.ConvertAll(Lists(PhaseOf(situation.Epoch), level), list =>
            Array.FindAll(list, package => !flown.Contains(package.Id))
        );
        return new Continuation(
            rest,
            new EpochOdds([.. rest.Select(Stakes.Of)]).Gain(FleetValues.Prices(Instance, values, level))
                + (Instance.Discount * values[level])
        );
    }

    private Lineup At(int phase, int level) => _phases[phase].Lineups[level];

    private double[] ValuesAfter(long epoch)
    {
        var (values, phase) = (new FleetValues(Instance), PhaseOf(epoch));
        _phases[phase].ValuesAfter.CopyTo(values.Values, 0);
        for (var level = 0; level < Levels; level++)
        {
            values.Fly(level, At(phase, level).Odds);
        }

        values.Advance(EpochsAfter(epoch, phase));
        return values.Values;
    }
}
