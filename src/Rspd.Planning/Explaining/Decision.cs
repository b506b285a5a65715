namespace Rspd.Planning;

/// <summary>What a plan does with one package in one epoch, while no drone is lost.</summary>
/// <param name="Package">The package offered under that id in the epoch, or else the one whose window is nearest.</param>
/// <param name="Reason">Whether it flies, and why.</param>
/// <param name="Threshold">What a loss in the epoch forfeits, to compare with the package's ratio.</param>
/// <param name="AssignmentNumber">Which of the epoch's assignments holds it, from 1. Null if it does not fly.</param>
/// <param name="TripNumber">Its place in that list, from 1. Null if it does not fly.</param>
/// <param name="FirstFlyingEpoch">The first epoch of the mission in which that id flies, if any.</param>
public sealed record Decision(
    Package Package,
    Reason Reason,
    double Threshold,
    int? AssignmentNumber,
    int? TripNumber,
    long? FirstFlyingEpoch
)
{
    /// <summary>The epoch's <see cref="Plan.CapThreshold"/>.</summary>
    public double? CapThreshold { get; init; }
}
