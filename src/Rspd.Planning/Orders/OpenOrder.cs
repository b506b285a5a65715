namespace Rspd.Planning;

/// <summary>A package that joins one epoch, and that any one of several drones may fly.</summary>
/// <param name="Package">Its id differs from those of the other packages.</param>
/// <param name="Drones">The drones that may fly it, by their places in the list of drones. At least one.</param>
public sealed record OpenOrder(Package Package, IReadOnlyList<int> Drones)
{
    /// <summary>The one of those that has it now, if any. It moves to another only for a gain.</summary>
    public int? Drone { get; init; }
}
