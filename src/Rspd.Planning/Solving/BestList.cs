namespace Rspd.Planning;

/// <summary>The best list for one threshold, and the thresholds around it for which it is known to be best too.</summary>
/// <param name="Expectation">The list's R and Q.</param>
/// <param name="Indexes">
/// Places in <see cref="Instance.Packages"/>, in flying order. Those not on offer in the epoch are skipped.
/// </param>
/// <param name="Low">The lowest of those thresholds.</param>
/// <param name="High">The highest of them.</param>
internal readonly record struct BestList(Expectation Expectation, ReadOnlyMemory<int> Indexes, double Low, double High);
