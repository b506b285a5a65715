namespace Rspd.Planning;

/// <summary>Consecutive epochs of a <see cref="Proposal"/> that each fly the same trips.</summary>
/// <param name="FirstEpoch">The first of them.</param>
/// <param name="LastEpoch">The last of them, or null for the rest of the mission.</param>
/// <param name="Assignments">For each drone that flies, the ids of its packages in flying order.</param>
public sealed record ProposedSegment(long FirstEpoch, long? LastEpoch, IReadOnlyList<IReadOnlyList<string>> Assignments);
