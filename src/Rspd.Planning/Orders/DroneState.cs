namespace Rspd.Planning;

/// <summary>One drone in the middle of an epoch.</summary>
/// <param name="Packages">The recurring packages that it may still fly. No two drones have the same.</param>
public sealed record DroneState(IReadOnlyList<Package> Packages)
{
    /// <summary>The deliveries of this epoch's budget that it has used.</summary>
    public int TripsUsed { get; init; }

    /// <summary>The flight seconds of this epoch's budget that it has used.</summary>
    public long FlightSecondsUsed { get; init; }

    /// <summary>The chance of losing it on the rest of the trip that it is on. Null at the depot.</summary>
    public double? LossInTheAir { get; init; }
}
