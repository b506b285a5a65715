namespace Rspd.Planning;

/// <summary>The way on from a <see cref="Situation"/>.</summary>
/// <param name="Assignments">For each drone, what is left to fly in the epoch, in order. A list may be empty.</param>
/// <param name="ExpectedReward">The value of that and of all later epochs, discounted to this one.</param>
public sealed record Continuation(IReadOnlyList<IReadOnlyList<Package>> Assignments, double ExpectedReward);
