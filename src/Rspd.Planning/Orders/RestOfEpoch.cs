namespace Rspd.Planning;

/// <summary>
/// What is left of an epoch once orders have joined its packages. They are flown by the paper's rule, at the plan's own
/// thresholds. The lists are the best for one drone, and for a fleet with few packages left. No trip is riskier than
/// the instance allows, but what is left of a cap is the caller's to keep. Immutable.
/// </summary>
public sealed class RestOfEpoch
{
    // The search for a flip point steps this far past each estimate, relatively, so that it never lands on a tie.
    private const double FlipMargin = 1e-7;
    private const int MaxFlipSteps = 20;

    private readonly Instance _instance;
    private readonly double[] _prices;
    private readonly IReadOnlyList<OpenOrder> _orders;
    private readonly OrderProblem _problem;
    private readonly Lazy<double[]> _thresholds;

    private RestOfEpoch(
        Instance instance,
        double[] prices,
        IReadOnlyList<DroneState> drones,
        IReadOnlyList<OpenOrder> orders,
        Work work
    )
    {
        _instance = instance;
        _prices = prices;
        _orders = orders;
        _problem = new OrderProblem(instance, prices, drones, orders);
        var lists = OrderSearch.Solve(_problem, work);
        Assignments = Array.ConvertAll(lists, list => Array.ConvertAll(list, rank => _problem.Ranking[rank]));
        _thresholds = new(Thresholds);
    }

    /// <summary>For each drone, what is left to fly, in order. A list may be empty.</summary>
    public IReadOnlyList<IReadOnlyList<Package>> Assignments { get; }

    /// <summary>Finds the lists. A fleet's recurring packages stay with their drones, or give way to orders.</summary>
    /// <param name="plan">The plan for the recurring packages, which is followed from the next epoch.</param>
    /// <param name="epoch">The current epoch.</param>
    /// <param name="airframesLeft">The drones and the spares not yet lost.</param>
    /// <param name="drones">At least one, and no more than can fly at once.</param>
    /// <param name="orders">Among equal ratios they fly after the recurring packages, in this order.</param>
    /// <param name="cancellation">Ends the search.</param>
    /// <exception cref="ArgumentOutOfRangeException">The epoch, the airframes or the number of drones are outside the instance's.</exception>
    /// <exception cref="InvalidInputException">A package is out of bounds, or two have one id.</exception>
    /// <exception cref="WorkLimitException">The budget needs more work than <see cref="Limits"/> allows.</exception>
    public static RestOfEpoch Solve(
        Plan plan,
        long epoch,
        int airframesLeft,
        IReadOnlyList<DroneState> drones,
        IReadOnlyList<OpenOrder> orders,
        CancellationToken cancellation = default
    )
    {
        var prices = plan.PricesOfLosses(epoch, airframesLeft);
        ArgumentOutOfRangeException.ThrowIfZero(drones.Count);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(drones.Count, prices.Length);
        return new RestOfEpoch(plan.Instance, prices, drones, orders, new Work(cancellation));
    }

    /// <summary>The ratio that an order must pass: the lowest threshold among its drones. Infinite in an unbounded plan.</summary>
    public double ThresholdOf(OpenOrder order) => order.Drones.Min(drone => _thresholds.Value[drone]);

    /// <summary>Why an order flies or waits.</summary>
    public Reason ReasonOf(OpenOrder order)
    {
        if (Flies(order.Package))
        {
            return Reason.WorthTheRisk;
        }

        if (IsTooRisky(order))
        {
            return Reason.TooRisky;
        }

        var passesThreshold = order.Package.Ratio > ThresholdOf(order) || order.Package.Ratio is double.PositiveInfinity;
        return !Fits(order) || (_instance.Budget.IsLimited && passesThreshold) ? Reason.OverBudget : Reason.NotWorthTheRisk;
    }

    /// <summary>
    /// The least reward at which a waiting order would fly, to within a millionth. For a large fleet it is one at which
    /// it would. Null if none would do.
    /// </summary>
    /// <remarks>
    /// The gain of any lists that hold the order is a line in its reward. Where that line meets the present gain is a reward at
    /// which the order flies, and the best lists there give a line that meets it sooner, until none does (Dinkelbach's method).
    /// </remarks>
    /// <exception cref="OperationCanceledException">The token was cancelled.</exception>
    public double? FindFlipReward(OpenOrder order, CancellationToken cancellation = default)
    {
        var arrival = 1 - order.Package.Risk.OutboundLoss;
        if (arrival == 0 || _prices[0] is double.PositiveInfinity || !Fits(order) || IsTooRisky(order))
        {
            return null;
        }

        // At this reward it is worth more than all the other trips, and than the loss that it risks.
        var rewardOfAll = _problem.Ranking.Trips.Sum(trip => trip.Reward);
        var reward = 2 * (rewardOfAll + (order.Package.Risk.TripLoss * _prices.Max()) + order.Package.Reward) / arrival;
        var presentGain = GainOf(Assignments);
        var work = new Work(cancellation);
        double? least = null;
        for (var step = 0; step < MaxFlipSteps && reward <= Limits.MaxAmount; step++)
        {
            var raised = order with { Package = order.Package with { Reward = reward } };
            var orders = _orders.Where(other => other.Package.Id != order.Package.Id).Append(raised).ToList();
            var trial = new RestOfEpoch(_instance, _prices, _problem.Drones, orders, work);
            if (!trial.Flies(raised.Package))
            {
                break;
            }

            least = reward;
            var gainUnpaid = GainOf(WithReward(trial.Assignments, raised.Package, 0));
            var slope = (GainOf(trial.Assignments) - gainUnpaid) / reward;
            reward = Math.Max(order.Package.Reward, (presentGain - gainUnpaid) / slope) * (1 + FlipMargin);
            if (reward * (1 + FlipMargin) >= least)
            {
                break;
            }
        }

        return least;
    }

    private static List<Package[]> WithReward(IReadOnlyList<IReadOnlyList<Package>> lists, Package package, double reward) =>
        [
            .. lists.Select(list =>
                list.Select(other => other.Id == package.Id ? other with { Reward = reward } : other).ToArray()
            ),
        ];

    private bool Flies(Package package) => Assignments.Any(list => list.Contains(package, ReferenceEqualityComparer.Instance));

    private bool IsTooRisky(OpenOrder order) => !_instance.RiskLimits.AllowsTrip(order.Package.Risk);

    private bool Fits(OpenOrder order) => order.Drones.Any(drone => _problem.BudgetOf(drone).Allows(order.Package));

    private Expectation[] ExpectationsOf(IReadOnlyList<IReadOnlyList<Package>> lists) =>
        [.. lists.Select((list, drone) => _problem.AfterTripInTheAir(drone, Expectation.Of(list)))];

    private double GainOf(IReadOnlyList<IReadOnlyList<Package>> lists) => _problem.Gain(ExpectationsOf(lists));

    private double[] Thresholds()
    {
        var lists = ExpectationsOf(Assignments);
        var isUnbounded = _prices[0] is double.PositiveInfinity;
        return [.. lists.Select((_, drone) => isUnbounded ? double.PositiveInfinity : _problem.Threshold(drone, lists))];
    }
}
