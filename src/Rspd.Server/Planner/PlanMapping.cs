using Rspd.Planning;

namespace Rspd.Server.Planner;

/// <summary>From the library's plan to one page of the contract's.</summary>
internal static class PlanMapping
{
    public static V1.Plan ToContract(this Plan plan, long startEpoch)
    {
        var (segments, isCut) = Page.Fill(plan.Segments(startEpoch).Select(ToContract));
        var message = new V1.Plan
        {
            Status = plan.Status == PlanStatus.Optimal ? V1.PlanStatus.Optimal : V1.PlanStatus.Unbounded,
            LossProbability = plan.LossProbability,
            Segments = { segments },
        };
        if (plan.Status != PlanStatus.Unbounded)
        {
            (message.ExpectedReward, message.UpperBound) = (plan.ExpectedReward, plan.ExpectedReward);
        }

        if (isCut)
        {
            message.NextEpoch = segments[^1].LastEpoch + 1;
        }

        return message;
    }

    private static V1.Segment ToContract(Segment segment)
    {
        var message = new V1.Segment
        {
            FirstEpoch = segment.FirstEpoch,
            Survival = segment.Survival,
            EpochLoss = segment.EpochLoss,
            EpochReward = segment.EpochReward,
        };
        foreach (var list in segment.Assignments)
        {
            var assignment = new V1.Assignment { PackageIds = { Capacity = list.Count } };
            for (var trip = 0; trip < list.Count; trip++)
            {
                assignment.PackageIds.Add(list[trip].Id);
            }

            message.Assignments.Add(assignment);
        }

        if (segment.LastEpoch is { } last)
        {
            message.LastEpoch = last;
        }

        if (double.IsFinite(segment.Threshold))
        {
            message.Threshold = segment.Threshold;
        }

        return message;
    }
}
