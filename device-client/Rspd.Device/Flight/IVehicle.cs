using Rspd.V1;

namespace Rspd.Device.Flight;

/// <summary>Why a trip cannot be flown.</summary>
/// <param name="Reason">In words, for the crew and the dispatcher.</param>
/// <param name="IsRefusal">
/// Whether the fault is the package's own, so that the drone goes on to the next and does not wait.
/// </param>
public sealed record Obstacle(string Reason, bool IsRefusal = false);

public enum Launching
{
    Pending,
    Departed,

    /// <summary>The vehicle is on the ground and no longer holds the trip.</summary>
    Withdrawn,
}

/// <summary>An aircraft. Nothing here blocks, and each answer is repeated until the journal shows it as recorded.</summary>
public interface IVehicle
{
    /// <summary>How long the agent can wait before it asks again.</summary>
    TimeSpan Patience { get; }

    Telemetry Telemetry { get; }

    /// <summary>Takes in what the aircraft has said. Called before every other step.</summary>
    void Listen();

    /// <summary>What stands in the way of a trip, if anything.</summary>
    Obstacle? Inspect(Trip trip);

    /// <summary>
    /// Works toward the take-off of a trip that is in the journal or, once it is no longer wanted, toward taking it back.
    /// </summary>
    /// <param name="trip">The trip.</param>
    /// <param name="isWanted">Whether it is still the one to fly.</param>
    /// <param name="needsCrew">Whether the last trip ended badly, so that the vehicle must not arm itself.</param>
    Launching Launch(Trip trip, bool isWanted, bool needsCrew);

    /// <summary>The next event of a trip that has departed, perhaps before a restart, once that event has happened.</summary>
    Event? Follow(long epoch, Trip trip);
}
