using Rspd.Missions.Standings;
using Rspd.Missions.Stored;
using Rspd.Planning;

namespace Rspd.Missions.Caps;

/// <summary>
/// Shares what is left of a mission's cap between the rest of the current epoch, its orders and the later epochs. It follows from
/// the mission's state alone, so every replica finds the same. The epoch is planned for what was left at its start, so that its
/// lists stay as they are while they are flown.
/// </summary>
internal sealed class CapShares
{
    private readonly RemainingPlan _remaining;
    private readonly long _epoch;
    private readonly double _left;

    public CapShares(RemainingPlan remaining)
    {
        _remaining = remaining;
        _epoch = Mission.CurrentEpoch;

        // What a silent drone was leased of epochs that are over, it may well have flown.
        _left = Mission.HazardLeft() - CapClaims.Of(Mission).Where(claim => claim.Epoch < _epoch).Sum(claim => claim.Hazard);
        var flownInEpoch = Mission.Drones.Where(drone => drone.Place.Epoch == _epoch).Sum(drone => drone.Place.Hazard);
        PlanNow = remaining.Revision.CappedPlans.Within(_epoch, remaining.Airframes(_epoch), _left + flownInEpoch);
    }

    /// <summary>The plan for the current epoch.</summary>
    public Plan PlanNow { get; }

    /// <summary>The plan for the epochs after it, within what its trips will leave.</summary>
    public Plan PlanLater => field ??= PlanForLaterEpochs();

    /// <summary>The recurring trips as they are planned without the open orders.</summary>
    public PlannedRisk WithoutOrders =>
        field ??= RiskOf(ToCome(_remaining.PlannedListOf, _remaining.PlannedUnseatedLists(_epoch)));

    /// <summary>
    /// The ids of the recurring trips that the current epoch's lists lose, as orders have taken their part of the cap.
    /// </summary>
    public HashSet<string> GivingWay => field ??= FindGivingWay();

    private MissionRecord Mission => _remaining.Mission;

    /// <summary>The trips of the current epoch that have yet to depart, orders too, before any give way.</summary>
    private List<Package> Listed => field ??= ToCome(_remaining.ListWithOrdersOf, _remaining.UnseatedListsWithOrders(_epoch));

    private List<Package> ToCome(
        Func<DroneRecord, long, IReadOnlyList<Package>> listOf,
        IEnumerable<IReadOnlyList<Package>> unseated
    ) => [.. ListLeft.AllOf(_remaining, listOf, unseated).Where(list => !list.IsDropped).SelectMany(list => list.ToCome)];

    private PlannedRisk RiskOf(IEnumerable<Package> toCome) =>
        new(
            PlanNow,
            _epoch,
            _remaining.Airframes(_epoch),
            [.. toCome.Where(package => !_remaining.IsOrder(package.Id))],
            _left + Mission.HazardTolerance()
        );

    private HashSet<string> FindGivingWay() =>
        RiskOf(Listed).GivingWay(Listed.Where(package => _remaining.IsOrder(package.Id)).Sum(order => order.Risk.TripHazard));

    private Plan PlanForLaterEpochs()
    {
        if (_epoch == Mission.LastEpoch)
        {
            return PlanNow;
        }

        var toCome = Listed.Where(package => !GivingWay.Contains(package.Id)).Sum(package => package.Risk.TripHazard);
        return _remaining.Revision.CappedPlans.Within(_epoch + 1, _remaining.AirframesLater, _left - toCome);
    }
}
