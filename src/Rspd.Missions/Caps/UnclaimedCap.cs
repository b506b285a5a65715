using Rspd.Missions.Stored;

namespace Rspd.Missions.Caps;

/// <summary>What no trip has taken of the cap and no lease has claimed, as one drone's next lease spends it.</summary>
internal sealed class UnclaimedCap(MissionRecord mission, DroneRecord drone)
{
    private readonly bool _isCapped = mission.IsCapped();
    private readonly Dictionary<LedgerKey, CapClaim> _own = CapClaims.ByTrip(drone);

    private double _hazard = mission.HazardLeft() + mission.HazardTolerance() - CapClaims.Of(mission).Sum(claim => claim.Hazard);

    /// <summary>A trip that the drone has a claim for is covered already, unless the claims together are too much.</summary>
    public bool TrySpend(LedgerKey key, TripTerms trip)
    {
        if (!_isCapped || trip.Hazard == 0)
        {
            return true;
        }

        var more = Math.Max(0, trip.Hazard - (_own.GetValueOrDefault(key)?.Hazard ?? 0));
        if (more > _hazard)
        {
            return false;
        }

        _hazard -= more;
        return true;
    }
}
