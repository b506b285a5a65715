namespace Rspd.Planning;

/// <summary>The aircraft of a mission, all alike.</summary>
/// <param name="DroneCount">
/// How many fly at once, from 1 to <see cref="Limits.MaxDrones"/>. They share each epoch's packages.
/// </param>
/// <param name="SpareCount">
/// How many wait to replace a lost drone, from 0 to <see cref="Limits.MaxSpares"/>. A spare starts in the epoch after the loss.
/// </param>
public sealed record Fleet(int DroneCount = 1, int SpareCount = 0)
{
    /// <summary>Drones and spares together.</summary>
    public int Airframes => DroneCount + SpareCount;
}
