using Rspd.Messages;

namespace Rspd.Missions.Standings;

/// <summary>Finds a plan that leaves nothing to fly while there is still time, and says why it does.</summary>
internal static class Idleness
{
    /// <summary>Empty if any recurring trip is left, or the mission has simply flown its last epoch, or lives on orders.</summary>
    public static string ReasonOf(Standing standing)
    {
        var hasTripsToCome = standing.NextFlyingEpoch is not null || !standing.ToCome.All(standing.IsOrder);
        var livesOnOrders = standing.Mission.Schedule is not null && !standing.Revision.HasRecurringRewards;
        if (!standing.Mission.CanFly || hasTripsToCome || livesOnOrders)
        {
            return "";
        }

        var plan = standing.Revision.Plan;
        var hasFlownThisEpoch = plan.NextFlyingEpoch(standing.Epoch, standing.AirframesNow) == standing.Epoch;
        if (hasFlownThisEpoch && standing.Epoch == standing.Mission.LastEpoch)
        {
            return "";
        }

        var firstEpoch = hasFlownThisEpoch ? standing.Epoch + 1 : standing.Epoch;
        return $"Nothing is worth flying from epoch {firstEpoch} on: {Cause(plan.Instance, firstEpoch, standing.Mission.LastEpoch)}.";
    }

    private static string Cause(Planning.Instance instance, long firstEpoch, long lastEpoch)
    {
        var offered = instance.Packages.Where(package => package.LastEpoch >= firstEpoch && package.FirstEpoch <= lastEpoch);
        if (offered.MaxBy(package => package.Ratio) is not { } best)
        {
            return "no site is on offer then";
        }

        if (best.Ratio > instance.LossCost)
        {
            return "no trip that is worth its risk fits the budget";
        }

        return $"the best site, {best.Id}, has a ratio of reward to risk of {Words.Amount(best.Ratio)}, "
            + $"and a loss costs {Words.Amount(instance.LossCost)}";
    }
}
