using Rspd.Messages;
using Rspd.Missions.Caps;
using Rspd.Missions.Stored;
using Rspd.Planning;

namespace Rspd.Missions.Standings;

/// <summary>What is still to come of a mission: of the trips in the air, the rest of the epoch, and the later epochs.</summary>
internal static class Outlooks
{
    public static V1.Outlook Of(Standing standing)
    {
        var mission = standing.Mission;
        if (!mission.CanFly)
        {
            return OfLastTrips(mission);
        }

        var flown = standing.Lists.Where(list => !list.IsDropped).ToList();
        var seated = flown.Select(list => list.Drone?.Id).ToHashSet();
        IReadOnlyList<Package>[] lists =
        [
            .. flown.Select(IReadOnlyList<Package> (list) => [.. InTheAir(standing, list.Drone), .. list.ToCome]),
            .. mission.Drones.Where(drone => !seated.Contains(drone.Id)).Select(drone => InTheAir(standing, drone)),
        ];
        var outlook = standing.PlanIn(standing.Epoch + 1).OutlookFrom(standing.Epoch, standing.AirframesLater, lists);
        var reward = double.IsFinite(outlook.ExpectedReward)
            ? Revision.Discounted(outlook.ExpectedReward, mission.Terms.Discount, standing.Epoch)
            : outlook.ExpectedReward;
        return ToContract(mission, reward, outlook.LossProbability);
    }

    /// <summary>The outlook of a mission in which nothing more departs. It needs no plan.</summary>
    public static V1.Outlook OfLastTrips(MissionRecord mission)
    {
        var reward = 0.0;
        var lossProbability = 0.0;
        foreach (var trip in mission.Drones.Where(drone => !drone.IsLost).Select(drone => drone.Place.Trip).OfType<OpenTrip>())
        {
            var risk = RiskLeft(trip, trip.Terms.Risk);
            var atStake = MayYetDeliver(trip) ? trip.Terms.Reward : 0;
            reward += (atStake * (1 - risk.OutboundLoss)) - (risk.TripLoss * trip.Terms.LossCost);
            lossProbability += (1 - lossProbability) * risk.TripLoss;
        }

        return ToContract(mission, reward, lossProbability);
    }

    /// <summary>What is left of a drone's trip in progress, as a trip of its own.</summary>
    private static Package[] InTheAir(Standing standing, DroneRecord? drone)
    {
        if (drone is not { IsLost: false, Place.Trip: { } trip })
        {
            return [];
        }

        // It earns what it was leased for, but a newer forecast knows its risk better.
        var leased = trip.Terms.Package;
        var risk = RiskLeft(trip, AirborneTrips.RiskNow(drone, standing));
        return [new Package(leased.Id, MayYetDeliver(trip) ? leased.Reward : 0, risk)];
    }

    private static bool MayYetDeliver(OpenTrip trip) => trip is { IsDelivered: false, LandedAway: "" };

    /// <summary>A leg that is under way counts in full.</summary>
    internal static Risk RiskLeft(OpenTrip trip, Risk whole) =>
        trip.IsDelivered ? Risk.FromLegLosses(0, whole.InboundLoss) : whole;

    private static V1.Outlook ToContract(MissionRecord mission, double reward, double lossProbability)
    {
        var outlook = new V1.Outlook { LossProbability = lossProbability, AirframeCount = Math.Max(0, mission.AirframesLeft) };
        if (mission.Terms.HasMaxLossProbability)
        {
            outlook.MaxLossProbability = mission.Terms.MaxLossProbability;
            outlook.With(
                V1.Outlook.CapLeftFieldNumber,
                mission.HasLossEndedCap() ? null : MissionCap.ChanceOf(mission.HazardLeft())
            );
        }

        return outlook.With(V1.Outlook.ExpectedRewardFieldNumber, reward);
    }
}
