namespace Rspd.Planning;

/// <summary>
/// A plan that someone brings. It holds until the first loss, as every plan's segments do; from then on the airframes
/// that are left fly the best plan.
/// </summary>
/// <param name="Segments">In order of epoch, without overlap. In an epoch that none covers, nothing flies.</param>
/// <param name="NextEpoch">If given, the best plan is flown from this epoch on. One page of a long plan ends so.</param>
public sealed record Proposal(IReadOnlyList<ProposedSegment> Segments, long? NextEpoch = null);

/// <summary>Consecutive epochs of a <see cref="Proposal"/> that each fly the same trips.</summary>
/// <param name="FirstEpoch">The first of them.</param>
/// <param name="LastEpoch">The last of them, or null for the rest of the mission.</param>
/// <param name="Assignments">For each drone that flies, the ids of its packages in flying order.</param>
public sealed record ProposedSegment(long FirstEpoch, long? LastEpoch, IReadOnlyList<IReadOnlyList<string>> Assignments);
