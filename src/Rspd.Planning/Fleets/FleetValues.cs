namespace Rspd.Planning;

/// <summary>The exact value of a fleet's lists over the epochs still to come. It moves backward in time.</summary>
/// <remarks>With k airframes and N losses in the epoch, V(h, k) = Σ R − θ·E[N] + β·E[V(h+1, k − N)].</remarks>
internal sealed class FleetValues(Instance instance)
{
    private readonly double[] _netRewards = new double[instance.Fleet.Airframes];
    private readonly LinearRecurrence _recurrence = new(instance.Fleet.Airframes, instance.Discount, instance.Fleet.DroneCount);

    /// <summary>V. Level k is for k + 1 airframes.</summary>
    public double[] ByLevel { get; } = new double[instance.Fleet.Airframes];

    /// <summary>Sets the lists that a level flies.</summary>
    public void SetLists(int level, EpochExpectation lists)
    {
        _netRewards[level] = lists.NetReward(instance.LossCost);
        _recurrence.SetLoss(level, lists.AnyLoss);
        for (var losses = 1; losses <= Math.Min(level, instance.Fleet.DroneCount); losses++)
        {
            _recurrence.SetTransfer(level - losses, level, lists.ChanceOfExactly(losses));
        }
    }

    /// <summary>A level's value if its lists, and those below it, were flown for ever. 0 if nothing ends the series.</summary>
    public double Limit(int level) => _recurrence.Limit(ByLevel, _netRewards, level);

    /// <summary>Moves back over so many epochs, which all fly the lists that are set.</summary>
    public void Advance(long epochs) => _recurrence.Advance(ByLevel, _netRewards, epochs);
}
