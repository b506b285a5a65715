using Rspd.Api;
using Rspd.Messages;
using Rspd.V1;

namespace Rspd.Missions.Standings;

/// <summary>Explains a package as the mission stands: with the airframes that are left, and with what has been flown.</summary>
public static class MissionExplainer
{
    /// <summary>Null if the mission has something left to explain.</summary>
    public static Refusal? RefuseToExplain(this Standing standing) =>
        standing.Mission.CanFly
            ? null
            : Refusal.NotAllowed(
                $"Mission \"{standing.Mission.Id}\" has no airframe or no epoch left, so nothing of it will fly."
            );

    /// <exception cref="Planning.InvalidInputException">There is no such package, or the epoch is over.</exception>
    public static ExplainMissionResponse Explain(
        this Standing standing,
        ExplainMissionRequest request,
        CancellationToken cancellation
    )
    {
        var epoch = request.Epoch == 0 ? standing.Epoch : request.Epoch;
        new RequestCheck().Range("epoch", epoch, standing.Epoch, standing.Mission.LastEpoch).Done();
        standing.Revision.Instance.RequireReachable(request.PackageId);
        RequireKnown(standing, request.PackageId);
        var plan = standing.PlanIn(epoch);
        var isCurrent = epoch == standing.Epoch;
        var explainer = new Planning.Explainer(plan, epoch, isCurrent ? standing.AirframesNow : standing.AirframesLater);
        var decision = explainer.Explain(request.PackageId, epoch);
        var flips = request.SkipFlipPoints ? null : explainer.FindFlipPoints(request.PackageId, epoch, cancellation);
        var package = standing.Revision.Instance.Packages[plan.Instance.Packages.IndexOf(decision.Package)];

        var response = new ExplainMissionResponse
        {
            Explanation = decision.ToContract(standing.Revision.Instance, package, epoch, flips),
        };
        if (isCurrent)
        {
            FollowEpoch(response, standing);
            var nextFlight =
                response.TripState == TripState.ToCome ? epoch : NextFlightAfterThisEpoch(standing, request.PackageId);
            response.Explanation.With(Explanation.FirstFlyingEpochFieldNumber, nextFlight);
        }
        else if (decision.AssignmentNumber is { } number)
        {
            response.DroneId = standing.DroneIdsIn(epoch).ElementAtOrDefault(number - 1) ?? "";
            response.TripState = TripState.ToCome;
        }

        return response;
    }

    private static long? NextFlightAfterThisEpoch(Standing standing, string packageId) =>
        standing.Epoch < standing.Mission.LastEpoch
            ? new Planning.Explainer(
                standing.PlanIn(standing.Epoch + 1),
                standing.Epoch + 1,
                standing.AirframesLater
            ).FirstFlyingEpoch(packageId)
            : null;

    /// <summary>The explainer suggests an id that is like this one. Without any, the likely cause is a change.</summary>
    private static void RequireKnown(Standing standing, string packageId)
    {
        var packages = standing.Revision.Instance.Packages;
        var named = packages.FirstOrDefault(package => package.Name.Equals(packageId, StringComparison.OrdinalIgnoreCase));
        var advice = named is null
            ? "it may have been removed, or be out of range"
            : $"the site of that name has the id \"{named.Id}\"";
        if (standing.Mission.FindOrder(packageId) is not null)
        {
            advice = "it is an order, whose own status says why it flies or waits";
        }
        else if (named is null && standing.Mission.OrderCount > 0)
        {
            advice += ", or be an order that has ended";
        }

        new RequestCheck()
            .That(
                packages.Any(package => package.Id.Contains(packageId, StringComparison.OrdinalIgnoreCase)),
                "package_id",
                $"\"{packageId}\" is not a package of the plan in force; {advice}"
            )
            .Done();
    }

    /// <summary>In mid-epoch the lists differ from the plan's by what has been flown, and by what that took of the budget.</summary>
    private static void FollowEpoch(ExplainMissionResponse response, Standing standing)
    {
        var explanation = response.Explanation;
        var found = (
            from list in EpochTrips.AllLists(standing).Index()
            from trip in EpochTrips.Trips(list.Item, standing.Epoch).Index()
            where trip.Item.PackageId == explanation.Package.Id
            orderby trip.Item.State == TripState.Refused
            select new { List = list, Trip = trip }
        ).FirstOrDefault();
        if (found is null)
        {
            explanation.ClearTripNumber();
            explanation.ClearAssignmentNumber();
            if (standing.Remaining.Cap?.GivingWay.Contains(explanation.Package.Id) == true)
            {
                Overrule(explanation, Reason.OverCap);
            }
            else if (explanation.Reason == Reason.WorthTheRisk && standing.Mission.Terms.Budget is not null)
            {
                Overrule(explanation, Reason.OverBudget);
            }

            return;
        }

        var drone = found.List.Item.Drone;
        response.DroneId = drone?.Id ?? "";
        response.TripState = found.Trip.Item.State;
        response.OnlyCommanded = found.Trip.Item.IsOnlyCommandedBy(drone);
        explanation.AssignmentNumber = found.List.Index + 1;
        explanation.TripNumber = found.Trip.Index + 1 + (drone?.Place.ForgottenIn(standing.Epoch) ?? 0);
        if (response.TripState == TripState.ToCome && explanation.Reason != Reason.WorthTheRisk)
        {
            Overrule(explanation, Reason.WorthTheRisk);
        }
    }

    /// <summary>The flip points are those of the plan's own decision, so they go with it.</summary>
    private static void Overrule(Explanation explanation, Reason reason)
    {
        explanation.Reason = reason;
        explanation.ClearFlipReward();
        explanation.FlipLegLoss = null;
    }
}
