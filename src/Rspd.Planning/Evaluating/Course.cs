namespace Rspd.Planning;

/// <summary>Consecutive epochs in which one number of airframes flies the same lists, none of them empty.</summary>
internal sealed record Stint(long FirstEpoch, long LastEpoch, Package[][] Lists);

/// <summary>What is flown when a proposal, or else the plan itself, is followed, after any number of losses.</summary>
internal sealed class Course(Plan plan, Proposal? proposal, Work work)
{
    private readonly List<Stint> _proposed = proposal is null ? [] : new ProposalRules(plan.Instance, work).Resolve(proposal);

    public Instance Instance => plan.Instance;

    /// <summary>The stints that cover the whole horizon, in order.</summary>
    public IEnumerable<Stint> Stints(int losses)
    {
        var own = losses == 0 ? _proposed : [];
        var covered = own.Count == 0 ? 0 : own[^1].LastEpoch;
        return covered == Instance.Horizon.LastEpoch
            ? own
            : own.Concat(Planned(covered + 1, Instance.Fleet.Airframes - losses - 1));
    }

    /// <summary>The number of epochs from one in the stint to its end, which may be infinite.</summary>
    public double EpochsLeft(Stint stint, long epoch) =>
        Instance.Horizon.IsInfinite && stint.LastEpoch == long.MaxValue ? double.PositiveInfinity : stint.LastEpoch - epoch + 1;

    private IEnumerable<Stint> Planned(long epoch, int level)
    {
        foreach (var (first, last) in plan.Policy.Runs(plan.Policy.PhaseOf(epoch), level))
        {
            var lists = plan.Policy.Lists(first, level);
            work.Spend(1 + (5.0 * lists.Sum(list => list.Length)));
            yield return new Stint(Math.Max(epoch, plan.Policy.FirstEpoch(first)), plan.Policy.LastEpoch(last), lists);
        }
    }
}
