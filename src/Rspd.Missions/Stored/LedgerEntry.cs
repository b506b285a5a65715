namespace Rspd.Missions.Stored;

/// <summary>What follows from an entry's fields.</summary>
public sealed partial class LedgerEntry
{
    /// <summary>Whether the drone has departed with the package or refused it, and so will not take it up again.</summary>
    internal bool IsDoneWith(DroneRecord drone) => DepartedDroneIds.Contains(drone.Id) || DeclinedDroneIds.Contains(drone.Id);

    /// <summary>Whether the drone may yet depart with the package, under a lease that it has not given up.</summary>
    internal bool IsHeldBy(DroneRecord drone) =>
        !IsDoneWith(drone)
        && Holdings.Any(holding => holding.DroneId == drone.Id && holding.LeaseNumber >= drone.HeldFromLeaseNumber);
}
