using Rspd.Device.Storage;
using Rspd.V1;

namespace Rspd.Device.Flight;

/// <summary>An aircraft. Nothing here blocks, and each answer is repeated until the journal shows it as recorded.</summary>
public interface IVehicle
{
    /// <summary>How long the agent can wait before it asks again.</summary>
    TimeSpan PollDelay { get; }

    Telemetry Telemetry { get; }

    /// <summary>What it must know again after a restart. The journal keeps each change before the vehicle is next asked anything.</summary>
    Logbook Logbook { get; set; }

    /// <summary>Takes in what the aircraft has sent. Called before every other step.</summary>
    void Listen();

    /// <summary>How long the trip is expected to take. With no trip time, that is an hour.</summary>
    TimeSpan DurationOf(Package package) =>
        package.HasRoundTripSeconds ? TimeSpan.FromSeconds(package.RoundTripSeconds) : TimeSpan.FromHours(1);

    /// <summary>Why the trip cannot be flown now, or null if it can.</summary>
    PreflightFailure? CheckPreflight(Trip trip);

    /// <summary>
    /// Works toward the take-off of a trip that is in the journal or, once it is no longer wanted, toward taking it back.
    /// </summary>
    /// <param name="trip">The trip.</param>
    /// <param name="isWanted">Whether it is still the one to fly.</param>
    /// <param name="needsCrew">Whether the last trip ended badly, so that the vehicle must not arm itself.</param>
    LaunchState Launch(Trip trip, bool isWanted, bool needsCrew);

    /// <summary>The next event of a trip that has departed, perhaps before a restart, once that event has happened.</summary>
    Event? Follow(long epoch, Trip trip);
}
