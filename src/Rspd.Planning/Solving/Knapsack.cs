using System.Runtime.InteropServices;

namespace Rspd.Planning;

/// <summary>
/// The best list within a budget, for one threshold. Lists grow at the front, from the lowest ratio up. For each
/// number of trips only the lists that no quicker list matches are kept, which are far fewer than a table's cells.
/// </summary>
internal static class Knapsack
{
    private const double StepsPerEntry = 4;
    private const string Job = "Planning within the budget";
    private const string Advice = "Use fewer packages, or round the trip times to whole minutes.";

    /// <summary>Refuses an instance whose single knapsack could pass the limits.</summary>
    public static void Admit(Ranking ranking)
    {
        var budget = ranking.Instance.Budget;
        var packages = Enumerable.Range(0, ranking.Count).Select(rank => ranking[rank]).ToArray();
        var seconds = packages.Select(package => budget.FlightSeconds is null ? 0 : package.RoundTripSeconds ?? 0).ToArray();
        var (maxTrips, maxSeconds) = BindingLimits(seconds, budget);
        var unit = Math.Max(
            1,
            seconds.Aggregate(0, (divisor, time) => (int)System.Numerics.BigInteger.GreatestCommonDivisor(divisor, time))
        );
        var atOnce = Math.Min(packages.Length, packages.DistinctBy(package => package.Id).Count());
        var lists = Math.Min(Math.Pow(2, atOnce), (double)(maxTrips ?? 1) * ((maxSeconds / unit ?? 0) + 1.0));
        Work.RequireEntries(lists, Job, Advice);
        Work.RequireSteps(lists * atOnce, Job, Advice);
    }

    /// <summary>Chooses among the given ranks, which rise. Returns the chosen ones, which is their flying order.</summary>
    public static int[] Solve(Ranking ranking, IEnumerable<int> ranks, double threshold, Budget budget, Work work)
    {
        var items = ranks
            .TakeWhile(rank => ranking.Trips[rank].Ratio > threshold)
            .Where(rank => budget.Allows(ranking[rank]))
            .ToArray();
        var seconds = Array.ConvertAll(items, rank => ranking[rank].RoundTripSeconds ?? 0);
        var (maxTrips, maxSeconds) = BindingLimits(seconds, budget);
        work.Spend(items.Length);

        // With a limit on trips, frontiers[n] holds the lists of at most n. Without, one frontier feeds itself.
        var frontiers = Enumerable.Range(0, (maxTrips ?? 0) + 1).Select(_ => new List<Entry> { default }).ToArray();
        List<Entry> merged = [];
        for (var item = items.Length - 1; item >= 0; item--)
        {
            var trip = ranking.Trips[items[item]];
            var addition = new Addition(items[item], maxSeconds is null ? 0 : seconds[item], trip.Gain(threshold), 1 - trip.Loss);
            var steps = 0;
            for (var trips = frontiers.Length - 1; trips >= (maxTrips is null ? 0 : 1); trips--)
            {
                Merge(frontiers[trips], frontiers[Math.Max(0, trips - 1)], addition, maxSeconds ?? 0, merged);
                (frontiers[trips], merged) = (merged, frontiers[trips]);
                steps += frontiers[trips].Count;
            }

            work.Spend(StepsPerEntry * steps);
        }

        List<int> list = [];
        for (var link = frontiers[^1][^1].List; link is not null; link = link.Rest)
        {
            list.Add(link.Rank);
        }

        return [.. list];
    }

    /// <summary>The budget without any limit that the other one, or the packages themselves, already keep.</summary>
    private static (int? MaxTrips, int? MaxSeconds) BindingLimits(int[] seconds, Budget budget)
    {
        var sorted = seconds.Order().ToArray();
        var longest = sorted.TakeLast(budget.DeliveryCount ?? sorted.Length).Sum(time => (long)time);
        var maxSeconds = longest > budget.FlightSeconds ? budget.FlightSeconds : null;
        var total = 0L;
        var mostTrips = sorted.TakeWhile(time => !((total += time) > maxSeconds)).Count();
        return (mostTrips > budget.DeliveryCount ? budget.DeliveryCount : null, maxSeconds);
    }

    /// <summary>Merges the lists without the package with those that start with it. Both rise in time and in gain.</summary>
    private static void Merge(List<Entry> without, List<Entry> rests, Addition first, int maxSeconds, List<Entry> merged)
    {
        merged.Clear();
        var old = CollectionsMarshal.AsSpan(without);
        var (next, best) = (0, double.NegativeInfinity);
        foreach (ref readonly var rest in CollectionsMarshal.AsSpan(rests))
        {
            if (rest.Seconds > maxSeconds - first.Seconds)
            {
                break;
            }

            var (seconds, gain) = (rest.Seconds + first.Seconds, first.Gain + (first.Survival * rest.Gain));

            // A tie goes to the new package, which comes earlier in the ranking.
            for (
                ;
                next < old.Length && (old[next].Seconds < seconds || (old[next].Seconds == seconds && old[next].Gain > gain));
                next++
            )
            {
                Keep(old[next]);
            }

            if (gain > best)
            {
                Keep(new Entry(seconds, gain, new Link(first.Rank, rest.List)));
            }
        }

        for (; next < old.Length; next++)
        {
            Keep(old[next]);
        }

        void Keep(in Entry entry)
        {
            if (entry.Gain > best)
            {
                best = entry.Gain;
                merged.Add(entry);
            }
        }
    }

    private readonly record struct Addition(int Rank, int Seconds, double Gain, double Survival);

    private readonly record struct Entry(int Seconds, double Gain, Link? List);

    private sealed record Link(int Rank, Link? Rest);
}
