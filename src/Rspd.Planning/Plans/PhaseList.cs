namespace Rspd.Planning;

/// <summary>What one level of a <see cref="SingleDronePolicy"/> flies in one phase.</summary>
/// <param name="Expectation">The list's R and Q.</param>
/// <param name="Indexes">As <see cref="BestList.Indexes"/>.</param>
/// <param name="ValueAfter">The level's entry in <see cref="MarginalValues"/> just after the phase.</param>
/// <param name="Continues">Whether the next phase in time flies the same list.</param>
internal readonly record struct PhaseList(
    Expectation Expectation,
    ReadOnlyMemory<int> Indexes,
    double ValueAfter,
    bool Continues
);
