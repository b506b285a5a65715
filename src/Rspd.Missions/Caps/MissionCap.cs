using Rspd.Messages;
using Rspd.Missions.Standings;
using Rspd.Missions.Stored;
using Rspd.Planning;

namespace Rspd.Missions.Caps;

/// <summary>
/// A cap over a whole mission. Hazards add, so what is left of a cap α is −ln(1 − α) less the hazards of the trips that have
/// departed. A loss ends the cap, and one that is set after that covers what is still to come.
/// </summary>
internal static class MissionCap
{
    // Hazards that are summed in another order differ by less than this share of the cap.
    private const double Rounding = 1e-10;

    /// <summary>Whether a cap keeps the mission's trips down. One of 100% keeps none down.</summary>
    public static bool IsCapped(this MissionRecord mission) =>
        mission.Terms is { HasMaxLossProbability: true, MaxLossProbability: < 1 } && !mission.HasLossEndedCap();

    public static bool HasLossEndedCap(this MissionRecord mission) =>
        mission.Terms.HasMaxLossProbability
        && mission.Drones.Any(drone => drone.IsLost && drone.LossRevision >= mission.CapRevision);

    /// <summary>Below 0 if more has been flown than the cap allows.</summary>
    public static double HazardLeft(this MissionRecord mission) =>
        mission.IsCapped() ? Hazard.Of(mission.Terms.MaxLossProbability) - mission.HazardFlown : double.PositiveInfinity;

    /// <summary>Hazards that differ by less than this are equal.</summary>
    public static double HazardTolerance(this MissionRecord mission) => Rounding * Hazard.Of(mission.Terms.MaxLossProbability);

    public static double ChanceOf(double hazard) => hazard > 0 ? Hazard.ToChance(hazard) : 0;

    /// <summary>Takes on a revision's terms.</summary>
    /// <param name="mission">The mission, under the terms before.</param>
    /// <param name="terms">The new terms.</param>
    /// <param name="namesCap">Whether the change gives the cap, and does not merely keep it.</param>
    public static void Adopt(MissionRecord mission, Terms terms, bool namesCap)
    {
        var wasCapped = mission.Terms is not null && mission.IsCapped();
        mission.Terms = terms;
        if (namesCap && mission.HasLossEndedCap())
        {
            var inTheAir = mission.Drones.Where(drone => !drone.IsLost).Select(drone => drone.Place.Trip).OfType<OpenTrip>();
            mission.HazardFlown = inTheAir.Sum(trip => Outlooks.RiskLeft(trip, trip.Terms).TripHazard);
            mission.CapRevision = terms.Revision;
        }

        // The claims outlast a loss, as its report may be withdrawn.
        if (mission.IsCapped() != wasCapped && !mission.HasLossEndedCap())
        {
            CapClaims.StartAfresh(mission);
        }
    }

    /// <summary>What is wrong with a cap that has just been given, if anything.</summary>
    public static string? FindFault(MissionRecord mission) =>
        mission.HazardLeft() < -mission.HazardTolerance()
            ? $"is {Words.Limit(mission.Terms.MaxLossProbability)}; it covers the whole mission, and the trips that have departed "
                + $"have already taken {Words.Chance(ChanceOf(mission.HazardFlown))}. Give more than that, or hold the mission"
            : null;

    /// <summary>Why a mission cannot go on after a loss under its cap, and what a dispatcher can do.</summary>
    public static string Choices(MissionRecord mission) =>
        $"A drone was lost under the cap of {Words.Limit(mission.Terms.MaxLossProbability)}. Set a cap on the chance of a further loss "
        + $"with 'rspd mission update {mission.Id} --max-loss-probability X', or go on without one with '--unset max-loss-probability'. "
        + "Then resume the mission.";
}
