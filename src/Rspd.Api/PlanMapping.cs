using System.Text;
using Rspd.Messages;
using Rspd.Planning;

namespace Rspd.Api;

/// <summary>Between the library's plans and the contract's, which come in pages.</summary>
public static class PlanMapping
{
    private const int SegmentBytes = 64;

    public static V1.Plan ToContract(this Plan plan, long startEpoch)
    {
        // Measuring every id of every segment would cost more than the solve.
        var idBytes =
            4L + plan.Instance.Packages.Select(package => Encoding.UTF8.GetByteCount(package.Id)).DefaultIfEmpty().Max();
        var (segments, isCut) = Page.Fill(plan.Segments(startEpoch), segment =>
            SegmentBytes + segment.Assignments.Sum(list => (1 + list.Count) * idBytes)
        );
        var message = new V1.Plan
        {
            Status = plan.Status switch
            {
                PlanStatus.Optimal => V1.PlanStatus.Optimal,
                PlanStatus.Bounded => V1.PlanStatus.Bounded,
                _ => V1.PlanStatus.Unbounded,
            },
            LossProbability = plan.LossProbability,
            Segments = { segments.Select(ToContract) },
        };
        return message
            .With(V1.Plan.ExpectedRewardFieldNumber, plan.ExpectedReward)
            .With(V1.Plan.UpperBoundFieldNumber, plan.UpperBound)
            .With(V1.Plan.NextEpochFieldNumber, isCut ? segments[^1].LastEpoch + 1 : null);
    }

    public static Proposal ToProposal(this V1.Plan plan) =>
        new(
            [
                .. plan.Segments.Select(segment => new ProposedSegment(
                    segment.FirstEpoch,
                    segment.HasLastEpoch ? segment.LastEpoch : null,
                    [.. segment.Assignments.Select(assignment => assignment.PackageIds)]
                )),
            ],
            plan.HasNextEpoch ? plan.NextEpoch : null
        );

    private static V1.Segment ToContract(Segment segment)
    {
        var message = new V1.Segment
        {
            FirstEpoch = segment.FirstEpoch,
            Survival = segment.Survival,
            EpochLossProbability = segment.EpochLossProbability,
            EpochReward = segment.EpochReward,
        };
        foreach (var list in segment.Assignments)
        {
            message.Assignments.Add(new V1.Assignment { PackageIds = { list.Select(package => package.Id).ToArray() } });
        }

        return message
            .With(V1.Segment.LastEpochFieldNumber, segment.LastEpoch)
            .With(V1.Segment.ThresholdFieldNumber, segment.Threshold);
    }
}
