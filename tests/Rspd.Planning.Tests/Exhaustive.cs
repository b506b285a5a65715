namespace Rspd.Planning.Tests;

/// <summary>
/// The reference: it tries every order of every subset for every drone, in every epoch. It knows nothing of ratios or
/// thresholds, and shares no arithmetic with the library.
/// </summary>
internal sealed class Exhaustive(Instance instance)
{
    private readonly Dictionary<(long, int), double> _values = [];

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
            _values[(epoch, airframes)] = value = options.Max(lists =>
                instance.Horizon.IsInfinite && epoch == _tail
                    ? ForEver(lists, airframes)
                    : Score(lists, left => Value(epoch + 1, left), airframes)
            );
        }

        return value;
    }

    /// <summary>
    /// The value of flying these lists in one epoch, and getting <paramref name="later"/> for the airframes then left.
    /// </summary>
    public double Score(IEnumerable<IReadOnlyList<Package>> lists, Func<int, double> later, int airframes)
    {
        var (reward, losses) = Fly(lists);
        return reward
            + losses
                .Select((chance, lost) => chance * ((instance.Discount * later(airframes - lost)) - (instance.LossCost * lost)))
                .Sum();
    }

    /// <summary>Every list of the packages that the budget allows, after what has been used.</summary>
    public IEnumerable<Package[]> Lists(Package[] packages, int trips = 0, long seconds = 0) =>
        packages
            .Where(first =>
                !(trips + 1 > instance.Budget.DeliveryCount)
                && !(seconds + first.RoundTripSeconds > instance.Budget.FlightSeconds)
            )
            .SelectMany(first =>
                Lists([.. packages.Where(other => other != first)], trips + 1, seconds + (first.RoundTripSeconds ?? 0))
                    .Select(rest => (Package[])[first, .. rest])
            )
            .Prepend([]);

    private static (double Reward, double[] Losses) Fly(IEnumerable<IReadOnlyList<Package>> lists)
    {
        var (reward, losses) = (0.0, new[] { 1.0 });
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

        return (reward, losses);
    }

    private double ForEver(Package[][] lists, int airframes)
    {
        var once = Score(lists, left => left == airframes ? 0 : Value(_tail, left), airframes);
        return once == 0 ? 0 : once / (1 - (instance.Discount * Fly(lists).Losses[0]));
    }

    private IEnumerable<Package[][]> Assignments(Package[] packages, int drones) =>
        drones == 0
            ?
            [
                [],
            ]
            : Lists(packages)
                .SelectMany(list =>
                    Assignments([.. packages.Except(list)], drones - 1).Select(others => (Package[][])[list, .. others])
                );
}
