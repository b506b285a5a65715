namespace Rspd.Planning;

/// <summary>
/// Under a budget the best list is a knapsack's answer. Each list's gain R − Q·threshold is a line, and the best gain is the
/// upper envelope of those lines. So once a list has been best twice, a few more knapsacks find the whole range of
/// thresholds in which it is best, and that range needs no more.
/// </summary>
internal sealed class KnapsackSelector : ListSelector
{
    private readonly Work _work;

    // What is known of the envelope in this period, by rising threshold.
    private readonly List<BestList> _envelope = [];

    public KnapsackSelector(Ranking ranking, Work work)
        : base(ranking)
    {
        Knapsack.RequireWithinLimits(ranking);
        _work = work;
    }

    public override BestList BestAbove(double threshold)
    {
        var place = _envelope.FindIndex(known => known.High >= threshold);
        if (place < 0)
        {
            place = _envelope.Count;
        }
        else if (_envelope[place].Low <= threshold)
        {
            return _envelope[place];
        }

        var list = SolveKnapsack(threshold);
        var wasBestBefore = _envelope.Exists(known => known.Indexes.Span.SequenceEqual(list.Indexes.Span));
        _envelope.Insert(place, list);
        return wasBestBefore ? WithWholeRange(list, threshold) : list;
    }

    public override bool AreSame(ReadOnlyMemory<int> list, ReadOnlyMemory<int> other, int bestChangedRank) =>
        list.Span.SequenceEqual(other.Span);

    protected override void OnOfferChanged(int rank) => _envelope.Clear();

    private BestList SolveKnapsack(double threshold)
    {
        var stepsBefore = _work.Steps;
        var ranks = Knapsack.Solve(Ranking, Periods.OfferedRanks, threshold, Ranking.Instance.Budget, _work);

        // A knapsack's cost is known only by running one, and every period needs at least one.
        var steps = _work.Steps - stepsBefore;
        Work.RequireSteps(
            steps * Periods.Remaining,
            "Planning within the budget across the windows",
            "Use fewer packages or windows."
        );

        var indexes = Array.ConvertAll(ranks, rank => Ranking.Indexes[rank]);
        return new BestList(Ranking.ExpectationOf(ranks), indexes, Low: threshold, High: threshold);
    }

    private BestList WithWholeRange(BestList list, double threshold)
    {
        var low = FindEdge(list.Expectation, threshold, upward: false);
        var high = FindEdge(list.Expectation, threshold, upward: true);
        var widened = list with { Low = low, High = high };
        _envelope.RemoveAll(known => known.Low >= low && known.High <= high);
        AddToEnvelope(widened);
        return widened;
    }

    private void AddToEnvelope(BestList list)
    {
        var before = _envelope.FindLastIndex(known => known.Low <= list.Low);
        _envelope.Insert(before + 1, list);
    }

    /// <summary>
    /// The farthest threshold in one direction at which a list, best at <paramref name="threshold"/>, is still best. That is
    /// where its line crosses its neighbour's on the envelope. A third list that is better at the crossing is a nearer
    /// neighbour, and the search goes on with it.
    /// </summary>
    private double FindEdge(Expectation list, double threshold, bool upward)
    {
        // Only a safer list can overtake as the threshold rises, and only a riskier one as it falls.
        bool CanOvertake(BestList other) => upward ? other.Expectation.Loss < list.Loss : other.Expectation.Loss > list.Loss;

        var nearest = upward ? _envelope.FindIndex(CanOvertake) : _envelope.FindLastIndex(CanOvertake);
        var extremeThreshold = upward ? double.MaxValue : 0;
        var neighbour = nearest >= 0 ? _envelope[nearest] : SolveKnapsack(extremeThreshold);
        if (!CanOvertake(neighbour))
        {
            return upward ? double.PositiveInfinity : double.NegativeInfinity;
        }

        while (true)
        {
            var crossing = (list.Reward - neighbour.Expectation.Reward) / (list.Loss - neighbour.Expectation.Loss);

            // Rounding can put the crossing outside the gap between the thresholds at which the two are known to be best.
            var isBeforeGap = upward ? crossing <= threshold : crossing >= threshold;
            if (isBeforeGap)
            {
                return threshold;
            }

            var gapEnd = upward ? neighbour.Low : neighbour.High;
            var isInGap = upward ? crossing < gapEnd : crossing > gapEnd;
            if (!isInGap)
            {
                return gapEnd;
            }

            var third = SolveKnapsack(crossing);
            var gainAtCrossing = Math.Max(list.Gain(crossing), neighbour.Expectation.Gain(crossing));
            if (!CanOvertake(third) || third.Expectation.Gain(crossing) <= gainAtCrossing)
            {
                return crossing;
            }

            neighbour = third;
            AddToEnvelope(third);
        }
    }
}
