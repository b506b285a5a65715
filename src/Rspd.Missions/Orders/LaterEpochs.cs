using Rspd.Api;
using Rspd.Missions.Stored;

namespace Rspd.Missions.Orders;

/// <summary>Finds the later epochs in which waiting orders pass the threshold. Whether they win the budget is decided then.</summary>
internal sealed class LaterEpochs(RemainingPlan remaining)
{
    // Beyond these, thresholds are taken to fall steadily, as they do where no window opens or closes.
    private const int EpochsTriedInTurn = 30;

    // With no clock, epochs in which a drone only refuses an order would follow each other without pause.
    private const int MaxAttemptsWithoutSchedule = 10;

    private readonly Dictionary<long, double> _thresholds = [];

    private MissionRecord Mission => remaining.Mission;

    public long? FirstForAny(IEnumerable<OrderRecord> orders, long after) => orders.Min(order => FirstFor(order, after));

    private long? FirstFor(OrderRecord order, long after)
    {
        var last = Math.Min(order.LastEpoch, Mission.LastEpoch);
        if (Mission.Schedule is null && order.AttemptCount >= MaxAttemptsWithoutSchedule)
        {
            return null;
        }

        var failing = after;
        while (failing < last && failing - after < EpochsTriedInTurn)
        {
            if (Passes(order, failing + 1))
            {
                return failing + 1;
            }

            failing++;
        }

        return failing < last && Passes(order, last) ? Bisect(order, failing, passing: last) : null;
    }

    private long Bisect(OrderRecord order, long failing, long passing)
    {
        while (passing - failing > 1)
        {
            var middle = failing + ((passing - failing) / 2);
            if (Passes(order, middle))
            {
                passing = middle;
            }
            else
            {
                failing = middle;
            }
        }

        return passing;
    }

    private bool Passes(OrderRecord order, long epoch)
    {
        if (remaining.OrderPackages.Find(order, epoch) is not { } package)
        {
            return false;
        }

        var trip = package.ToModel();
        var wholeBudget = new BudgetLeft(Mission.Terms.Budget, new Whereabouts(), epoch);
        var isWorthTheRisk = trip.Ratio > Mission.Terms.LossCost && trip.Ratio >= ThresholdIn(epoch);
        return wholeBudget.TrySpend(package.RoundTripSeconds) && isWorthTheRisk && IsWithinLimits(trip);
    }

    private bool IsWithinLimits(Planning.Package trip) =>
        remaining.Revision.Plan.Instance.RiskLimits.AllowsTrip(trip.Risk)
        && remaining.Cap?.WithoutOrders.Admit([trip]) is not { Count: 0 };

    private double ThresholdIn(long epoch)
    {
        if (!_thresholds.TryGetValue(epoch, out var threshold))
        {
            threshold = remaining.PlanIn(epoch).Threshold(epoch, remaining.Airframes(epoch));
            _thresholds.Add(epoch, threshold);
        }

        return threshold;
    }
}
