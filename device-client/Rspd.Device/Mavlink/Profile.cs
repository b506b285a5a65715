namespace Rspd.Device.Mavlink;

public enum ReleaseMethod
{
    /// <summary>Descend to the release height, and open the gripper.</summary>
    Gripper,

    /// <summary>Descend until the package touches down, and let go. ArduPilot only.</summary>
    Place,

    /// <summary>Land at the site, let go, and take off again.</summary>
    Land,

    /// <summary>Let go over the site without slowing or sinking, for a parachute. VTOL only.</summary>
    Wing,
}

/// <summary>The shape of a trip.</summary>
/// <param name="CruiseHeightM">The height of the flight, unless its route has altitudes.</param>
/// <param name="ReleaseHeightM">The height at which the gripper opens.</param>
/// <param name="IsAboveTerrain">
/// Whether heights are above the ground below, which only ArduPilot can fly, and not above the depot. On a route with
/// altitudes, only the release height is.
/// </param>
/// <param name="Release">How the package is let go.</param>
public sealed record Profile(
    double CruiseHeightM = 60,
    double ReleaseHeightM = 3,
    bool IsAboveTerrain = false,
    ReleaseMethod Release = ReleaseMethod.Gripper
);
