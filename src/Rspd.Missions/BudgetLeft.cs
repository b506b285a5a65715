using Rspd.Missions.Stored;
using Rspd.V1;

namespace Rspd.Missions;

/// <summary>
/// What is left of one drone's budget in an epoch. A list that changed in mid-epoch may not fit it. The drone skips trips by
/// the same rule.
/// </summary>
internal sealed class BudgetLeft
{
    private long _trips;
    private long _seconds;

    public BudgetLeft(Budget? budget, Whereabouts place, long epoch)
    {
        _trips = budget is { HasDeliveryCount: true } ? budget.DeliveryCount : long.MaxValue;
        _seconds = budget is { HasFlightSeconds: true } ? budget.FlightSeconds : long.MaxValue;
        if (place.Epoch == epoch)
        {
            _trips -= place.FlownCount;
            _seconds -= place.FlightSeconds;
        }
    }

    /// <summary>Takes a trip out of the budget, if it fits.</summary>
    public bool TrySpend(int roundTripSeconds)
    {
        if (_trips <= 0 || roundTripSeconds > _seconds)
        {
            return false;
        }

        _trips--;
        _seconds -= roundTripSeconds;
        return true;
    }
}
