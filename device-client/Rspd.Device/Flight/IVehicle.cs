using Rspd.V1;

namespace Rspd.Device;

/// <summary>An aircraft. Nothing here blocks.</summary>
internal interface IVehicle
{
    /// <summary>How long the agent can wait before it asks again.</summary>
    TimeSpan Patience { get; }

    /// <summary>
    /// Flies a trip whose departure is in the journal, perhaps since before a restart, and returns its next event once
    /// that has happened. Until the trip shows that event as recorded, it returns the same again.
    /// </summary>
    Event? Follow(long epoch, Trip trip);
}
