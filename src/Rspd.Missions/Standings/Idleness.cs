using Rspd.Messages;
using Rspd.Missions.Caps;
using Rspd.Missions.Stored;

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

        var plan = standing.PlanIn(standing.Epoch);
        var hasFlownThisEpoch = plan.NextFlyingEpoch(standing.Epoch, standing.AirframesNow) == standing.Epoch;
        if (hasFlownThisEpoch && standing.Epoch == standing.Mission.LastEpoch)
        {
            return "";
        }

        var firstEpoch = hasFlownThisEpoch ? standing.Epoch + 1 : standing.Epoch;
        return $"Nothing is worth flying from epoch {firstEpoch} on: {Cause(plan.Instance, firstEpoch, standing.Mission)}.";
    }

    /// <summary>
    /// A mission whose limits leave it nothing to fly would end as soon as it starts, or seem to run on under its schedule.
    /// </summary>
    public static List<string> Warnings(Standing standing)
    {
        var hasLimits = standing.Revision.Plan.Instance.RiskLimits != new Planning.RiskLimits();
        var reason =
            hasLimits && standing.Mission is { Held: false } and ({ Epoch: 0 } or { Schedule: not null })
                ? ReasonOf(standing)
                : "";
        return reason.Length > 0 ? [reason] : [];
    }

    private static string Cause(Planning.Instance instance, long firstEpoch, MissionRecord mission)
    {
        var offered = instance
            .Packages.Where(package => package.LastEpoch >= firstEpoch && package.FirstEpoch <= mission.LastEpoch)
            .ToList();
        if (offered.MaxBy(package => package.Ratio) is not { } best)
        {
            return "no site is on offer then";
        }

        if (best.Ratio > instance.LossCost)
        {
            return LimitOn(offered.FindAll(package => package.Ratio > instance.LossCost), instance, mission);
        }

        return $"the best site, {best.Id}, has a ratio of reward to risk of {Words.Amount(best.Ratio)}, "
            + $"and a loss costs {Words.Amount(instance.LossCost)}";
    }

    private static string LimitOn(List<Planning.Package> worthwhile, Planning.Instance instance, MissionRecord mission)
    {
        var allowed = worthwhile.FindAll(package => instance.RiskLimits.AllowsTrip(package.Risk));
        if (allowed.Count == 0)
        {
            return $"every trip that is worth its risk is over the limit of {Words.Limit(instance.RiskLimits.MaxTripLoss ?? 1)} on a trip";
        }

        var budget = mission.Terms.Budget;
        var anyFitsBudget = allowed.Exists(package =>
            new BudgetLeft(budget, new Whereabouts(), epoch: 1).TrySpend(package.RoundTripSeconds ?? 0)
        );
        return mission.IsCapped() && anyFitsBudget
            ? $"what is left of the cap, {Words.Chance(MissionCap.ChanceOf(mission.HazardLeft()))}, covers no further trip that is worth its risk"
            : "no trip that is worth its risk fits the budget";
    }
}
