namespace Rspd.Planning;

/// <summary>
/// The policy under a cap that binds: its own lists until the first loss, and then the best policy without a cap. Each epoch is a
/// phase, and nothing flies before the cap's first.
/// </summary>
internal sealed class CappedPolicy : Policy
{
    private readonly NoLossPlan _plan;
    private readonly double _price;

    // By place: the chance of no loss in the epochs after it.
    private readonly double[] _survivalsAfter;

    public CappedPolicy(CapSolution solution)
        : base(solution.Chooser.Ranking)
    {
        _plan = solution.Plan;
        _price = solution.Price;
        _survivalsAfter = new double[Epochs.Count];
        var hazard = 0.0;
        for (var place = Epochs.Count - 1; place >= 0; place--)
        {
            _survivalsAfter[place] = Math.Exp(-hazard);
            hazard += _plan.Lists[place].Hazard;
        }

        for (var epoch = Instance.Horizon.LastEpoch; epoch >= 1; epoch--)
        {
            PrependPhase(epoch);
        }
    }

    public Policy Uncapped => Epochs.Uncapped;

    private CappedEpochs Epochs => _plan.Epochs;

    public override bool Continues(int phase, int level)
    {
        if (phase == 0)
        {
            return false;
        }

        if (IsCapped(level))
        {
            return AreSame(phase, phase - 1);
        }

        return UncappedPhase(phase) == UncappedPhase(phase - 1) || Uncapped.Continues(UncappedPhase(phase), level);
    }

    public override Package[][] Lists(int phase, int level) =>
        IsCapped(level)
            ? Array.ConvertAll(RanksIn(phase), list => Array.ConvertAll(list, rank => Ranking[rank]))
            : Uncapped.Lists(UncappedPhase(phase), level);

    public override bool IsIdle(int phase, int level) =>
        IsCapped(level) ? At(phase).Ranks.Length == 0 : Uncapped.IsIdle(UncappedPhase(phase), level);

    public override ReadOnlySpan<int> Indexes(int phase, int level) =>
        IsCapped(level)
            ? RanksIn(phase).SelectMany(list => list).Select(rank => Ranking.Indexes[rank]).ToArray()
            : Uncapped.Indexes(UncappedPhase(phase), level);

    public override double EpochLoss(int phase, int level) =>
        IsCapped(level) ? At(phase).Total.AnyLoss : Uncapped.EpochLoss(UncappedPhase(phase), level);

    public override double EpochReward(int phase, int level) =>
        IsCapped(level) ? At(phase).Total.NetReward(Instance.LossCost) : Uncapped.EpochReward(UncappedPhase(phase), level);

    /// <summary>A loss that ends the cap may forfeit less than the loss cost, but no trip is flown for the sake of that.</summary>
    public override double Threshold(long epoch, int level)
    {
        if (!IsCapped(level))
        {
            return Uncapped.Threshold(epoch, level);
        }

        var prices = LossPrices.From(Instance, ValuesAfter(epoch), Epochs.Level);
        return Math.Max(Instance.LossCost, LossPrices.LowestThreshold(prices, At(PhaseOf(epoch)).Expectations));
    }

    /// <summary>A loss now also forfeits the chance of coming through without one, which the cap prices at λ.</summary>
    public override double? CapThreshold(long epoch, int level)
    {
        if (!IsCapped(level) || epoch < Epochs.FirstEpoch)
        {
            return null;
        }

        var place = PlaceOf(epoch);
        var surcharge = Epochs.PriceIn(place, _price) * _survivalsAfter[place];
        return Math.Max(Threshold(epoch, level), _plan.Prices(place)[0] + surcharge);
    }

    public override double[] ValuesAfter(long epoch)
    {
        var place = PlaceOf(epoch + 1);
        var idleEpochs = Math.Max(0, -place);
        var value = Math.Pow(Instance.Discount, idleEpochs) * _plan.ValueFrom(Math.Max(0, place));
        var values = Uncapped.ValuesAfter(epoch);
        values.AsSpan(Epochs.Level..).Fill(value);
        return values;
    }

    public override Continuation From(Situation situation, Work work) =>
        IsCapped(situation.AirframesLeft - 1) ? base.From(situation, work) : Uncapped.From(situation, work);

    private bool IsCapped(int level) => level >= Epochs.Level;

    private int PlaceOf(long epoch) => (int)(epoch - Epochs.FirstEpoch);

    private int UncappedPhase(int phase) => Uncapped.PhaseOf(FirstEpoch(phase));

    private EpochLists At(int phase) =>
        FirstEpoch(phase) < Epochs.FirstEpoch ? EpochLists.Idle : _plan.Lists[PlaceOf(FirstEpoch(phase))];

    private int[][] RanksIn(int phase) => At(phase).RanksIn(FirstEpoch(phase), Ranking);

    private bool AreSame(int phase, int otherPhase)
    {
        var lists = RanksIn(phase);
        var others = RanksIn(otherPhase);
        return lists.Length == others.Length && lists.Zip(others).All(pair => pair.First.SequenceEqual(pair.Second));
    }
}
