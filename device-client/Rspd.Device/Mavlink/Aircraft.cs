namespace Rspd.Device.Mavlink;

public enum Airframe
{
    /// <summary>It hovers all the way.</summary>
    Copter,

    /// <summary>It takes off and lands on lift motors, and cruises on a wing.</summary>
    Vtol,
}

/// <summary>One of the four kinds of aircraft that this client flies.</summary>
public sealed record Aircraft(Firmware Firmware, Airframe Airframe)
{
    /// <summary>A VTOL may sink by some metres as it gets onto its wing.</summary>
    internal const double MinWingHeightM = 20;

    public bool IsArduPilot => Firmware == Firmware.ArduPilot;

    public bool IsVtol => Airframe == Airframe.Vtol;

    public string Name =>
        (IsArduPilot, IsVtol) switch
        {
            (true, false) => "ArduCopter",
            (true, true) => "ArduPlane QuadPlane",
            (false, false) => "PX4 multicopter",
            (false, true) => "PX4 VTOL",
        };

    internal bool IsQuadPlane => IsArduPilot && IsVtol;

    internal FlightModes Modes =>
        (IsArduPilot, IsVtol) switch
        {
            (true, false) => FlightModes.ArduCopter,
            (true, true) => FlightModes.QuadPlane,
            _ => FlightModes.Px4,
        };

    /// <summary>Why it cannot fly the profile, and what to set. Null if it can.</summary>
    public string? FindUnsupported(Profile profile) =>
        profile.Release switch
        {
            ReleaseMethod.Gripper or ReleaseMethod.Place when IsVtol =>
                $"the aircraft is a VTOL ({Name}), which cannot hold a height over the site; give --release land, or wing",
            _ when IsVtol && profile.CruiseHeightM < MinWingHeightM =>
                $"a VTOL needs a --cruise-height-m of at least {MinWingHeightM}",
            ReleaseMethod.Wing when !IsVtol => $"the aircraft has no wing ({Name}); give --release land",
            _ when !IsArduPilot && (profile.IsAboveTerrain || profile.Release == ReleaseMethod.Place) =>
                "PX4 supports neither --release place nor --above-terrain",
            _ => null,
        };
}
