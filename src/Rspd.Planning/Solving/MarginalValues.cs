namespace Rspd.Planning;

/// <summary>
/// What each airframe adds to the value of the epochs still to come, for one drone at a time. It moves backward in time.
/// </summary>
/// <remarks>
/// Level k holds W(h, k) = V(h, k + 1 airframes) − V(h, k airframes), so level 0 holds the paper's V(h). If level k flies a
/// list with net reward E(k) = R − θ·Q and chance of loss Q(k), then
/// W(h, k) = E(k) − E(k−1) + β·((1 − Q(k))·W(h+1, k) + Q(k−1)·W(h+1, k−1)).
/// </remarks>
internal sealed class MarginalValues(Instance instance)
{
    private readonly double[] _values = new double[instance.Fleet.Airframes];

    // By level: E(k), and E(k) − E(k−1).
    private readonly double[] _netRewards = new double[instance.Fleet.Airframes];
    private readonly double[] _marginalRewards = new double[instance.Fleet.Airframes];

    public int Levels => _values.Length;

    public ReadOnlySpan<double> ByLevel => _values;

    public LinearRecurrence Recurrence { get; } = new(instance.Fleet.Airframes, instance.Discount);

    public double this[int level]
    {
        get => _values[level];
        set => _values[level] = value;
    }

    /// <summary>V: the value of the epochs to come, with the airframes up to this level.</summary>
    public double Total(int level) => _values.Take(level + 1).Sum();

    /// <summary>What a loss forfeits in the epoch before: the loss cost, and what the airframe would have earned later.</summary>
    public double Threshold(int level) => instance.LossCost + (instance.Discount * _values[level]);

    /// <summary>Sets the list that a level flies. Levels are set in rising order.</summary>
    public void SetList(int level, Expectation list)
    {
        _netRewards[level] = list.Gain(instance.LossCost);
        var below = level == 0 ? 0 : _netRewards[level - 1];
        _marginalRewards[level] = _netRewards[level] - below;
        Recurrence.SetLoss(level, list.Loss);
        Recurrence.SetTransfer(level, level + 1, list.Loss);
    }

    /// <summary>A level's value if its list, and those below it, were flown for ever. 0 if nothing ends the series.</summary>
    public double Limit(int level) => Recurrence.Limit(_values, _marginalRewards, level);

    /// <summary>W(h, k) − W(h+1, k): what one more epoch changes in a level.</summary>
    public double Change(int level) => Recurrence.Change(_values, _marginalRewards, level);

    /// <summary>Moves back over so many epochs, which all fly the lists that are set.</summary>
    public void Advance(long epochs) => Recurrence.Advance(_values, _marginalRewards, epochs);
}
