namespace Rspd.Planning;

/// <summary>
/// Sums an amount per epoch over a mission, weighted by the chance of each number of losses so far. It moves forward in time,
/// as the paper's equations (1) and (3) do for one airframe.
/// </summary>
internal sealed class ExpectedTotal(Fleet fleet, double discount)
{
    private readonly LinearRecurrence _recurrence = new(fleet.Airframes, discount, fleet.DroneCount);

    // By number of losses: the discounted chance of starting the next epoch so, and what an epoch then adds.
    private readonly double[] _chances = [1, .. new double[fleet.Airframes - 1]];
    private readonly double[] _amounts = new double[fleet.Airframes];

    public double Value { get; private set; }

    /// <summary>Sets the lists that are flown after so many losses, and the amount that they add in an epoch.</summary>
    public void SetLists(int losses, EpochExpectation lists, double amount)
    {
        _amounts[losses] = amount;
        _recurrence.SetLoss(losses, lists.AnyLoss);
        for (var more = 1; more <= fleet.DroneCount; more++)
        {
            _recurrence.SetTransfer(losses, losses + more, lists.ChanceOfExactly(more));
        }
    }

    public void Advance(long epochs)
    {
        // With the chances as its constants, the recurrence sums them: the expected epochs spent at each number of losses.
        var epochsSpent = new double[fleet.Airframes];
        _recurrence.Advance(epochsSpent, constants: _chances, epochs);
        _recurrence.Advance(_chances, constants: new double[fleet.Airframes], epochs);
        for (var losses = 0; losses < fleet.Airframes; losses++)
        {
            Add(losses, epochsSpent[losses]);
        }
    }

    public void AdvanceForEver()
    {
        var epochsSpent = new double[fleet.Airframes];
        for (var losses = 0; losses < fleet.Airframes; losses++)
        {
            var chanceOfEntering = _chances[losses] + _recurrence.Received(epochsSpent, losses);
            var epochs = chanceOfEntering > 0 ? chanceOfEntering / _recurrence.Decay(losses) : 0;
            Add(losses, epochs);

            // A number of losses that is never left takes endless epochs, and passes nothing on.
            epochsSpent[losses] = double.IsFinite(epochs) ? epochs : 0;
        }
    }

    private void Add(int losses, double epochs)
    {
        // The epochs may be infinitely many, and 0 times that is not a number.
        if (_amounts[losses] != 0)
        {
            Value += epochs * _amounts[losses];
        }
    }
}
