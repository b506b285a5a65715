namespace Rspd.Device.Flight;

public enum LaunchState
{
    /// <summary>The vehicle may hold the trip, and is not known to have taken off.</summary>
    Pending,

    Departed,

    /// <summary>The vehicle is on the ground and no longer holds the trip.</summary>
    Withdrawn,
}
