namespace Rspd.Planning.Tests;

/// <summary>
/// The reference: it tries every order of every subset for every drone, in every epoch. It knows nothing of ratios or
/// thresholds, and shares no arithmetic with the library.
/// </summary>
internal sealed class Exhaustive(Instance instance)
{
    private readonly Dictionary<(long Epoch, int Airframes), double> _values = [];

    // From here on every epoch is like the one before.
    private readonly long _tail = instance
        .Packages.Select(package => package.LastEpoch == long.MaxValue ? package.FirstEpoch : package.LastEpoch + 1)
        .DefaultIfEmpty(1)
        .Max();

    public double Value(long epoch = 1) => Value(epoch, instance.Fleet.Airframes);

    public double Value(long epoch, int airframes)
    {
        if (airframes == 0 || epoch > instance.Horizon.EpochCount)
        {
            return 0;
        }

        epoch = instance.Horizon.IsInfinite ? Math.Min(epoch, _tail) : epoch;
        if (!_values.TryGetValue((epoch, airframes), out var value))
        {
            var options = Options(epoch, airframes);
            var isStationary = instance.Horizon.IsInfinite && epoch == _tail;
            value = options.Max(lists =>
                isStationary ? ForEver(lists, airframes) : Score(lists, left => Value(epoch + 1, left), airframes)
            );
            _values[(epoch, airframes)] = value;
        }

        return value;
    }

    /// <summary>The best value within a cap. It keeps every way on that no other beats in both value and safety.</summary>
    public double ValueWithin(double cap)
    {
        List<Prospect> prospects = [new(Value: 0, Survival: 1)];
        for (var epoch = instance.Horizon.EpochCount!.Value; epoch >= 1; epoch--)
        {
            var all = Options(epoch, instance.Fleet.Airframes)
                .SelectMany(lists => prospects.Select(later => Before(later, epoch, lists)))
                .Where(prospect => 1 - prospect.Survival <= cap)
                .OrderByDescending(prospect => prospect.Survival)
                .ToList();
            prospects = [];
            foreach (var prospect in all.Where(prospect => prospects.Count == 0 || prospect.Value > prospects[^1].Value))
            {
                prospects.Add(prospect);
            }
        }

        return prospects[^1].Value;
    }

    /// <summary>What a plan's lists come to, if the best play with no cap follows any loss.</summary>
    public Prospect Score(Plan plan)
    {
        var prospect = new Prospect(Value: 0, Survival: 1);
        for (var epoch = instance.Horizon.EpochCount!.Value; epoch >= 1; epoch--)
        {
            prospect = Before(prospect, epoch, plan.Assignments(epoch, instance.Fleet.Airframes));
        }

        return prospect;
    }

    /// <summary>
    /// The value of flying these lists in one epoch, and getting <paramref name="later"/> for the airframes then left.
    /// </summary>
    public double Score(IEnumerable<IReadOnlyList<Package>> lists, Func<int, double> later, int airframes)
    {
        var flight = Fly(lists);
        return flight.Reward
            + flight
                .LossChances.Select(
                    (chance, lost) => chance * ((instance.Discount * later(airframes - lost)) - (instance.LossCost * lost))
                )
                .Sum();
    }

    /// <summary>Every list of the packages that the budget allows, after what has been used.</summary>
    public IEnumerable<Package[]> Lists(Package[] packages, int trips = 0, long seconds = 0) =>
        packages
            .Where(first => IsWithinBudget(trips + 1, seconds + (first.RoundTripSeconds ?? 0)))
            .SelectMany(first =>
                Lists([.. packages.Where(other => other != first)], trips + 1, seconds + (first.RoundTripSeconds ?? 0))
                    .Select(rest => (Package[])[first, .. rest])
            )
            .Prepend([]);

    private static Flight Fly(IEnumerable<IReadOnlyList<Package>> lists)
    {
        var reward = 0.0;
        double[] losses = [1];
        foreach (var list in lists)
        {
            var alive = 1.0;
            foreach (var package in list)
            {
                alive *= 1 - package.Risk.OutboundLoss;
                reward += alive * package.Reward;
                alive *= 1 - package.Risk.InboundLoss;
            }

            losses = [.. losses.Append(0).Zip(losses.Prepend(0), (same, oneFewer) => (same * alive) + (oneFewer * (1 - alive)))];
        }

        return new Flight(reward, losses);
    }

    private Prospect Before(Prospect later, long epoch, IReadOnlyList<IReadOnlyList<Package>> lists)
    {
        var all = instance.Fleet.Airframes;
        var value = Score(lists, left => left == all ? later.Value : Value(epoch + 1, left), all);
        return new Prospect(value, later.Survival * Fly(lists).LossChances[0]);
    }

    private IEnumerable<Package[][]> Options(long epoch, int airframes)
    {
        bool IsSafeEnough(Package package) =>
            1 - ((1 - package.Risk.OutboundLoss) * (1 - package.Risk.InboundLoss)) <= (instance.RiskLimits.MaxTripLoss ?? 1);

        return Assignments(
            [.. instance.Packages.Where(package => package.IsOfferedIn(epoch) && IsSafeEnough(package))],
            Math.Min(airframes, instance.Fleet.DroneCount)
        );
    }

    private bool IsWithinBudget(int trips, long seconds) =>
        trips <= (instance.Budget.DeliveryCount ?? int.MaxValue) && seconds <= (instance.Budget.FlightSeconds ?? long.MaxValue);

    private double ForEver(Package[][] lists, int airframes)
    {
        var once = Score(lists, left => left == airframes ? 0 : Value(_tail, left), airframes);
        return once == 0 ? 0 : once / (1 - (instance.Discount * Fly(lists).LossChances[0]));
    }

    private IEnumerable<Package[][]> Assignments(Package[] packages, int drones)
    {
        if (drones == 0)
        {
            yield return [];
            yield break;
        }

        foreach (var list in Lists(packages))
        {
            foreach (var others in Assignments([.. packages.Except(list)], drones - 1))
            {
                yield return [list, .. others];
            }
        }
    }

    /// <summary>One epoch's expected reward, and its chance of exactly 0, 1, 2... losses.</summary>
    private sealed record Flight(double Reward, double[] LossChances);

    /// <summary>A value, and the chance of no loss.</summary>
    public sealed record Prospect(double Value, double Survival);
}
