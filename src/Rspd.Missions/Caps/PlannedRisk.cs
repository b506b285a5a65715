using Rspd.Planning;

namespace Rspd.Missions.Caps;

/// <summary>
/// The recurring trips that are planned within what is left of a cap, and which of them give way to orders: first those that earn
/// least for their risk. A trip earns its ratio less the loss cost, discounted, for each unit of its chance of a loss.
/// </summary>
internal sealed class PlannedRisk
{
    // Later trips than these never give way.
    private const int MaxTripsWeighed = 300_000;

    private readonly Plan _plan;
    private readonly long _epoch;
    private readonly int _airframes;
    private readonly IReadOnlyList<Package> _toCome;
    private readonly double _left;

    // What no recurring trip takes. Below 0 if they take more than is left.
    private readonly double _slack;

    /// <param name="plan">The plan for the epoch, and for those after it.</param>
    /// <param name="epoch">The current epoch.</param>
    /// <param name="airframes">Those that the plan is for.</param>
    /// <param name="toCome">The epoch's recurring trips that have yet to depart.</param>
    /// <param name="left">The hazard that is left of the cap.</param>
    public PlannedRisk(Plan plan, long epoch, int airframes, IReadOnlyList<Package> toCome, double left)
    {
        _plan = plan;
        _epoch = epoch;
        _airframes = airframes;
        _toCome = toCome;
        _left = left;
        var later = Hazard.Of(plan.OutlookFrom(epoch, airframes, []).LossProbability);
        _slack = left - later - toCome.Sum(package => package.Risk.TripHazard);
    }

    /// <summary>The least worth first. Among equals the later epochs give way, as no drone is about to fly those.</summary>
    private List<Trips> ByWorth =>
        field ??= [
            .. LaterTrips().Concat(_toCome.Select(TripNow)).Where(trips => trips.Hazard > 0).OrderBy(trips => trips.Worth),
        ];

    /// <summary>
    /// Those of the orders that the cap covers, and that earn more than the trips that would give way. Better ones go first.
    /// </summary>
    public HashSet<string> Admit(IEnumerable<Package> orders)
    {
        HashSet<string> admittedIds = [];
        var taken = 0.0;
        foreach (var order in orders.OrderByDescending(order => order.Ratio))
        {
            if (order.Reward > LeastRewardOf(order, taken))
            {
                admittedIds.Add(order.Id);
                taken += order.Risk.TripHazard;
            }
        }

        return admittedIds;
    }

    /// <summary>Whether what is left covers the order, if every other trip gives way.</summary>
    public bool Covers(Package order) => order.Risk.TripHazard <= _left;

    /// <summary>The reward above which an order is admitted after others that take so much. Null if they leave it no room.</summary>
    public double? LeastRewardOf(Package order, double taken)
    {
        var hazard = order.Risk.TripHazard;
        if (hazard == 0 || taken + hazard <= _slack)
        {
            return 0;
        }

        var forgone = EarningsOfLeast(taken + hazard - _slack) - EarningsOfLeast(taken - _slack);
        var ratio = _plan.Instance.LossCost + (forgone / hazard);
        return taken + hazard <= _left ? ratio * order.Risk.TripLoss / (1 - order.Risk.OutboundLoss) : null;
    }

    /// <summary>The ids of the epoch's trips that give way if orders take so much of the cap.</summary>
    public HashSet<string> GivingWay(double orderHazard)
    {
        HashSet<string> ids = [];
        var needed = orderHazard - _slack;
        for (var index = 0; needed > 0 && index < ByWorth.Count; index++)
        {
            needed -= ByWorth[index].Hazard;
            if (ByWorth[index].IdIfNow is { } id)
            {
                ids.Add(id);
            }
        }

        return ids;
    }

    /// <summary>What the trips that give way first earn, up to so much of their hazard.</summary>
    private double EarningsOfLeast(double hazard)
    {
        var earnings = 0.0;
        for (var index = 0; hazard > 0 && index < ByWorth.Count; index++)
        {
            earnings += Math.Min(hazard, ByWorth[index].Hazard) * ByWorth[index].Worth;
            hazard -= ByWorth[index].Hazard;
        }

        return earnings;
    }

    private double WorthOf(Package package, long epoch) =>
        (package.Ratio - _plan.Instance.LossCost) * Math.Pow(_plan.Instance.Discount, epoch - _epoch);

    private Trips TripNow(Package package) => new(WorthOf(package, _epoch), package.Risk.TripHazard, package.Id);

    private IEnumerable<Trips> LaterTrips()
    {
        if (_epoch == _plan.Instance.Horizon.EpochCount)
        {
            return [];
        }

        var trips =
            from segment in _plan.SegmentsFrom(_epoch + 1, _airframes)
            let epochCount = 1 + (segment.LastEpoch ?? segment.FirstEpoch) - segment.FirstEpoch
            let middle = segment.FirstEpoch + (epochCount / 2)
            from list in segment.Assignments
            from package in list
            select new Trips(WorthOf(package, middle), epochCount * package.Risk.TripHazard, IdIfNow: null);
        return trips.Take(MaxTripsWeighed);
    }

    /// <summary>One package's trips in the current epoch, or in a later segment.</summary>
    private readonly record struct Trips(double Worth, double Hazard, string? IdIfNow);
}
