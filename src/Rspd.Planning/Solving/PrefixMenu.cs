using System.Numerics;

namespace Rspd.Planning;

/// <summary>
/// With no budget, the best list is every offered package whose ratio is above the threshold: a prefix of the ranking.
/// A binary tree over blocks of ranks gives any prefix's stakes, and follows a window's opening or closing, in O(log n).
/// </summary>
internal sealed class PrefixMenu : Menu
{
    private const int BlockSize = 16;

    private readonly Run[] _tree;
    private readonly int _leaves;

    public PrefixMenu(Ranking ranking)
        : base(ranking)
    {
        _leaves = (int)BitOperations.RoundUpToPowerOf2((uint)(ranking.Count / BlockSize) + 1);
        _tree = GC.AllocateUninitializedArray<Run>(2 * _leaves);
        for (var node = _tree.Length - 1; node >= 1; node--)
        {
            Refresh(node);
        }
    }

    public override Choice Best(double threshold)
    {
        var (flown, bestLeft, node) = (Run.Empty, Run.Empty.FirstRatio, 1);
        while (node < _leaves)
        {
            ref readonly var right = ref _tree[(2 * node) + 1];
            if (right.FirstRatio > threshold)
            {
                (flown, node) = (flown.Then(_tree[2 * node]), (2 * node) + 1);
            }
            else
            {
                (bestLeft, node) = (right.LastRank < 0 ? bestLeft : right.FirstRatio, 2 * node);
            }
        }

        flown = flown.Then(Block(node, threshold, ref bestLeft));
        var high = flown.LastRank < 0 ? double.PositiveInfinity : Ranking.Trips[flown.LastRank].Ratio;
        return new Choice(flown.Stakes, Ranking.Indexes.AsMemory(0, flown.LastRank + 1), bestLeft, high);
    }

    public override bool AreSame(ReadOnlyMemory<int> list, ReadOnlyMemory<int> other, int bestChangedRank) =>
        list.Length == other.Length && bestChangedRank >= list.Length;

    protected override void OnOfferChanged(int rank)
    {
        for (var node = _leaves + (rank / BlockSize); node >= 1; node /= 2)
        {
            Refresh(node);
        }
    }

    private void Refresh(int node)
    {
        var none = 0.0;
        _tree[node] =
            node < _leaves ? _tree[2 * node].Then(_tree[(2 * node) + 1]) : Block(node, double.NegativeInfinity, ref none);
    }

    /// <summary>
    /// A leaf's offered packages, up to the first that is not above the threshold, whose ratio goes to
    /// <paramref name="bestLeft"/>.
    /// </summary>
    private Run Block(int leaf, double threshold, ref double bestLeft)
    {
        var (run, start) = (Run.Empty, (leaf - _leaves) * BlockSize);
        for (var rank = start; rank < Math.Min(start + BlockSize, Ranking.Count); rank++)
        {
            if (Stretches.IsWithdrawn[rank])
            {
                continue;
            }

            var trip = Ranking.Trips[rank];
            if (trip.Ratio <= threshold)
            {
                bestLeft = trip.Ratio;
                break;
            }

            run = run.Then(new Run(trip, trip.Ratio, rank));
        }

        return run;
    }

    /// <summary>The offered packages among some consecutive ranks.</summary>
    private readonly record struct Run(Stakes Stakes, double FirstRatio, int LastRank)
    {
        public static Run Empty => new(default, double.NegativeInfinity, -1);

        public Run Then(Run next) =>
            new(Stakes.Then(next.Stakes), LastRank < 0 ? next.FirstRatio : FirstRatio, Math.Max(LastRank, next.LastRank));
    }
}
