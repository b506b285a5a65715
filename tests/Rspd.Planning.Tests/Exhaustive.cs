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
            var options = Assignments(
                [.. instance.Packages.Where(package => package.IsOfferedIn(epoch))],
                Math.Min(airframes, instance.Fleet.DroneCount)
            );
            var isStationary = instance.Horizon.IsInfinite && epoch == _tail;
            value = options.Max(lists =>
                isStationary ? ForEver(lists, airframes) : Score(lists, left => Value(epoch + 1, left), airframes)
            );
            _values[(epoch, airframes)] = value;
        }

        return value;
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
}
