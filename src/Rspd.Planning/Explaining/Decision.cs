namespace Rspd.Planning;

/// <summary>Why a package flies or waits.</summary>
public enum Reason
{
    /// <summary>It flies: its ratio reaches the threshold.</summary>
    WorthTheRisk,

    /// <summary>It waits: its ratio does not pass the threshold.</summary>
    NotWorthTheRisk,

    /// <summary>It is not offered in that epoch.</summary>
    OutsideWindow,

    /// <summary>It is worth the risk, but the budget is better spent on others, or does not cover it at all.</summary>
    OverBudget,

    /// <summary>It waits: its ratio equals the threshold, so flying would gain nothing.</summary>
    Tied,
}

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
);

/// <summary>
/// The values at which a decision turns, each with all else unchanged, and to six digits. They allow for the package's
/// own effect on later epochs, and so on the threshold. Null if no value turns it.
/// </summary>
/// <param name="Reward">A package that flies would wait at this reward, and one that waits would fly.</param>
/// <param name="Risk">Likewise for the risk, with both legs' losses changed in proportion.</param>
public sealed record FlipPoints(double? Reward, Risk? Risk);
