namespace Rspd.Planning;

/// <summary>
/// The paper's Markov decision process (Section III-B), solved without ratios or thresholds, to check the planner by.
/// In the alive state, an action is a set of packages. It leads to a state that records what was delivered and whether
/// the drone came home, and pays that state's reward. From there the process returns to the alive state, or goes to the
/// dead one. Here the alive state also carries the epoch and the airframes left, for windows, horizons and spares.
/// </summary>
public sealed class MarkovDecisionProcess
{
    // What one step of value iteration costs for each airframe, beside one step for each action.
    private const int OverheadSteps = 20;

    private readonly Instance _instance;

    // By set of packages, as the paper's bit vector. Null where the budget or the limit on a trip's risk forbids the set.
    private readonly Action?[] _actions;

    private MarkovDecisionProcess(Instance instance, Work work)
    {
        _instance = instance;
        _actions = Array.ConvertAll(BestOrders(instance), ActionIfAllowed);

        var stationaryEpoch = FirstStationaryEpoch(instance);
        var finiteEpochs = instance.Horizon.EpochCount ?? (stationaryEpoch - 1);
        Work.RequireSteps(
            (double)finiteEpochs * instance.Fleet.Airframes * (_actions.Length + OverheadSteps),
            "Value iteration",
            "Use fewer epochs, or an infinite horizon."
        );

        // By airframes left, where 0 is the dead state.
        var values = new double[instance.Fleet.Airframes + 1];
        Action? best = null;
        if (instance.Horizon.IsInfinite)
        {
            best = IteratePolicies(values, ActionsWithin(OfferedIn(stationaryEpoch)));
        }

        int? lastOffered = null;
        Action[] allowed = [];
        for (var epoch = finiteEpochs; epoch >= 1 && double.IsFinite(values[^1]); epoch--)
        {
            var offered = OfferedIn(epoch);
            if (offered != lastOffered)
            {
                allowed = ActionsWithin(offered);
                lastOffered = offered;
            }

            work.Spend(allowed.Length);
            best = IterateValues(values, allowed);
        }

        ExpectedReward = values[^1];
        FirstAssignment = best is not null && double.IsFinite(ExpectedReward) ? best.Order : [];
    }

    /// <summary>The most packages that it takes.</summary>
    public static int MaxPackages => 12;

    /// <summary>
    /// The states of one epoch: alive, dead, and for each set of deliveries one with and one without the drone.
    /// </summary>
    public int StateCount => 2 + (2 * _actions.Length);

    /// <summary>The sets of packages that the budget and the limit on a trip's risk allow.</summary>
    public int ActionCount => _actions.Count(action => action is not null);

    /// <summary>The value of the first alive state under the best policy. Infinite if it has no bound.</summary>
    public double ExpectedReward { get; }

    /// <summary>A best action in that state, in flying order. Empty if the value has no bound.</summary>
    public IReadOnlyList<Package> FirstAssignment { get; }

    /// <summary>
    /// Builds the process, and solves it by policy iteration where it has no end and by value iteration elsewhere.
    /// </summary>
    /// <exception cref="InvalidInputException">There are too many packages, several drones fly at once, or there is a cap.</exception>
    /// <exception cref="WorkLimitException">It needs more work than <see cref="Limits"/> allows.</exception>
    /// <exception cref="OperationCanceledException">The token was cancelled.</exception>
    public static MarkovDecisionProcess Solve(Instance instance, CancellationToken cancellation = default)
    {
        if (instance.Packages.Length > MaxPackages)
        {
            throw new InvalidInputException(
                "packages",
                $"holds {instance.Packages.Length}; the decision process has an action for every subset, and takes at most {MaxPackages}"
            );
        }

        if (instance.Fleet.DroneCount > 1)
        {
            throw new InvalidInputException(
                "fleet.drone_count",
                $"is {instance.Fleet.DroneCount}; the decision process is for one drone at a time"
            );
        }

        if (instance.RiskLimits.MaxLossProbability is not null)
        {
            throw new InvalidInputException(
                "max_loss_probability",
                "is given, and the decision process has no state for the risk already run; verify the instance without it"
            );
        }

        return new MarkovDecisionProcess(instance, new Work(cancellation));
    }

    /// <summary>
    /// By set: its best flying order. The paper orders an action by Lemma 1. To assume nothing, this tries each package first,
    /// before the best order of the rest.
    /// </summary>
    private static Package[][] BestOrders(Instance instance)
    {
        var sets = 1 << instance.Packages.Length;
        var orders = new Package[sets][];
        var rewards = new double[sets];
        orders[0] = [];
        for (var set = 1; set < sets; set++)
        {
            rewards[set] = double.NegativeInfinity;
            for (var bit = 0; bit < instance.Packages.Length; bit++)
            {
                if ((set & (1 << bit)) == 0)
                {
                    continue;
                }

                var first = instance.Packages[bit];
                var rest = set & ~(1 << bit);
                var reward = (1 - first.Risk.OutboundLoss) * (first.Reward + ((1 - first.Risk.InboundLoss) * rewards[rest]));
                if (reward > rewards[set])
                {
                    rewards[set] = reward;
                    orders[set] = [first, .. orders[rest]];
                }
            }
        }

        return orders;
    }

    /// <summary>From this epoch on, no window opens or closes.</summary>
    private static long FirstStationaryEpoch(Instance instance) =>
        instance
            .Packages.Select(package => package.LastEpoch == long.MaxValue ? package.FirstEpoch : package.LastEpoch + 1)
            .Append(1)
            .Max();

    private Action? ActionIfAllowed(Package[] order)
    {
        var isWithinBudget = _instance.Budget.Allows(order.Length, Budget.SecondsOf(order));
        var isSafeEnough = Array.TrueForAll(order, package => _instance.RiskLimits.AllowsTrip(package.Risk));
        return isWithinBudget && isSafeEnough ? new Action(order, _instance.LossCost) : null;
    }

    /// <summary>The set of the packages on offer.</summary>
    private int OfferedIn(long epoch)
    {
        var set = 0;
        for (var bit = 0; bit < _instance.Packages.Length; bit++)
        {
            if (_instance.Packages[bit].IsOfferedIn(epoch))
            {
                set |= 1 << bit;
            }
        }

        return set;
    }

    /// <summary>The actions that fly only offered packages. The first is to stay home.</summary>
    private Action[] ActionsWithin(int offered) => [.. _actions.Where((_, set) => (set & ~offered) == 0).OfType<Action>()];

    /// <summary>One step of value iteration. Returns the best action with all the airframes.</summary>
    private Action IterateValues(double[] values, Action[] allowed)
    {
        var bestWithAll = BestAction(allowed, values, values.Length - 1);

        // From the most airframes down, so that each reads the later value of one fewer.
        for (var airframes = values.Length - 1; airframes >= 1; airframes--)
        {
            var best = BestAction(allowed, values, airframes);
            values[airframes] = (_instance.Discount * values[airframes]) + Advantage(best, values, airframes);
        }

        return bestWithAll;
    }

    /// <summary>
    /// Finds the best stationary policy, which Lemma 5 shows to be the best of all. Returns its action with all the airframes.
    /// </summary>
    private Action IteratePolicies(double[] values, Action[] allowed)
    {
        var stayHome = allowed[0];

        // A risk-free action that pays, undiscounted, can be too small an improvement to see beside the value.
        if (_instance.Discount == 1 && allowed.Any(action => action is { Loss: 0, Reward: > 0 }))
        {
            values.AsSpan(1).Fill(double.PositiveInfinity);
            return stayHome;
        }

        var best = stayHome;
        for (var airframes = 1; airframes < values.Length; airframes++)
        {
            best = ImproveFromStayingHome(values, allowed, airframes);
        }

        return best;
    }

    /// <summary>Values and improves the action for one number of airframes, until it gets no better.</summary>
    private Action ImproveFromStayingHome(double[] values, Action[] allowed, int airframes)
    {
        var best = allowed[0];
        while (double.IsFinite(values[airframes]))
        {
            var action = BestAction(allowed, values, airframes);
            var value = ValueForEver(action, valueAfterLoss: values[airframes - 1]);

            // Undiscounted, staying home for ever comes to 0 / 0, which is not better either.
            var isBetter = value > values[airframes];
            if (!isBetter)
            {
                break;
            }

            best = action;
            values[airframes] = value;
        }

        return best;
    }

    /// <summary>The value of repeating an action until the drone is lost: Lemma 6, with a discount and spares.</summary>
    private double ValueForEver(Action action, double valueAfterLoss)
    {
        var discount = _instance.Discount;
        var fromSpares = action.Loss == 0 ? 0 : discount * action.Loss * valueAfterLoss;
        return (action.Reward + fromSpares) / (1 - discount + (discount * action.Loss));
    }

    private Action BestAction(Action[] allowed, double[] values, int airframes)
    {
        var best = allowed[0];
        var bestAdvantage = 0.0;
        foreach (var action in allowed)
        {
            var advantage = Advantage(action, values, airframes);
            if (advantage > bestAdvantage)
            {
                best = action;
                bestAdvantage = advantage;
            }
        }

        return best;
    }

    /// <summary>What an action adds to staying home: its reward, less the later value that its failure states give up.</summary>
    private double Advantage(Action action, double[] values, int airframes) =>
        action.Reward - (_instance.Discount * action.Loss * (values[airframes] - values[airframes - 1]));

    /// <summary>
    /// An action, with its transition law summed: each <see cref="Outcome"/> is a next state, its probability and its reward.
    /// </summary>
    private sealed class Action
    {
        public Action(Package[] order, double lossCost)
        {
            Order = order;
            var transitions = Outcome.Of(order, lossCost).ToList();
            Reward = transitions.Sum(next => next.Probability * next.Reward);
            Loss = transitions.Where(next => next.IsLost).Sum(next => next.Probability);
        }

        public Package[] Order { get; }

        public double Reward { get; }

        public double Loss { get; }
    }
}
