using System.Text;
using Rspd.Messages;
using Rspd.Planning;

namespace Rspd.Api;

/// <summary>Between the library's plans and the contract's, which come in pages.</summary>
internal static class PlanMapping
{
    // Bounds on what protobuf needs for a segment's numbers, and for the tag and the length of an id or a list.
    private const int SegmentBytes = 64;
    private const long FramingBytes = 4;

    public static V1.Plan ToContract(this Plan plan, long startEpoch)
    {
        // Measuring every id of every segment would cost more than the solve.
        var longestId = plan.Instance.Packages.Select(package => Encoding.UTF8.GetByteCount(package.Id)).DefaultIfEmpty().Max();
        var idBytes = FramingBytes + longestId;
        var page = Page.Fill(plan.Segments(startEpoch), segment =>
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
            Segments = { page.Items.Select(ToContract) },
        };
        return message
            .With(V1.Plan.ExpectedRewardFieldNumber, plan.ExpectedReward)
            .With(V1.Plan.UpperBoundFieldNumber, plan.UpperBound)
            .With(V1.Plan.NextEpochFieldNumber, page.HasMore ? page.Items[^1].LastEpoch + 1 : null);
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
