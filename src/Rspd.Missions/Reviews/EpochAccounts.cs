using Rspd.Missions.Stored;
using Rspd.V1;

namespace Rspd.Missions.Reviews;

/// <summary>Sets the lists of an epoch that was begun beside its trips, and finds why each delivery that is missing is so.</summary>
/// <param name="mission">The mission.</param>
/// <param name="epoch">The epoch, with its lists.</param>
/// <param name="recurring">Its trips that are no orders.</param>
/// <param name="hasFlownOrders">Whether any order departed in it.</param>
internal sealed class EpochAccounts(
    MissionRecord mission,
    FlownEpoch epoch,
    IEnumerable<LoggedTrip> recurring,
    bool hasFlownOrders
)
{
    private readonly ILookup<string, LoggedTrip> _trips = recurring.ToLookup(trip => trip.Key.PackageId);

    private bool HasMissionEnded => mission.State is MissionState.Cancelled or MissionState.Lost && epoch.Epoch >= mission.Epoch;

    private bool IsOver => epoch.Epoch <= mission.ClosedEpoch || !mission.CanFly;

    public void AddTo(Tallies tallies)
    {
        foreach (var list in epoch.Lists)
        {
            var droneId = DroneOf(list);
            foreach (var package in list)
            {
                var account = new Account(epoch.Epoch, epoch.Epoch, package.Id, droneId);
                tallies.AddPlanned(account, package, count: 1);
                if (!_trips.Contains(package.Id) && WhyNotTakenUp(package.Id, droneId) is { } cause)
                {
                    tallies.AddMissed(account, Missed(package.Id, cause, detail: ""));
                }
            }
        }

        foreach (var last in _trips.Where(trips => trips.All(trip => trip.DeliveryTime is null)).Select(trips => trips.Last()))
        {
            if (WhyNotDelivered(last) is { } cause)
            {
                var account = new Account(epoch.Epoch, epoch.Epoch, last.Key.PackageId, last.DroneId);
                tallies.AddMissed(account, Missed(last.Key.PackageId, cause, last.Detail));
            }
        }
    }

    private static MissCause? WhyNotDelivered(LoggedTrip trip) =>
        trip.End switch
        {
            TripEnd.Refused => MissCause.Refused,
            TripEnd.Home => MissCause.TurnedBack,
            TripEnd.Lost => MissCause.LostOnTheWay,
            _ => null,
        };

    /// <summary>The first drone to take up any trip of the list. The only list is that of the drone that began the epoch.</summary>
    private string DroneOf(IReadOnlyList<Planning.Package> list)
    {
        var first = list.SelectMany(package => _trips[package.Id]).MinBy(trip => trip.Position);
        return first?.DroneId ?? (epoch.Lists.Count == 1 ? epoch.Start.DroneId : "");
    }

    /// <summary>Null while the trip may yet be flown.</summary>
    private MissCause? WhyNotTakenUp(string packageId, string droneId)
    {
        var isDroneLost = mission.FindDrone(droneId) is { IsLost: true } drone && drone.LastEpoch == epoch.Epoch;
        var isLimited = mission.Terms is { Budget: not null } or { HasMaxLossProbability: true };
        return packageId switch
        {
            _ when epoch.DroppedIds.Contains(packageId) => MissCause.DroppedByUpdate,
            _ when isDroneLost => MissCause.DroneLostBefore,
            _ when !IsOver => null,
            _ when HasMissionEnded && epoch.Epoch > mission.ClosedEpoch => MissCause.MissionEnded,
            _ when epoch.End.IsHeld && mission.Schedule is not null => MissCause.OnHold,
            _ when hasFlownOrders && isLimited => MissCause.PushedOutByOrders,
            _ when droneId.Length == 0 => MissCause.NoDrone,
            _ => MissCause.EpochEnded,
        };
    }

    private MissedDelivery Missed(string siteId, MissCause cause, string detail) =>
        new()
        {
            SiteId = siteId,
            Cause = cause,
            Count = 1,
            FirstEpoch = epoch.Epoch,
            LastEpoch = epoch.Epoch,
            Detail = detail,
        };
}
