namespace Rspd.Planning;

/// <summary>What is flown after any number of losses: a proposal as far as it goes, and otherwise the plan itself.</summary>
/// <remarks>With a risk factor, the same trips are flown, and each has so many times the hazard that it was planned with.</remarks>
internal sealed class FlownPlan(Plan plan, Proposal? proposal, Work work, double riskFactor = 1)
{
    private const double StepsPerTrip = 5;

    private readonly List<FlownSegment> _proposed = proposal is null
        ? []
        : new ProposalRules(plan.Instance, work).Resolve(proposal);

    public Instance Instance => plan.Instance;

    /// <summary>Segments that cover the whole horizon, in order. A proposal holds only until the first loss.</summary>
    public IEnumerable<FlownSegment> SegmentsAfter(int losses) =>
        riskFactor == 1 ? AsPlannedAfter(losses) : AsPlannedAfter(losses).Select(WithTrueRisks);

    private FlownSegment WithTrueRisks(FlownSegment segment) =>
        segment with
        {
            Lists = Array.ConvertAll(segment.Lists, list => Array.ConvertAll(list, package => package.WithRiskTimes(riskFactor))),
        };

    private IEnumerable<FlownSegment> AsPlannedAfter(int losses)
    {
        var level = plan.Policy.TopLevel - losses;
        if (losses > 0 || _proposed.Count == 0)
        {
            return PlannedFrom(1, level);
        }

        var lastProposed = _proposed[^1].LastEpoch;
        if (lastProposed == Instance.Horizon.LastEpoch)
        {
            return _proposed;
        }

        return _proposed.Concat(PlannedFrom(lastProposed + 1, level));
    }

    private IEnumerable<FlownSegment> PlannedFrom(long epoch, int level)
    {
        var policy = plan.Policy;
        foreach (var phases in policy.RangesOfSameLists(policy.PhaseOf(epoch), level))
        {
            var lists = policy.Lists(phases.Earliest, level);
            work.Spend(1 + (StepsPerTrip * lists.Sum(list => list.Length)));
            var firstEpoch = Math.Max(epoch, policy.FirstEpoch(phases.Earliest));
            yield return new FlownSegment(firstEpoch, policy.LastEpoch(phases.Latest), lists);
        }
    }
}
