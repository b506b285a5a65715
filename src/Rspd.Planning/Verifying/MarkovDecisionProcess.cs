namespace Rspd.Planning;

/// <summary>
/// The paper's Markov decision process (Section III-B), solved without ratios or thresholds, to check the planner by.
/// In the alive state, an action is a set of packages. It leads to a state that records what was delivered and whether
/// the drone came home, and pays that state's reward. From there the process returns to the alive state, or goes to the
/// dead one. Here the alive state also carries the epoch and the airframes left, for windows, horizons and spares.
/// </summary>
public sealed class MarkovDecisionProcess
{
    private readonly Instance _instance;

    // By bit vector. Null where the budget forbids the set.
    private readonly Action?[] _actions;

    private MarkovDecisionProcess(Instance instance, Work work)
    {
        _instance = instance;
        _actions =
        [
            .. BestOrders(instance)
                .Select(order =>
                    instance.Budget.Allows(order.Length, order.Sum(package => (long)(package.RoundTripSeconds ?? 0)))
                        ? new Action(order, instance.LossCost)
                        : null
                ),
        ];

        // From this epoch on, a mission with no end is the same in every epoch.
        var stationary = instance
            .Packages.Select(package => package.LastEpoch == long.MaxValue ? package.FirstEpoch : package.LastEpoch + 1)
            .Append(1)
            .Max();
        var lastEpoch = instance.Horizon.EpochCount ?? stationary - 1;
        Work.RequireSteps(
            (double)lastEpoch * instance.Fleet.Airframes * (_actions.Length + 20),
            "Value iteration",
            "Use fewer epochs, or an infinite horizon."
        );

        var values = new double[instance.Fleet.Airframes + 1];
        var best = instance.Horizon.IsInfinite ? IteratePolicies(values, Allowed(OfferedIn(stationary))) : null;
        var (offered, allowed) = (-1, Array.Empty<Action>());
        for (var epoch = lastEpoch; epoch >= 1 && double.IsFinite(values[^1]); epoch--)
        {
            allowed = offered == OfferedIn(epoch) ? allowed : Allowed(offered = OfferedIn(epoch));
            work.Spend(allowed.Length);
            best = IterateValues(values, allowed);
        }

        ExpectedReward = values[^1];
        FirstAssignment = double.IsFinite(ExpectedReward) ? best?.Order ?? [] : [];
    }

    /// <summary>The most packages that it takes.</summary>
    public static int MaxPackages => 12;

    /// <summary>
    /// The states of one epoch: alive, dead, and for each set of deliveries one with and one without the drone.
    /// </summary>
    public int StateCount => 2 + (2 * _actions.Length);

    /// <summary>The sets of packages that the budget allows.</summary>
    public int ActionCount => _actions.Count(action => action is not null);

    /// <summary>The value of the first alive state under the best policy. Infinite if it has no bound.</summary>
    public double ExpectedReward { get; }

    /// <summary>A best action in that state, in flying order. Empty if the value has no bound.</summary>
    public IReadOnlyList<Package> FirstAssignment { get; }

    /// <summary>
    /// Builds the process, and solves it by policy iteration where it has no end and by value iteration elsewhere.
    /// </summary>
    /// <exception cref="InvalidInputException">There are too many packages, or several drones fly at once.</exception>
    /// <exception cref="WorkLimitException">It needs more work than <see cref="Limits"/> allows.</exception>
    /// <exception cref="OperationCanceledException">The token was cancelled.</exception>
    public static MarkovDecisionProcess Solve(Instance instance, CancellationToken cancellation = default) =>
        instance switch
        {
            _ when instance.Packages.Length > MaxPackages => throw new InvalidInputException(
                "packages",
                $"holds {instance.Packages.Length}; the decision process has an action for every subset, and takes at most {MaxPackages}"
            ),
            { Fleet.DroneCount: > 1 } => throw new InvalidInputException(
                "fleet.drone_count",
                $"is {instance.Fleet.DroneCount}; the decision process is for one drone at a time"
            ),
            _ => new MarkovDecisionProcess(instance, new Work(cancellation)),
        };

    /// <summary>
    /// The paper orders an action by Lemma 1. To assume nothing, this tries each package first, before the best order of the
    /// rest.
    /// </summary>
    private static Package[][] BestOrders(Instance instance)
    {
        var (orders, rewards) = (new Package[1 << instance.Packages.Length][], new double[1 << instance.Packages.Length]);
        orders[0] = [];
        for (var set = 1; set < orders.Length; set++)
        {
            rewards[set] = -1;
            foreach (var (bit, first) in instance.Packages.Index().Where(item => (set >> item.Index & 1) == 1))
            {
                var rest = set ^ (1 << bit);
                var reward = (1 - first.Risk.OutboundLoss) * (first.Reward + ((1 - first.Risk.InboundLoss) * rewards[rest]));
                if (reward > rewards[set])
                {
                    (rewards[set], orders[set]) = (reward, [first, .. orders[rest]]);
                }
            }
        }

        return orders;
    }

    private int OfferedIn(long epoch)
    {
        var set = 0;
        for (var bit = 0; bit < _instance.Packages.Length; bit++)
        {
            set |= _instance.Packages[bit].IsOfferedIn(epoch) ? 1 << bit : 0;
        }

        return set;
    }

    private Action[] Allowed(int offered) => [.. _actions.Where((_, set) => (set & ~offered) == 0).OfType<Action>()];

    /// <summary>
    /// One step of value iteration. Values are by airframes left, and 0 is the dead state. Returns the best action with all of
    /// them.
    /// </summary>
    private Action IterateValues(double[] values, Action[] allowed)
    {
        var best = Best(allowed, values, values.Length - 1);
        for (var airframes = values.Length - 1; airframes >= 1; airframes--)
        {
            values[airframes] =
                (_instance.Discount * values[airframes]) + Advantage(Best(allowed, values, airframes), values, airframes);
        }

        return best;
    }

    /// <summary>Starts from staying home, and values and improves the stationary policy until it gets no better.</summary>
    private Action IteratePolicies(double[] values, Action[] allowed)
    {
        var (policy, discount) = (allowed[0], _instance.Discount);
        for (var airframes = 1; airframes < values.Length; airframes++)
        {
            double ValueOf(Action action) =>
                (action.Reward + (action.Loss == 0 ? 0 : discount * action.Loss * values[airframes - 1]))
                / (1 - discount + (discount * action.Loss));

            // A risk-free action that pays, undiscounted, can be too small an improvement to see beside the value.
            values[airframes] =
                discount == 1 && allowed.Any(action => action is { Loss: 0, Reward: > 0 }) ? double.PositiveInfinity : 0;
            for (
                policy = allowed[0];
                double.IsFinite(values[airframes])
                    && Best(allowed, values, airframes) is var better
                    && ValueOf(better) > values[airframes];

            )
            {
                (policy, values[airframes]) = (better, ValueOf(better));
            }
        }

        return policy;
    }

    private Action Best(Action[] allowed, double[] values, int airframes)
    {
        var (best, most) = (allowed[0], 0.0);
        foreach (var action in allowed)
        {
            if (Advantage(action, values, airframes) is var advantage && advantage > most)
            {
                (best, most) = (action, advantage);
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
            var transitions = Outcome.Of(Order = order, lossCost).ToList();
            Reward = transitions.Sum(next => next.Probability * next.Reward);
            Loss = transitions.Where(next => next.IsLost).Sum(next => next.Probability);
        }

        public Package[] Order { get; }

        public double Reward { get; }

        public double Loss { get; }
    }
}
