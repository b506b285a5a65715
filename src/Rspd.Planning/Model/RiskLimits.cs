namespace Rspd.Planning;

/// <summary>The risk that an operator accepts. Each limit is from 0 to 1, and null means none.</summary>
/// <param name="MaxLossProbability">
/// The cap: the greatest chance that the mission loses any drone. It needs a last epoch, of at most
/// <see cref="Limits.MaxCappedEpochs"/>. After a loss, the drones that are left fly without it.
/// </param>
/// <param name="MaxTripLoss">The greatest <see cref="Risk.TripLoss"/> of any trip, before a loss and after.</param>
public sealed record RiskLimits(double? MaxLossProbability = null, double? MaxTripLoss = null)
{
    // Legs that lose 10% each make a trip that loses 19%, but in doubles it may be a little more.
    private const double Rounding = 1e-12;

    /// <summary>Whether a trip is within <see cref="MaxTripLoss"/>.</summary>
    public bool AllowsTrip(Risk risk) => IsWithin(risk.TripLoss, MaxTripLoss);

    /// <summary>Whether a mission's chance of a loss is within <see cref="MaxLossProbability"/>.</summary>
    public bool AllowsMission(double lossProbability) => IsWithin(lossProbability, MaxLossProbability);

    internal static bool IsWithin(double chance, double? limit) => limit is null || chance <= limit * (1 + Rounding);
}
