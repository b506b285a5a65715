using System.Numerics;

namespace Rspd.Planning;

/// <summary>The exact answer for a few packages: every way to share some of them among the drones.</summary>
internal sealed class Enumeration : IEpochSolver
{
    /// <summary>Enough for 9 packages among any number of drones, 10 among 3, and 12 among 2.</summary>
    public const double MaxOptions = 3e5;

    private readonly Ranking _ranking;
    private readonly int[] _offered;
    private readonly Work _work;

    // By number of lists: each option's sets as bit masks; and its reward, and then its chance of at least 1, 2... losses.
    private readonly (List<int> Sets, List<double> Terms)[] _options;
    private readonly Stakes?[] _stakes;

    public Enumeration(Ranking ranking, int[] offered, Work work)
    {
        (_ranking, _offered, _work) = (ranking, offered, work);
        _options =
        [
            .. Enumerable
                .Range(0, Math.Min(offered.Length, ranking.Instance.Fleet.DroneCount) + 1)
                .Select(_ => (new List<int>(), new List<double>())),
        ];
        _stakes =
        [
            .. Enumerable
                .Range(0, 1 << offered.Length)
                .Select(Ranks)
                .Select(list =>
                    ranking.Instance.Budget.Allows(list.Length, list.Sum(rank => (long)(ranking[rank].RoundTripSeconds ?? 0)))
                        ? ranking.StakesOf(list)
                        : (Stakes?)null
                ),
        ];
        Share([], (1 << offered.Length) - 1);
    }

    /// <summary>How many options there are at most: the partitions of every subset into at most so many lists.</summary>
    public static double Count(int packages, int drones)
    {
        double[] byLists = [1, .. new double[drones]];
        for (var package = 0; package < Math.Min(packages, 30); package++)
        {
            for (var lists = drones; lists >= 1; lists--)
            {
                byLists[lists] = (byLists[lists] * (lists + 1)) + byLists[lists - 1];
            }
        }

        return byLists.Sum();
    }

    public Lineup Best(double[] prices, Lineup? hint, double effort)
    {
        // As for one drone, ties fly: the price of a loss can climb to the best ratio in doubles, and must not ground the fleet.
        var cutoffs = Array.ConvertAll(prices, price => price * (1 - (Worths.Tie / 2)));
        var (_, lists, option) = Search(cutoffs);
        var best = new Lineup(_ranking, _options[lists].Sets.GetRange(option * lists, lists).Select(Ranks));
        return hint?.IsSameAs(best) == true ? hint : best;
    }

    public double Bound(double[] prices) => Search(prices).Gain;

    private int[] Ranks(int set) => [.. _offered.Where((_, bit) => (set >> bit & 1) == 1)];

    /// <summary>Records the sets, and then each way to add one more whose first package comes after theirs.</summary>
    private void Share(int[] sets, int free)
    {
        var odds = new EpochOdds([.. sets.Select(set => _stakes[set] ?? default)]);
        _work.Spend(100);
        _options[sets.Length].Sets.AddRange(sets);
        _options[sets.Length]
            .Terms.AddRange([odds.Reward, .. Enumerable.Range(1, sets.Length).Select(lost => odds.LossChances.Skip(lost).Sum())]);
        for (var set = free; set > 0 && sets.Length + 1 < _options.Length; set = (set - 1) & free)
        {
            if (_stakes[set] is not null)
            {
                Share([.. sets, set], free & ~set & (-2 << BitOperations.TrailingZeroCount(set)));
            }
        }
    }

    private (double Gain, int Lists, int Option) Search(double[] prices)
    {
        var best = (Gain: 0.0, Lists: 0, Option: 0);
        for (var lists = 1; lists < _options.Length && lists <= prices.Length; lists++)
        {
            var terms = System.Runtime.InteropServices.CollectionsMarshal.AsSpan(_options[lists].Terms);
            _work.Spend(terms.Length);
            for (var at = 0; at < terms.Length; at += lists + 1)
            {
                var gain = terms[at];
                for (var lost = 0; lost < lists; lost++)
                {
                    gain -= prices[lost] * terms[at + 1 + lost];
                }

                // A tie goes to fewer lists, and then to the later option, which has the earlier packages.
                if (gain > best.Gain || (gain == best.Gain && lists == best.Lists))
                {
                    best = (gain, lists, at / (lists + 1));
                }
            }
        }

        return best;
    }
}
