namespace Rspd.Planning;

/// <summary>The paper's Algorithm 1, taking all the epochs that share their lists in one step.</summary>
internal static class BackwardInduction
{
    private const string Job = "Planning with spares";
    private const string Advice = "Use fewer spares, packages or epochs.";

    public static Policy Solve(Ranking ranking, Work work)
    {
        var instance = ranking.Instance;
        var (menu, policy, worths) = (Menu.For(ranking, work), new SoloPolicy(ranking), new Worths(instance));
        Admit(ranking, menu.Stretches.ChangingEpochs);
        var (choices, moves) = (new Choice[policy.Levels], new Move[policy.Levels]);
        foreach (var stretch in menu.WalkBackward())
        {
            for (var last = stretch.LastEpoch; last >= stretch.FirstEpoch; )
            {
                var isEndless = policy.IsEndless(policy.PhaseCount);
                var bestChanged = last == stretch.LastEpoch ? stretch.BestChangedRank : int.MaxValue;
                for (var level = 0; level < policy.Levels; level++)
                {
                    var choice = choices[level] = isEndless ? BestForEver(menu, worths, level) : menu.Best(worths.Cutoff(level));
                    var continues = policy.PhaseCount > 0 && menu.AreSame(choice.List, moves[level].List, bestChanged);
                    moves[level] = new Move(choice.Stakes, choice.List, worths[level], continues);
                    worths.Fly(level, choice.Stakes);
                }

                var most = last - stretch.FirstEpoch + 1;
                last -= isEndless ? most : worths.AdvanceWhileBest(choices, most, work);
                policy.Prepend(last + 1, moves);
            }
        }

        return policy;
    }

    /// <summary>
    /// Policy iteration for the stretch with no end: value a list as if flown for ever, and choose again by that value.
    /// </summary>
    private static Choice BestForEver(Menu menu, Worths worths, int level)
    {
        while (true)
        {
            var choice = menu.Best(worths.Cutoff(level));
            worths.Fly(level, choice.Stakes);
            var worth = worths.Limit(level);
            if (worth <= worths[level])
            {
                return choice;
            }

            worths[level] = worth;
        }
    }

    /// <summary>
    /// Each level's threshold passes each ratio about once, and a phase costs the cheaper of stepping and galloping.
    /// </summary>
    private static void Admit(Ranking ranking, double epochs)
    {
        var levels = (double)ranking.Instance.Fleet.Airframes;
        if (levels == 1 || epochs == 0)
        {
            return;
        }

        var phases = Math.Min(epochs, (ranking.Count + 1) * levels);
        Work.RequireEntries(phases * levels, Job, Advice);
        Work.RequireSteps(
            Math.Min(epochs * levels, phases * Math.Pow(levels, 3) * Math.Log2(2 + (epochs / phases))),
            Job,
            Advice
        );
    }
}
