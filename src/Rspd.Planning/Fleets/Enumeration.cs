using System.Numerics;
using System.Runtime.InteropServices;

namespace Rspd.Planning;

/// <summary>The exact answer for a few packages: it tries every way to share some of them among the drones.</summary>
/// <remarks>
/// Each way is an option, and gives each drone that flies a set of packages. A set is a bit mask over the offered ranks, and
/// Lemma 1 gives its order. The options are built once, and each epoch only weighs them by its prices.
/// </remarks>
internal sealed class Enumeration : IEpochSolver
{
    /// <summary>Enough for 9 packages among any number of drones, 10 among 3, and 12 among 2.</summary>
    public const double MaxOptions = 3e5;

    // This many packages are far past the most options, so more need not be counted.
    private const int MaxPackagesCounted = 30;
    private const double StepsPerOption = 100;

    private readonly Ranking _ranking;
    private readonly int[] _offeredRanks;
    private readonly Work _work;

    // By set. Null where the budget forbids it.
    private readonly Expectation?[] _expectations;

    // By number of lists.
    private readonly OptionTable[] _tables;

    public Enumeration(Ranking ranking, int[] offeredRanks, Work work)
    {
        _ranking = ranking;
        _offeredRanks = offeredRanks;
        _work = work;

        _expectations = new Expectation?[1 << offeredRanks.Length];
        for (var set = 0; set < _expectations.Length; set++)
        {
            var ranks = RanksOf(set);
            var seconds = ranks.Sum(rank => (long)ranking[rank].TripSeconds);
            if (ranking.Instance.Budget.Allows(ranks.Length, seconds))
            {
                _expectations[set] = ranking.ExpectationOf(ranks);
            }
        }

        var mostLists = Math.Min(offeredRanks.Length, ranking.Instance.Fleet.DroneCount);
        _tables = [.. Enumerable.Range(0, mostLists + 1).Select(_ => new OptionTable(Sets: [], Terms: []))];
        var allPackages = _expectations.Length - 1;
        AddOptions(sets: [], free: allPackages);
    }

    /// <summary>How many options there are at most: the partitions of every subset into at most so many lists.</summary>
    public static double CountOptions(int packages, int drones)
    {
        var byLists = new double[drones + 1];
        byLists[0] = 1;
        for (var package = 0; package < Math.Min(packages, MaxPackagesCounted); package++)
        {
            // One more package joins one of the lists, stays home, or starts a new list.
            for (var lists = drones; lists >= 1; lists--)
            {
                byLists[lists] = (byLists[lists] * (lists + 1)) + byLists[lists - 1];
            }
        }

        return byLists.Sum();
    }

    public FleetLists Best(double[] prices, FleetLists? hint, double searchSteps)
    {
        var best = Search(Array.ConvertAll(prices, Ties.Cutoff));
        var sets = _tables[best.ListCount].Sets.GetRange(best.Row * best.ListCount, best.ListCount);
        return new FleetLists(_ranking, sets.Select(RanksOf)).OrEqual(hint);
    }

    public double Bound(double[] prices) => Search(prices).Gain;

    private int[] RanksOf(int set) => [.. _offeredRanks.Where((_, bit) => (set & (1 << bit)) != 0)];

    /// <summary>Adds the option made of these sets, and every option that extends it with sets of the free packages.</summary>
    private void AddOptions(int[] sets, int free)
    {
        _work.Spend(StepsPerOption);
        var total = new EpochExpectation([.. sets.Select(set => _expectations[set].GetValueOrDefault())]);
        var table = _tables[sets.Length];
        table.Sets.AddRange(sets);
        table.Terms.Add(total.Reward);
        for (var losses = 1; losses <= sets.Length; losses++)
        {
            table.Terms.Add(total.ChanceOfAtLeast(losses));
        }

        var hasMostLists = sets.Length == _tables.Length - 1;
        if (hasMostLists)
        {
            return;
        }

        // This visits every subset of the free packages but the empty one.
        for (var set = free; set > 0; set = (set - 1) & free)
        {
            if (_expectations[set] is not null)
            {
                // The drones are alike, so each option is built only with its sets in the order of their first packages.
                var firstPackage = BitOperations.TrailingZeroCount(set);
                var laterPackages = ~0 << (firstPackage + 1);
                AddOptions([.. sets, set], free & ~set & laterPackages);
            }
        }
    }

    /// <summary>The option with the greatest gain, Σ R − Σ price(n)·P(at least n losses).</summary>
    private Option Search(double[] prices)
    {
        var best = new Option(Gain: 0, ListCount: 0, Row: 0);
        for (var lists = 1; lists < _tables.Length && lists <= prices.Length; lists++)
        {
            var terms = CollectionsMarshal.AsSpan(_tables[lists].Terms);
            _work.Spend(terms.Length);
            var rowLength = lists + 1;
            for (var rowStart = 0; rowStart < terms.Length; rowStart += rowLength)
            {
                var gain = terms[rowStart];
                for (var loss = 0; loss < lists; loss++)
                {
                    gain -= prices[loss] * terms[rowStart + 1 + loss];
                }

                // A tie goes to fewer lists, and then to the later option, which has the earlier packages.
                if (gain > best.Gain || (gain == best.Gain && lists == best.ListCount))
                {
                    best = new Option(gain, lists, rowStart / rowLength);
                }
            }
        }

        return best;
    }

    /// <summary>The options with one number of lists, row after row.</summary>
    /// <param name="Sets">Each option's sets.</param>
    /// <param name="Terms">Each option's reward, and then its chance of at least 1, 2... losses.</param>
    private readonly record struct OptionTable(List<int> Sets, List<double> Terms);

    private readonly record struct Option(double Gain, int ListCount, int Row);
}
