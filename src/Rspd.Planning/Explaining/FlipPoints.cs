namespace Rspd.Planning;

/// <summary>
/// The values at which a decision turns, each with all else unchanged, and to six digits. They allow for the package's
/// own effect on later epochs, and so on the threshold. Null if no value turns it.
/// </summary>
/// <param name="Reward">A package that flies would wait at this reward, and one that waits would fly.</param>
/// <param name="Risk">Likewise for the risk, with both legs' losses changed in proportion.</param>
public sealed record FlipPoints(double? Reward, Risk? Risk);
