using System.Numerics;
using System.Runtime.InteropServices;

namespace Rspd.Planning;

/// <summary>The best list within a budget, for one threshold.</summary>
/// <remarks>
/// Lemma 1 still fixes the order, so lists grow at the front, from the lowest ratio up. Putting a trip with gain g and loss q
/// before a list with gain G gives g + (1 − q)·G. In place of a table over every number of seconds, a Pareto frontier keeps
/// only the lists that no quicker list matches, which are far fewer.
/// </remarks>
internal static class Knapsack
{
    private const double StepsPerEntry = 4;
    private const string Job = "Planning within the budget";
    private const string Advice = "Use fewer packages, or round the trip times to whole minutes.";

    /// <summary>Refuses an instance whose single knapsack could pass the limits.</summary>
    public static void RequireWithinLimits(Ranking ranking)
    {
        var seconds = Enumerable.Range(0, ranking.Count).Select(rank => ranking[rank].TripSeconds).ToArray();
        var limits = BindingLimits(seconds, ranking.Instance.Budget);
        double frontiers = limits.DeliveryCount ?? 1;
        var entriesPerFrontier = 1.0;
        if (limits.FlightSeconds is { } maxSeconds)
        {
            // Every list's time is a multiple of what divides every trip's.
            var unit = seconds.Aggregate(0, (divisor, time) => (int)BigInteger.GreatestCommonDivisor(divisor, time));
            entriesPerFrontier += maxSeconds / Math.Max(1, unit);
        }

        var packages = ranking.CountDistinctIds();
        var subsets = Math.Pow(2, packages);
        var entries = Math.Min(subsets, frontiers * entriesPerFrontier);
        Work.RequireEntries(entries, Job, Advice);
        Work.RequireSteps(entries * packages, Job, Advice);
    }

    /// <summary>Chooses among the given ranks, which rise. Returns the chosen ones, in flying order.</summary>
    public static int[] Solve(Ranking ranking, IEnumerable<int> ranks, double threshold, Budget budget, Work work)
    {
        var items = ranks
            .TakeWhile(rank => ranking.Trips[rank].Ratio > threshold)
            .Where(rank => budget.Allows(ranking[rank]))
            .ToArray();
        var seconds = Array.ConvertAll(items, rank => ranking[rank].TripSeconds);
        var limits = BindingLimits(seconds, budget);
        work.Spend(items.Length);

        // With a limit on trips, frontiers[n] holds the lists of at most n, and grows from frontiers[n − 1].
        // Without, there is one frontier, which grows from itself.
        var mostTrips = limits.DeliveryCount ?? 0;
        var fewestTrips = limits.DeliveryCount is null ? 0 : 1;
        var frontiers = new List<Entry>[mostTrips + 1];
        for (var trips = 0; trips <= mostTrips; trips++)
        {
            frontiers[trips] = new List<Entry> { Entry.EmptyList };
        }

        List<Entry> merged = [];
        for (var item = items.Length - 1; item >= 0; item--)
        {
            var trip = ranking.Trips[items[item]];
            var limitedSeconds = limits.FlightSeconds is null ? 0 : seconds[item];
            var first = new FirstTrip(items[item], limitedSeconds, trip.Gain(threshold), Survival: 1 - trip.Loss);
            var entries = 0;
            for (var trips = mostTrips; trips >= fewestTrips; trips--)
            {
                Merge(frontiers[trips], first, frontiers[Math.Max(0, trips - 1)], limits.FlightSeconds ?? 0, merged);
                (frontiers[trips], merged) = (merged, frontiers[trips]);
                entries += frontiers[trips].Count;
            }

            work.Spend(StepsPerEntry * entries);
        }

        var best = frontiers[mostTrips][^1];
        List<int> list = [];
        for (var link = best.List; link is not null; link = link.Rest)
        {
            list.Add(link.Rank);
        }

        return [.. list];
    }

    /// <summary>The budget without any limit that the other one, or the packages themselves, already keep.</summary>
    private static Budget BindingLimits(int[] seconds, Budget budget)
    {
        int[] sorted = [.. seconds];
        Array.Sort(sorted);
        var longestList = sorted.TakeLast(budget.DeliveryCount ?? sorted.Length).Sum(time => (long)time);
        var maxSeconds = longestList > budget.FlightSeconds ? budget.FlightSeconds : null;

        var tripsThatFit = 0;
        var total = 0L;
        foreach (var time in sorted)
        {
            total += time;
            if (total > maxSeconds)
            {
                break;
            }

            tripsThatFit++;
        }

        var maxTrips = tripsThatFit > budget.DeliveryCount ? budget.DeliveryCount : null;
        return new Budget(maxTrips, maxSeconds);
    }

    /// <summary>
    /// Fills <paramref name="merged"/> with the frontier of the lists <paramref name="without"/> a trip, and of those that fly
    /// it <paramref name="first"/> and then one of the <paramref name="rests"/>. A frontier rises in both time and gain.
    /// </summary>
    private static void Merge(List<Entry> without, FirstTrip first, List<Entry> rests, int maxSeconds, List<Entry> merged)
    {
        merged.Clear();
        var old = CollectionsMarshal.AsSpan(without);
        var next = 0;
        var bestGain = double.NegativeInfinity;
        foreach (ref readonly var rest in CollectionsMarshal.AsSpan(rests))
        {
            if (rest.Seconds > maxSeconds - first.Seconds)
            {
                break;
            }

            var seconds = rest.Seconds + first.Seconds;
            var gain = first.Gain + (first.Survival * rest.Gain);
            while (next < old.Length && old[next].Precedes(seconds, gain))
            {
                KeepIfBetter(old[next]);
                next++;
            }

            // Tested here too, so that a link is allocated only for a list that is kept.
            if (gain > bestGain)
            {
                KeepIfBetter(new Entry(seconds, gain, new Link(first.Rank, rest.List)));
            }
        }

        foreach (ref readonly var entry in old[next..])
        {
            KeepIfBetter(entry);
        }

        void KeepIfBetter(in Entry entry)
        {
            if (entry.Gain > bestGain)
            {
                bestGain = entry.Gain;
                merged.Add(entry);
            }
        }
    }

    /// <summary>A trip to put at the front of lists.</summary>
    private readonly record struct FirstTrip(int Rank, int Seconds, double Gain, double Survival);

    /// <summary>One list of a frontier.</summary>
    private readonly record struct Entry(int Seconds, double Gain, Link? List)
    {
        public static Entry EmptyList => default;

        /// <summary>
        /// Whether this is merged before a new list. A tie goes to the new one, whose first package ranks earlier.
        /// </summary>
        public bool Precedes(int seconds, double gain) => Seconds < seconds || (Seconds == seconds && Gain > gain);
    }

    /// <summary>A linked list of ranks, so that lists share their tails.</summary>
    private sealed record Link(int Rank, Link? Rest);
}
