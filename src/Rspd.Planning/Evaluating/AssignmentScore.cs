namespace Rspd.Planning;

/// <summary>One drone's list in one epoch, and every way that it can end.</summary>
/// <param name="Packages">The list, in flying order.</param>
/// <param name="Outcomes">Those that can happen, by rising deliveries. Their chances sum to 1.</param>
public sealed record AssignmentScore(IReadOnlyList<Package> Packages, IReadOnlyList<Outcome> Outcomes);
