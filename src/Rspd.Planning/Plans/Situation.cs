namespace Rspd.Planning;

/// <summary>Where a mission stands while its drones are at the depot.</summary>
/// <param name="Epoch">The current epoch, within the horizon.</param>
/// <param name="AirframesLeft">The drones and the spares not yet lost, from 1 to <see cref="Fleet.Airframes"/>.</param>
public sealed record Situation(long Epoch, int AirframesLeft)
{
    /// <summary>The ids of the packages already flown in this epoch. Each has used one delivery of the budget.</summary>
    public IReadOnlyCollection<string> FlownPackageIds { get; init; } = [];

    /// <summary>The flight seconds of this epoch's budget that are already used.</summary>
    public long FlightSecondsUsed { get; init; }
}
