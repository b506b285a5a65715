namespace Rspd.Planning;

/// <summary>
/// Under a budget the best list is a knapsack's answer. Each list's gain is a line in the threshold and the best gain is
/// their upper envelope, so once a list has won twice, a few more knapsacks find the whole range in which it wins.
/// </summary>
internal sealed class BudgetMenu : Menu
{
    private readonly Work _work;

    // What is known of the envelope in this stretch, by rising threshold.
    private readonly List<Choice> _known = [];

    public BudgetMenu(Ranking ranking, Work work)
        : base(ranking)
    {
        Knapsack.Admit(ranking);
        _work = work;
    }

    public override Choice Best(double threshold)
    {
        var at = _known.FindIndex(known => known.High >= threshold);
        at = at < 0 ? _known.Count : at;
        if (at < _known.Count && _known[at].Low <= threshold)
        {
            return _known[at];
        }

        var choice = Solve(threshold);
        _known.Insert(at, choice);
        if (_known.Count(known => AreSame(known.List, choice.List, 0)) > 1)
        {
            choice = choice with { Low = Edge(choice, upward: false), High = Edge(choice, upward: true) };
            _known.RemoveAll(known => known.High <= choice.High && known.Low >= choice.Low);
            Remember(choice);
        }

        return choice;
    }

    public override bool AreSame(ReadOnlyMemory<int> list, ReadOnlyMemory<int> other, int bestChangedRank) =>
        list.Span.SequenceEqual(other.Span);

    protected override void OnOfferChanged(int rank) => _known.Clear();

    private Choice Solve(double threshold)
    {
        var before = _work.Steps;
        var list = Knapsack.Solve(Ranking, Stretches.Offered, threshold, Ranking.Instance.Budget, _work);

        // A knapsack's cost is known only by running one, and every stretch needs at least one.
        Work.RequireSteps(
            (_work.Steps - before) * Stretches.Left,
            "Planning within the budget across the windows",
            "Use fewer packages or windows."
        );
        return new Choice(Ranking.StakesOf(list), Array.ConvertAll(list, rank => Ranking.Indexes[rank]), threshold, threshold);
    }

    private void Remember(Choice choice) => _known.Insert(_known.FindLastIndex(known => known.Low <= choice.Low) + 1, choice);

    /// <summary>
    /// The farthest threshold at which a list still wins: where it meets a rival, unless a third list wins there.
    /// </summary>
    private double Edge(Choice choice, bool upward)
    {
        var own = choice.Stakes;
        bool IsRival(Choice other) => upward ? other.Stakes.Loss < own.Loss : other.Stakes.Loss > own.Loss;

        var nearest = upward ? _known.FindIndex(IsRival) : _known.FindLastIndex(IsRival);
        var rival = nearest >= 0 ? _known[nearest] : Solve(upward ? double.MaxValue : 0);
        if (!IsRival(rival))
        {
            return upward ? double.PositiveInfinity : double.NegativeInfinity;
        }

        while (true)
        {
            var meeting = (own.Reward - rival.Stakes.Reward) / (own.Loss - rival.Stakes.Loss);
            if (upward ? meeting <= choice.High : meeting >= choice.Low)
            {
                return choice.Low;
            }

            var (from, to) = upward ? (choice.High, rival.Low) : (rival.High, choice.Low);
            if (!(from < meeting && meeting < to))
            {
                return upward ? to : from;
            }

            var winner = Solve(meeting);
            if (!IsRival(winner) || winner.Stakes.Gain(meeting) <= Math.Max(own.Gain(meeting), rival.Stakes.Gain(meeting)))
            {
                return meeting;
            }

            Remember(rival = winner);
        }
    }
}
