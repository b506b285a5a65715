namespace Rspd.Planning;

/// <summary>
/// A delivery that is offered once in every epoch of its window. Its bounds are checked by <see cref="Instance"/>.
/// </summary>
/// <param name="Id">
/// Any text of 1 to <see cref="Limits.MaxIdLength"/> characters. It may recur in windows that do not overlap.
/// </param>
/// <param name="Reward">What arrival at the site earns, from 0 to <see cref="Limits.MaxAmount"/>.</param>
/// <param name="Risk">The chance of losing the drone on each leg.</param>
public sealed record Package(string Id, double Reward, Risk Risk)
{
    /// <summary>The first epoch in which the package is offered. At least 1, which is the default.</summary>
    public long FirstEpoch { get; init; } = 1;

    /// <summary>The last epoch in which the package is offered. The default, <see cref="long.MaxValue"/>, means no end.</summary>
    public long LastEpoch { get; init; } = long.MaxValue;

    /// <summary>
    /// The time from take-off until the drone is ready again. Required under <see cref="Budget.FlightSeconds"/>.
    /// </summary>
    public int? RoundTripSeconds { get; init; }

    /// <summary>
    /// What people call the site, where the id does not say: at most <see cref="Limits.MaxIdLength"/> characters.
    /// </summary>
    public string Name { get; init; } = "";

    /// <summary>Where the site is. Planning does not use it.</summary>
    public Location? Location { get; init; }

    /// <summary>
    /// The trip's expected reward divided by its chance of losing the drone: 0 if it can earn nothing, and otherwise
    /// infinite if it is risk-free.
    /// </summary>
    public double Ratio => Expectation.Ratio;

    /// <summary>The numerator and the denominator of the ratio in the paper's Definition 2.</summary>
    internal Expectation Expectation => new(Reward * (1 - Risk.OutboundLoss), Risk.TripLoss);

    /// <summary>The seconds of a budget that the trip uses.</summary>
    internal int TripSeconds => RoundTripSeconds ?? 0;

    /// <summary>Whether the epoch lies in the package's window.</summary>
    public bool IsOfferedIn(long epoch) => FirstEpoch <= epoch && epoch <= LastEpoch;

    internal Package WithRiskTimes(double factor) => this with { Risk = Risk.Times(factor) };
}
