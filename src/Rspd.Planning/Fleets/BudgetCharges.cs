namespace Rspd.Planning;

/// <summary>
/// The Lagrange multipliers of a budget's two limits. Each is what one drone is charged for using the whole of that limit, so
/// that both have the scale of a gain.
/// </summary>
internal readonly record struct BudgetCharges(double ForTrips, double ForSeconds)
{
    public double Total => ForTrips + ForSeconds;
}
