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

/// <summary>The way on from a <see cref="Situation"/>.</summary>
/// <param name="Assignments">For each drone, what is left to fly in the epoch, in order. A list may be empty.</param>
/// <param name="ExpectedReward">The value of that and of all later epochs, discounted to this one.</param>
public sealed record Continuation(IReadOnlyList<IReadOnlyList<Package>> Assignments, double ExpectedReward);
