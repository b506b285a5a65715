namespace Rspd.Planning;

/// <summary>
/// A plan that someone brings. It holds until the first loss, as every plan's segments do; from then on the airframes
/// that are left fly the best plan.
/// </summary>
/// <param name="Segments">In order of epoch, without overlap. In an epoch that none covers, nothing flies.</param>
/// <param name="NextEpoch">If given, the best plan is flown from this epoch on. One page of a long plan ends so.</param>
public sealed record Proposal(IReadOnlyList<ProposedSegment> Segments, long? NextEpoch = null);
