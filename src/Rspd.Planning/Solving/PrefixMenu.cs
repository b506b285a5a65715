using System.Numerics;

namespace Rspd.Planning;

/// <summary>
/// With no budget, the best list is every offered package whose ratio is above the threshold: a prefix of the ranking.
/// A binary tree over blocks of ranks gives any prefix's stakes, and follows a window's opening or closing, in O(log n).
/// </summary>
internal sealed class PrefixMenu : Menu
{
    private const int BlockSize = 8;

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
        var (flown, firstLeft, node) = (Run.Empty, Run.Empty.FirstRank, 1);
        while (node < _leaves)
        {
            ref readonly var right = ref _tree[(2 * node) + 1];
            if (RatioAt(right.FirstRank) > threshold)
            {
                (flown, node) = (flown.Then(_tree[2 * node]), (2 * node) + 1);
            }
            else
            {
                (firstLeft, node) = (Math.Min(firstLeft, right.FirstRank), 2 * node);
            }
        }

        flown = flown.Then(Block(node, threshold, ref firstLeft));
        var high = flown.LastRank < 0 ? double.PositiveInfinity : RatioAt(flown.LastRank);
        return new Choice(flown.Stakes, Ranking.Indexes.AsMemory(0, flown.LastRank + 1), RatioAt(firstLeft), high);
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

    private double RatioAt(int rank) => rank < Ranking.Count ? Ranking.Trips[rank].Ratio : double.NegativeInfinity;

    private void Refresh(int node)
    {
        var none = 0;
        _tree[node] = node < _leaves ? _tree[2 * node].Then(_tree[(2 * node) + 1]) : Block(node, null, ref none);
    }

    /// <summary>A leaf's offered packages, up to the first that is not above the threshold, which goes to <paramref name="firstLeft"/>.</summary>
    private Run Block(int leaf, double? threshold, ref int firstLeft)
    {
        var run = Run.Empty;
        var start = (leaf - _leaves) * BlockSize;
        for (var rank = start; rank < Math.Min(start + BlockSize, Ranking.Count); rank++)
        {
            if (IsWithdrawn[rank])
            {
                continue;
            }

            if (threshold is not null && RatioAt(rank) <= threshold)
            {
                firstLeft = rank;
                break;
            }

            run = run.Then(new Run(Ranking.Trips[rank], rank, rank));
        }

        return run;
    }

    /// <summary>The offered packages among some consecutive ranks.</summary>
    private readonly record struct Run(Stakes Stakes, int FirstRank, int LastRank)
    {
        public static Run Empty => new(default, int.MaxValue, -1);

        public Run Then(in Run next) =>
            new(Stakes.Then(next.Stakes), Math.Min(FirstRank, next.FirstRank), Math.Max(LastRank, next.LastRank));
    }
}
